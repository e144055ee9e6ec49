using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files.Tests;

public sealed class TagTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public TagTests() => Samples.Varied(5000, bits: 16).Write(_scratch["plain.wav"], bits: 16);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("in.wav", "out.wav")]
    [InlineData("in.wav", "out.flac")]
    [InlineData("in.flac", "out.flac")]
    [InlineData("in.flac", "out.wav")]
    [InlineData("in.aiff", "out.wav")]
    [InlineData("in.aiff", "out.flac")]
    public void Title_and_artist_cross_between_formats(string from, string to)
    {
        Samples.Ffmpeg(
            "-i", _scratch["plain.wav"], "-metadata", "title=Песня №1", "-metadata", "artist=楽団",
            "-write_id3v2", "1", _scratch[from]).Succeeded();
        Copy(_scratch[from], _scratch[to]);
        string probe = Command.Run(Checkout.Tool("ffprobe", "ffmpeg"), "-show_format", _scratch[to]).Output;
        Assert.Matches("(?im)^TAG:title=Песня №1$", probe);
        Assert.Matches("(?im)^TAG:artist=楽団$", probe);
    }

    [Theory]
    [InlineData("wavinfo/A101_3.WAV", "iXML")]
    [InlineData("wavinfo/umid.wav", "bext")]
    [InlineData("wavinfo/izotoperx_cues_test.wav", "cue ")]
    public void Broadcast_chunks_are_kept_byte_for_byte_in_wav_and_through_flac(string file, string id)
    {
        string source = Checkout.Shared($"audio-formats/{file}");
        Copy(source, _scratch["copy.wav"]);
        Copy(source, _scratch["packed.flac"]);
        Copy(_scratch["packed.flac"], _scratch["ours.wav"]);
        Samples.Flac("--decode", "--keep-foreign-metadata", _scratch["packed.flac"]).Succeeded();

        byte[] original = File.ReadAllBytes(source);
        int start = original.AsSpan().IndexOf(System.Text.Encoding.ASCII.GetBytes(id));
        byte[] chunk = original[start..(start + 8 + BitConverter.ToInt32(original, start + 4))];
        foreach (string copy in (string[])["copy.wav", "ours.wav", "packed.wav"])
            Assert.True(File.ReadAllBytes(_scratch[copy]).AsSpan().IndexOf(chunk) > 0, $"{copy} lacks '{id}'.");
    }

    [Fact]
    public void A_flac_cover_is_kept()
    {
        string source = Checkout.Shared("audio-formats/flac-test-files/59 - AVIF PICTURE.flac");
        Copy(source, _scratch["out.flac"]);
        string Picture(string path) => Command.Run(
            Checkout.Tool("metaflac", "flac"), "--list", "--block-type=PICTURE", path).Output.Split("MIME")[1];
        Assert.Equal(Picture(source), Picture(_scratch["out.flac"]));
    }

    [Fact]
    public void Tags_past_the_limit_are_left_out_and_that_is_said()
    {
        File.AppendAllBytes(_scratch["plain.wav"], Chunk.Serialise("axml", new byte[AudioTags.MaxBytes]));
        using var reader = AudioReader.Open(_scratch["plain.wav"]);
        AudioTags tags = reader.ReadTags();
        Assert.True(tags.IsPartial);
        Assert.Empty(tags.WavChunks);
    }

    private static void Copy(string from, string to)
    {
        using var reader = AudioReader.Open(from);
        using FileStream file = File.Create(to);
        var format = AudioFormat.Stereo(reader.Format.SampleRate, 24);
        AudioWriter writer = to.EndsWith(".flac", StringComparison.Ordinal)
            ? AudioWriter.Flac(file, format, reader.ReadTags())
            : AudioWriter.Wav(file, format, reader.ReadTags());
        double[] left = new double[5000], right = new double[5000];
        reader.ReadPadded(left, right);
        writer.Write(left, right);
        writer.Finish();
    }
}

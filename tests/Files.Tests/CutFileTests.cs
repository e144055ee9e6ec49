using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Files.Tests;

public sealed class CutFileTests : IDisposable
{
    private const int Rate = 44_100;

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.opus", "-page_duration 100000")]
    [InlineData("a.ogg", "-page_duration 100000")]
    [InlineData("a.mp3", "-write_id3v1 1 -metadata title=x")]
    [InlineData("a.mp3", "-write_xing 0 -id3v2_version 0")]
    [InlineData("a.mp2", "-b:a 192k")]
    [InlineData("a.m4a", "-movflags +faststart")]
    [InlineData("a.aac", "-b:a 128k")]
    [InlineData("a.wav", "-c:a adpcm_ms")]
    [InlineData("a.aiff", "-c:a pcm_s16be")]
    [InlineData("a.aifc", "-c:a adpcm_ima_qt")]
    [InlineData("a.w64", "-c:a pcm_s16le")]
    [InlineData("a.caf", "-c:a pcm_s16le")]
    [InlineData("a.au", "-c:a pcm_s16be")]
    [InlineData("a.wv", "-c:a wavpack")]
    [InlineData("a.mka", "-c:a flac")]
    [InlineData("a.wma", "-b:a 128k")]
    [Slow]
    public void A_file_of_any_kind_is_called_cut_short_only_if_it_is(string name, string options)
    {
        string path = Encode(name, options);
        Assert.Null(WarningOf(path));

        byte[] whole = File.ReadAllBytes(path);
        File.WriteAllBytes(path, whole[..(whole.Length * 9 / 10)]);

        Assert.Contains($"{name}: the file is cut short", WarningOf(path));
    }

    [Theory]
    [InlineData("a.opus", "OggS")]
    [InlineData("a.mp3", "\u00FF\u00FB")]
    public void A_cut_between_two_pages_or_frames_is_seen(string name, string start)
    {
        string path = Encode(name, "-b:a 128k");
        byte[] whole = File.ReadAllBytes(path);
        int cut = whole.AsSpan(..^2000).LastIndexOf(System.Text.Encoding.Latin1.GetBytes(start));
        File.WriteAllBytes(path, whole[..cut]);

        Assert.Contains("cut short", WarningOf(path));
    }

    [Theory]
    [InlineData("a.m4a", "-c:a aac", 0.9)]
    [InlineData("a.mp3", "-metadata_header_padding 100000", 0.3)]
    public void A_file_that_a_cut_has_left_unreadable_is_refused_as_cut_short(string name, string options, double share)
    {
        string path = Encode(name, options);
        byte[] whole = File.ReadAllBytes(path);
        File.WriteAllBytes(path, whole[..(int)(whole.Length * share)]);

        Assert.EndsWith("the file is cut short.", Assert.Throws<InputException>(() => WarningOf(path)).Message);
    }

    [Theory]
    [InlineData(2, "pad.wav (0:02.00) is far shorter than the other stems (0:04.00)")]
    [InlineData(3, null)]
    public void A_stem_far_shorter_than_the_others_is_named_even_within_a_group(int seconds, string? note)
    {
        Samples.Varied(4 * Rate).Write(_scratch["bass.wav"]);
        Samples.Varied(4 * Rate).Write(_scratch["keys.wav"]);
        Samples.Varied(seconds * 48_000, sampleRate: 48_000).Write(_scratch["pad.wav"]);
        using var space = new ScratchSpace();
        StemSet set = StemSet.Gather(new([_scratch.Root]) { Groups = [new("all", "*")] }, space);
        using var reader = new StemReader(set.Stems[0], Rate);
        reader.Read(new double[5 * Rate], new double[5 * Rate]);

        Remark? remark = StemEnd.FarShorter(set, reader.Ends);

        if (note is null)
            Assert.Null(remark);
        else
            Assert.Contains(note, remark?.Text);
    }

    private static string? WarningOf(string path)
    {
        using var reader = AudioReader.Open(path);
        reader.Read(new double[3 * Rate], new double[3 * Rate]);
        Assert.Equal(reader.Warning is not null, reader.IsCutShort);
        return reader.Warning;
    }

    private string Encode(string name, string options)
    {
        Samples.Varied(2 * Rate + 7).Write(_scratch["in.wav"]);
        Samples.Ffmpeg(["-i", _scratch["in.wav"], .. options.Split(' '), _scratch[name]]).Succeeded();
        return _scratch[name];
    }
}

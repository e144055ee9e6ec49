using Ussr.Files.Containers;
using Ussr.Files.Containers.Pcm;

namespace Ussr.Files.Tests;

public sealed class WritingTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(16, 2)]
    [InlineData(24, 2)]
    [InlineData(24, 1)]
    [InlineData(32, 2)]
    public void Ffmpeg_reads_our_wav_exactly(int bits, int channels)
    {
        AudioClip clip = Samples.Varied(40_001, Math.Min(bits, 24));
        clip.Write(_scratch["a.wav"], bits, channels);
        Assert.Equal(Samples.Interleaved(clip, channels), Samples.ByFfmpeg(_scratch["a.wav"]));
    }

    [Theory]
    [InlineData(16, 1, 44_100)]
    [InlineData(16, 3, 48_000)]
    [InlineData(24, 8192, 192_000)]
    [InlineData(24, 4097, 50_001)]
    [InlineData(16, 600_000, 44_100)]
    [InlineData(24, 100_000, 96_000)]
    public void The_reference_decoder_verifies_our_flac_and_reads_it_exactly(int bits, int length, int sampleRate)
    {
        AudioClip clip = Samples.Varied(length, bits, sampleRate);
        using (FileStream file = File.Create(_scratch["a.flac"]))
        {
            var writer = AudioWriter.Flac(file, AudioFormat.Stereo(sampleRate, bits));
            foreach ((double[] left, double[] right) in clip.Left.Chunk(5003).Zip(clip.Right.Chunk(5003)))
                writer.Write(left, right);
            writer.Finish();
        }
        Samples.Flac("--test", "--warnings-as-errors", _scratch["a.flac"]).Succeeded();
        Samples.Flac("--decode", _scratch["a.flac"]).Succeeded();
        Samples.AssertSame(clip, AudioClip.Read(_scratch["a.wav"]));
        Samples.AssertSame(clip, AudioClip.Read(_scratch["a.flac"]));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    public void Samples_round_to_the_nearest_step_and_stop_at_full_scale(int bits)
    {
        double step = Math.ScaleB(1, 1 - bits);
        double[] given = [0.49 * step, 0.51 * step, -1.51 * step, 1, 7, -7, double.NaN, -1, 1];
        double[] expected = [0, step, -2 * step, 1 - step, 1 - step, -1, 0, -1, 1 - step];
        // Stereo takes the vector path, and mono the plain one.
        foreach (int channels in (int[])[1, 2])
        {
            new AudioClip(44_100, given, given).Write(_scratch["a.wav"], bits, channels);
            Assert.Equal(expected, AudioClip.Read(_scratch["a.wav"]).Right);
        }
    }

    [Theory]
    [InlineData(700_000_000, "RIFF")]
    [InlineData(800_000_000, "RF64")]
    public void A_wav_past_four_gigabytes_is_rf64(long length, string container)
    {
        string path = _scratch["long.wav"];
        using (FileStream file = File.Create(path))
        {
            WavWriter.HeaderPieces(AudioFormat.Stereo(48_000, 24), [], length).ForEach(piece => file.Write(piece));
            file.SetLength(file.Position + 6 * length);
        }
        using (FileStream file = File.OpenRead(path))
            Assert.Equal(container, file.ReadId());
        using var reader = AudioReader.Open(path);
        Assert.Equal((length, null), (reader.Length, reader.Warning));
        Command probe = Command.Run(Checkout.Tool("ffprobe", "ffmpeg"), "-show_streams", path).Succeeded();
        Assert.Contains($"duration_ts={length}", probe.Output);
    }
}

using Ussr.Files.Codecs;

namespace Ussr.Files.Tests;

/// <summary>The built-in decoders, which a machine without ffmpeg uses, against ffmpeg.</summary>
public sealed class LossyTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public LossyTests()
    {
        double[] Channel(double step) => [.. Enumerable.Range(0, 100_001)
            .Select(n => 0.3 * Math.Sin(step * n * (1 + n * 1e-5)) * Math.Exp(-(n % 9000) / 3000.0))];
        new AudioClip(44_100, Channel(0.03), Channel(0.041)).Write(_scratch["in.wav"]);
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.mp3", "-b:a 256k", 100)]
    [InlineData("a.mp3", "-q:a 2", 100)]
    [InlineData("a.mp3", "-write_xing 0 -id3v2_version 0", 100)]
    [InlineData("a.mp3", "-ac 1 -ar 32000", 100)]
    [InlineData("a.mp3", "-ar 24000", 100)]
    [InlineData("a.mp3", "-ar 16000", 100)]
    [InlineData("a.mp3", "-ar 11025", 100)]
    [InlineData("a.mp2", "-ar 48000", 50)]
    [InlineData("a.ogg", "-c:a libvorbis", 100)]
    [InlineData("a.ogg", "-c:a libvorbis -ac 1 -q:a 9", 100)]
    [InlineData("a.ogg", "-c:a libvorbis -q:a -1 -ar 8000", 100)]
    [InlineData("a.ogg", "-c:a libvorbis -q:a 10 -ar 96000", 100)]
    [InlineData("a.ogg", "-c:a libvorbis -output_ts_offset 7", 100)]
    [InlineData("a.opus", "-b:a 192k", 50)]
    [InlineData("a.opus", "-b:a 96k -ac 1 -frame_duration 60", 50)]
    [Slow]
    public void A_file_has_ffmpegs_length_timing_and_samples(string name, string options, int leastDb)
    {
        string path = Encode(name, options);
        AssertReadAs(Samples.ByFfmpeg(path)!, path, leastDb);
    }

    /// <summary>ffmpeg's decoder is 5 dB from libvorbis on this file, so libvorbis is the judge.</summary>
    [Fact]
    public void Vorbis_from_ffmpegs_own_encoder_has_the_reference_decoders_samples()
    {
        Libsndfile.SkipIfMissing();
        string path = Encode("a.ogg", "-c:a vorbis -strict -2");
        AssertReadAs(Libsndfile.Read(path, maxCount: 1 << 20)!, path, 100);
    }

    /// <summary>Stems have silent channels, and six are coded as 5.1. The order undoes ffmpeg's.</summary>
    [Theory]
    [InlineData("quad|c0=c0|c1=c1|c3=0.5*c0", new[] { 0, 1, 2, 3 })]
    [InlineData("5.1|c0=c0|c1=c1|c2=0.3*c0|c3=0.2*c1|c4=0.5*c1|c5=0.1*c0", new[] { 0, 2, 1, 4, 5, 3 })]
    [InlineData("7.1|c2=c0|c3=c1|c6=0.5*c1|c7=0.5*c0", new[] { 0, 2, 1, 6, 7, 4, 5, 3 })]
    [Slow]
    public void Vorbis_of_many_channels_has_ffmpegs_samples(string pan, int[] order)
    {
        string path = Encode("a.ogg", $"-c:a libvorbis -af pan={pan}");
        double[][] frames = [.. Samples.ByFfmpeg(path)!.Chunk(order.Length)];
        AssertReadAs([.. frames.SelectMany(frame => order.Select(channel => frame[channel]))], path, 100);
    }

    [Theory]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    public void Damage_and_a_lost_end_are_read_past_and_reported(string name)
    {
        string path = Encode(name, name == "a.mp3" ? "-b:a 128k" : "-page_duration 100000");
        int length = BuiltIn(path).Samples.Length;
        byte[] whole = File.ReadAllBytes(path), holed = [.. whole];
        holed.AsSpan(whole.Length * 3 / 4, 500).Clear();
        foreach (byte[] damaged in (byte[][])[holed, whole[..^1000]])
        {
            File.WriteAllBytes(path, damaged);
            (double[] samples, string? flaw) = BuiltIn(path);
            Assert.Contains("damaged near 0:0", flaw);
            Assert.InRange(samples.Length, 0.7 * length, length);
        }
    }

    private static void AssertReadAs(double[] theirs, string path, int leastDb)
    {
        (double[] ours, string? flaw) = BuiltIn(path);
        Assert.Equal((theirs.Length, null), (ours.Length, flaw));
        double error = ours.Zip(theirs, (a, b) => (a - b) * (a - b)).Sum();
        Assert.InRange(10 * Math.Log10(theirs.Sum(x => x * x) / error), leastDb, 200);
    }

    private static (double[] Samples, string? Flaw) BuiltIn(string path)
    {
        using ISampleSource source = AudioFormats.Recognise(File.OpenRead(path));
        List<double> samples = [];
        double[] block = new double[1000];
        while (source.ReadInterleaved(block) is > 0 and int count)
            samples.AddRange(block.AsSpan(0, count * source.Format.Channels));
        return ([.. samples], source.Flaw);
    }

    private string Encode(string name, string options)
    {
        Samples.Ffmpeg(["-i", _scratch["in.wav"], .. options.Split(' '), _scratch[name]]).Succeeded();
        return _scratch[name];
    }
}

namespace Ussr.Cli.Tests;

/// <summary>
/// The quality that is promised on real songs: the mean over songs of the mean SDR of their stems. Each limit is half
/// a decibel under the measured figure, so raise it when the codec gains.
/// </summary>
[Slow]
public sealed class QualityTests(Encodings encodings) : ScratchTests
{
    [Fact]
    public void The_description_alone_separates_as_the_paper_says()
    {
        List<(double Pcmv, double Wiener, double Kbps)> scores = [];
        foreach (RealSong song in RealSong.All)
        {
            Encode(song, "--no-residual");
            double kbps = Info(MixPath).Kbps / song.Stems.Count;
            Log($"{song.Name}: {kbps:0.0} kbit/s per object");
            scores.Add((song.Score(Split(MixPath)), song.Score(Split(MixPath, "--separator", "wiener")), kbps));
        }
        Assert.Multiple(
            () => AssertAtLeast(7.7, scores.Average(score => score.Pcmv), "Mean SDR with PCMV"),
            () => AssertAtLeast(8.6, scores.Average(score => score.Wiener), "Mean SDR with Wiener"),
            () => Assert.InRange(scores.Average(score => score.Kbps), 0, 9));
    }

    [Fact]
    public void Delivery_at_24_bits_gives_objects_good_enough_to_solo()
    {
        (double Level, double WorstSecond, double Sdr)[] scores = [.. RealSong.All.Select(song =>
        {
            string mix = encodings.Marked(song.Name).MixPath, objects = Split(mix);
            return (MixToWatermarkDb(song, mix), song.WorstSecondDb(objects), song.Score(objects));
        })];
        Assert.Multiple(
            () => AssertAtLeast(41.4, scores.Average(score => score.Sdr), "Mean SDR"),
            () => AssertAtLeast(31.8, scores.Min(score => score.Sdr), "The worst song's SDR"),
            () => AssertAtLeast(22.7, scores.Min(score => score.WorstSecond), "The worst second"),
            () => AssertAtLeast(49.7, scores.Min(score => score.Level), "The worst mix to watermark"));
    }

    [Fact]
    public void Delivery_at_16_bits_survives_flat_dither()
    {
        List<(double Level, double WorstSecond, double Sdr)> scores = [];
        foreach (RealSong song in RealSong.All)
        {
            string mix = encodings.Marked(song.Name, bits: 16).MixPath;
            AudioClip.Read(mix).Exported(16, dither: true).Save(OutPath, bits: 16);
            Info(OutPath).AssertIntact(0.99);
            string objects = Split(OutPath);
            scores.Add((MixToWatermarkDb(song, mix), song.WorstSecondDb(objects), song.Score(objects)));
        }
        Assert.Multiple(
            () => AssertAtLeast(27.1, scores.Average(score => score.Sdr), "Mean SDR"),
            () => AssertAtLeast(12.2, scores.Min(score => score.WorstSecond), "The worst second"),
            () => AssertAtLeast(31.1, scores.Min(score => score.Level), "The worst mix to watermark"));
    }

    [Fact]
    public void A_sidecar_of_32_kbps_per_object_leaves_the_mix_untouched() => AssertAtLeast(
        29.1,
        RealSong.All.Average(song =>
        {
            Encode(song, "--sidecar", SidecarPath, "--no-watermark", "--kbps", "32");
            Assert.InRange(song.Stems.Values.Sum().Plus(AudioClip.Read(MixPath), -1).Peak, 0, 1.0 / (1 << 24));
            Assert.InRange(new FileInfo(SidecarPath).Length * 8e-3 / song.Seconds / song.Stems.Count, 0, 32);
            return song.Score(Split(MixPath, "--sidecar", SidecarPath));
        }),
        "Mean SDR");

    [Fact]
    public void A_sidecar_of_48_kbps_per_object_works_after_mp3_at_256() => AssertAtLeast(
        29.9,
        RealSong.All.Average(song =>
        {
            Encode(song, "--sidecar", SidecarPath, "--no-watermark", "--kbps", "48");
            Ffmpeg("-y", "-i", MixPath, "-b:a", "256k", Scratch["mix.mp3"]);
            return song.Score(Split(Scratch["mix.mp3"], "--sidecar", SidecarPath));
        }),
        "Mean SDR");

    [Theory]
    [InlineData("m4a", 33)]
    [InlineData("mp3", 33)]
    [InlineData("opus", 28)]
    public void One_lossy_file_gives_objects_good_enough_to_solo(string kind, double leastDb) => AssertAtLeast(
        leastDb,
        RealSong.All.Average(song =>
        {
            RunUssr("encode", song.Folder, "-o", Scratch[$"song.{kind}"], "--force");
            if (song.Stems.Count == 4)
                Assert.InRange(new FileInfo(Scratch[$"song.{kind}"]).Length * 60 / song.Seconds, 0, 4e6);
            Dictionary<string, AudioClip> objects = ReadAll(Split(Scratch[$"song.{kind}"]));
            return song.Stems.Average(stem => ResampledSdr(stem.Value, objects[stem.Key]));
        }),
        "Mean SDR");

    private static double MixToWatermarkDb(RealSong song, string mix) =>
        Sdr(song.Stems.Values.Sum(), AudioClip.Read(mix));

    private void Encode(RealSong song, params string[] options)
    {
        RunUssr(["encode", song.Folder, "-o", MixPath, "--force", .. options]);
        using var mix = AudioReader.Open(MixPath);
        AudioClip stem = song.Stems.Values.First();
        Assert.Equal((stem.SampleRate, stem.Length), (mix.Format.SampleRate, mix.Length));
    }
}

namespace Ussr.Cli.Tests;

public sealed class MasterTests(DemoSong demo) : ScratchTests
{
    private const int Second = DemoSong.SampleRate;

    private string MasterPath => Scratch["master.wav"];

    private string[] Encode => ["encode", demo.StemFolder, "--mix", MasterPath, "-o", MixPath];

    [Theory]
    [InlineData(1, "1 sample .* later")]
    [InlineData(-37, "37 samples .* earlier")]
    [InlineData(430_001, "430001 samples .* later")]
    [InlineData(-430_001, "430001 samples .* earlier")]
    [Slow]
    public void The_masters_offset_is_found_and_the_mix_keeps_the_masters_timing(int offset, string said)
    {
        string folder = Path.Join(demo.Folder, "stems");
        var heard = ReadAll(folder).Each(stem => stem.Delayed(offset).Cut(..^(4 * Second)));
        AudioClip master = heard.Values.Sum();
        Assert.Matches(said, RunUssr("encode", folder, "--mix", master.Save(MasterPath), "-o", MixPath).Output);
        AssertAtLeast(40, Sdr(master, AudioClip.Read(MixPath)), "Mix to watermark");
        AssertAtLeast(25, MeanSdr(heard, Split(MixPath)), "Mean SDR");
    }

    [Fact]
    [Slow]
    public void The_master_of_another_song_is_refused_unless_the_offset_is_given()
    {
        demo.Mix.Reversed().Save(MasterPath);
        Assert.Contains("--offset", Refusal(1, Encode));
        Assert.Contains("5 samples", RunUssr([.. Encode, "--offset", "-5"]).Output);
    }

    [Fact]
    [Slow]
    public void A_master_whose_rate_is_mislabelled_is_still_matched()
    {
        (demo.Mix with { SampleRate = 48_000 }).Save(MasterPath);
        Assert.Matches("48000 Hz(?s).*faster than the stems", RunUssr(Encode).Output);
        AssertAtLeast(25, MeanSdr(demo.Stems.Each(stem => stem with { SampleRate = 48_000 }), Split(MixPath)), "SDR");
    }

    [Fact]
    public void The_masters_eq_is_known_from_the_first_half_second()
    {
        Dictionary<string, AudioClip> heard = Mastering.Apply(demo.Stems);
        RunUssr("encode", demo.StemFolder, "--mix", heard.Values.Sum().Save(MasterPath, bits: 24), "-o", MixPath);
        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath));
        Range opening = ..(Second / 2);
        AssertAtLeast(22, heard.Average(s => Sdr(s.Value.Cut(opening), objects[s.Key].Cut(opening))), "SDR");
    }

    [Theory]
    [InlineData(24, 40)]
    [InlineData(16, 25)]
    [Slow]
    public void A_master_limited_to_full_scale_keeps_its_level_and_its_frames(int bits, int leastDb)
    {
        // The limiter's output is pushed a little further, so that there are flat tops as well.
        Mastering.Apply(demo.Stems).Values.Sum().Scaled(1.1).Save(MasterPath, bits: 24);
        string report = RunUssr([.. Encode, "--bits", $"{bits}"]).Output;
        Assert.DoesNotContain("scaled", report);
        AssertAtLeast(leastDb, Sdr(AudioClip.Read(MasterPath), AudioClip.Read(MixPath)), "Mix to noise");
        MixInfo info = Info(MixPath);
        info.AssertIntact(0.999);

        // Nor are frames saved by leaving them unmarked: the same master with headroom has as many empty ones.
        AudioClip.Read(MasterPath).Scaled(0.8).Save(MasterPath);
        RunUssr([.. Encode, "--bits", $"{bits}", "--force"]);
        Assert.InRange(info.FramesEmpty, 0, Info(MixPath).FramesEmpty);
    }

    [Fact]
    [Slow]
    public void A_floating_point_master_over_full_scale_is_scaled_down()
    {
        demo.Stems.Values.Sum().Scaled(2).Save(MasterPath);
        Assert.Contains("the master would clip", RunUssr(Encode).Output);
        Info(MixPath).AssertIntact(1);
    }

    [Fact]
    [Slow]
    public void New_data_replaces_what_a_master_already_carries()
    {
        RunUssr("encode", demo.StemPath("flute"), demo.StemPath("drums"), "--mix", demo.MixPath, "-o", MixPath);
        MixInfo info = Info(MixPath);
        Assert.Equal(["flute", "drums"], info.Objects);
        info.AssertIntact(1);
    }

    [Theory]
    [InlineData("mix.wav")]
    [InlineData("mix.flac")]
    [Slow]
    public void The_masters_broadcast_chunk_and_tags_are_kept(string name)
    {
        Ffmpeg(
            "-i", demo.MixPath, "-c:a", "pcm_s24le", "-write_bext", "1", "-metadata", "time_reference=158760000",
            "-metadata", "title=Песня", MasterPath);
        RunUssr("encode", demo.StemFolder, "--mix", MasterPath, "-o", Scratch[name]);
        string probe = Command.Run(Checkout.Tool("ffprobe", "ffmpeg"), "-show_format", Scratch[name]).Output;
        Assert.Matches("(?i)time_reference=158760000", probe);
        Assert.Matches("(?i)title=Песня", probe);
    }
}

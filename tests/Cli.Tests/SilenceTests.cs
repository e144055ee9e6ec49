namespace Ussr.Cli.Tests;

/// <summary>Music that stops dead and starts again, and the first and last samples of a song.</summary>
public sealed class SilenceTests(DemoSong demo) : ScratchTests
{
    private const int Second = DemoSong.SampleRate;

    [Theory]
    [InlineData(2, 0.5, "24", 47.6)]
    [InlineData(0.25, 0.125, "24", 39.4)]
    [InlineData(2, 0.5, "16", 26.7)]
    [InlineData(0.25, 0.125, "16", 24.8)]
    [Slow]
    public void A_real_song_with_stops_in_it_is_separated_throughout(
        double everySeconds, double silentSeconds, string bits, double leastDb)
    {
        var stems = RealSong.Of("reggae").Stems
            .Each(stem => stem.Faded(n => n % (int)(everySeconds * Second) >= silentSeconds * Second ? 1 : 0));
        Encode(stems, MixPath, bits);

        AssertAtLeast(leastDb, MeanSdr(stems, Split(MixPath)), "Mean SDR");
        Assert.Contains("The data is intact.", RunUssr("info", MixPath).Output);
    }

    [Fact]
    [Slow]
    public void Info_says_where_there_is_sound_without_data()
    {
        CountIn().Then(demo.Mix).Save(MixPath, bits: 24);

        MixInfo info = Info(MixPath);
        string words = RunUssr("info", MixPath).Output;

        Assert.Empty(info.Damaged);
        Assert.InRange(info.FramesAudibleWithoutData, 6, 20);
        Assert.InRange(info.FramesEmpty, 3 * Second / 1024, 3 * Second / 1024 + 1);
        Assert.All(
            Enumerable.Range(0, 6).Select(click => 0.255 + click / 2.0),
            time => Assert.Single(info.AudibleWithoutData, stretch => stretch.Start < time && time < stretch.End));
        Assert.Matches(@"No data +0:00\.2\d to 0:00\.\d\d", words);
        Assert.DoesNotContain("The data is intact", words);
        Assert.Contains("carry no data", RunUssr("split", MixPath, "-o", Scratch["objects"]).Error);
    }

    [Fact]
    public void A_count_in_without_data_is_heard_whatever_is_muted_even_after_another_song()
    {
        AudioClip song = CountIn().Then(demo.Mix), clicks = CountIn().Cut(..^4096);

        AudioClip remix = Remix(song.Then(song).Save(MixPath, bits: 24), "--solo", "flute");

        AssertSame(clicks, remix.Cut(..clicks.Length));
        AssertAtLeast(60, Sdr(clicks, remix.Cut(song.Length..).Cut(..clicks.Length)), "SDR after the first song");
    }

    [Theory]
    [InlineData("24")]
    [InlineData("16")]
    [Slow]
    public void A_count_in_among_the_stems_goes_with_its_stem(string bits)
    {
        var stems = demo.Stems.Each(stem => stem.Cut(..Second).Delayed(3 * Second));
        stems["keys"] = CountIn().Then(demo.Stems["keys"].Cut(..Second));
        Encode(stems, MixPath, bits);

        AssertAtLeast(40, Sdr(CountIn(), Remix(MixPath, "--mute", "flute").Cut(..(3 * Second))), "SDR");
        Assert.InRange(Remix(MixPath, "--mute", "keys").Cut(..(3 * Second - 4096)).Peak, 0, 1e-3);
    }

    [Theory]
    [InlineData("16", 0, false)]
    [InlineData("24", 5000, false)]
    [InlineData("24", -30_001, false)]
    [InlineData("16", -30_001, false)]
    [InlineData("24", -30_001, true)]
    [Slow]
    public void A_remix_and_the_objects_are_whole_from_the_first_sample_to_the_last(
        string bits, int delay, bool usesSidecar)
    {
        AudioClip Edit(AudioClip clip) => clip.Delayed(delay).Cut(..^777);
        var stems = demo.Stems.Each(stem => stem.Cut(..(2 * Second)));
        Encode(stems, MixPath, bits, "--sidecar", SidecarPath);
        Edit(AudioClip.Read(MixPath)).Save(MixPath, bits: 24);
        string[] source = usesSidecar ? ["--sidecar", SidecarPath] : [];

        AudioClip remix = Remix(MixPath, ["--mute", "flute", .. source]);
        AudioClip objects = ReadAll(Split(MixPath, source)).Where(item => item.Key is not ("flute" or "rest"))
            .Select(item => item.Value).Sum();

        AudioClip wanted = Edit(stems.Values.Sum().Plus(stems["flute"], -1));
        foreach (AudioClip actual in (AudioClip[])[remix, objects])
        {
            AssertNoHole(wanted, actual, Math.Max(delay, 0));
            AssertNoHole(wanted, actual, wanted.Length - 2048);
        }
    }

    [Theory]
    [InlineData("24")]
    [InlineData("16")]
    [Slow]
    public void A_gapless_join_has_no_hole(string bits)
    {
        // The first song has nothing like what the second starts with.
        AudioClip flute = demo.Stems["flute"].Cut(..(Second + 321));
        var second = demo.Stems.Each(stem => stem.Cut(..(2 * Second)));
        Encode(new() { ["flute"] = flute }, Scratch["first.wav"], bits);
        Encode(second, MixPath, bits);
        AudioClip.Read(Scratch["first.wav"]).Then(AudioClip.Read(MixPath)).Save(MixPath, bits: 24);

        AudioClip remix = Remix(MixPath, "--mute", "flute");

        Assert.Equal(0, remix.Cut(..flute.Length).Peak);
        AssertNoHole(second.Values.Sum().Plus(second["flute"], -1), remix.Cut(flute.Length..), 0);
    }

    /// <summary>Silence in place of the music would score 0 dB.</summary>
    private static void AssertNoHole(AudioClip wanted, AudioClip actual, int from)
    {
        for (int start = from; start < from + 2048; start += 256)
            AssertAtLeast(5, wanted.SdrOf(actual, start..(start + 256)), $"SDR at {start}");
    }

    /// <summary>Six dry clicks of 30 ms in three seconds.</summary>
    private static AudioClip CountIn()
    {
        double[] clicks = [.. Enumerable.Range(0, 3 * Second).Select(n => (n + Second / 4) % (Second / 2))
            .Select(into => into < 0.03 * Second ? 0.5 * Math.Sin(0.15 * into) * Math.Exp(-into / 300.0) : 0)];
        return new AudioClip(Second, clicks, clicks).Exported(24);
    }

    private void Encode(Dictionary<string, AudioClip> stems, string mix, string bits, params string[] options)
    {
        string folder = Scratch[Path.GetRandomFileName()];
        foreach ((string name, AudioClip stem) in stems)
            stem.Save(Path.Join(folder, name + ".wav"));
        RunUssr(["encode", folder, "-o", mix, "--bits", bits, .. options]);
    }
}

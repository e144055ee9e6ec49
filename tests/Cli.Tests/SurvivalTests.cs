namespace Ussr.Cli.Tests;

/// <summary>What may be done to a mix after it has been encoded, and what info says of it.</summary>
public sealed class SurvivalTests(DemoSong demo) : ScratchTests
{
    private const int Second = DemoSong.SampleRate;

    [Fact]
    public void The_watermark_survives_flac()
    {
        Ffmpeg("-i", demo.MixPath, Scratch["mix.flac"]);
        Info(Scratch["mix.flac"]).AssertIntact(1);
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(-1023, 1)]
    [InlineData(-54_321, -1)]
    [InlineData(1, -1)]
    [InlineData(100_003, 1)]
    [Slow]
    public void The_watermark_survives_trimming_silence_in_front_and_inversion(int delay, int polarity)
    {
        AudioClip Edit(AudioClip clip) => clip.Delayed(delay).Cut(..^777).Scaled(polarity);
        MixInfo info = Info(Edit(demo.Mix).Save(MixPath, bits: 24));
        info.AssertIntact(0.99);
        Assert.Equal(polarity < 0, info.Inverted);
        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath));
        Range music = Math.Max(0, delay)..;
        AssertAtLeast(25, demo.Stems.Average(s => Sdr(Edit(s.Value).Cut(music), objects[s.Key].Cut(music))), "SDR");
    }

    [Theory]
    [InlineData(-12, 24)]
    [InlineData(-7.31, 24)]
    [InlineData(-0.1, 24)]
    [InlineData(1.5, 24)]
    [InlineData(6, 32)]
    [Slow]
    public void The_watermark_survives_a_fader(double decibels, int bits)
    {
        MixInfo info = Info(demo.Mix.Scaled(Gain(decibels)).Save(MixPath, bits));
        info.AssertIntact(0.99);
        Assert.Equal(decibels, info.GainDb, tolerance: 0.011);
        var stems = demo.Stems.Each(stem => stem.Scaled(Gain(decibels)));
        AssertAtLeast(25, MeanSdr(stems, Split(MixPath)), "Mean SDR");
    }

    [Fact]
    public void A_splice_costs_only_the_frames_that_it_cuts()
    {
        AudioClip whole = AudioClip.Read(Path.Join(demo.Folder, "mix.wav"));
        MixInfo info = Info(whole.Cut(..(8 * Second)).Then(whole.Cut((9 * Second + 321)..)).Save(MixPath, bits: 24));
        info.AssertIntact(0.99);
        MixInfo.Stretch damage = Assert.Single(info.Damaged);
        Assert.InRange(damage.Start, 7.9, 8);
        Assert.InRange(damage.End, 8, 8.1);
    }

    [Fact]
    public void Info_gives_the_times_and_likely_causes_of_damage()
    {
        double Fader(int i) =>
            Math.Min(1, Math.Min(2.0 * i / Second, 6 - (double)i / Second)) * (i == 3 * Second ? -1 : 1);
        demo.Mix.Faded(Fader).Save(MixPath, bits: 24);
        string words = RunUssr("info", MixPath).Output;
        Assert.Matches(@"Damaged +0:00\.\d\d to 0:00\.5\d  a fade-in", words);
        Assert.Matches(@"Damaged +0:02\.9\d to 0:03\.0\d  a splice, a click", words);
        Assert.Matches(@"Damaged +0:04\.9\d to 0:0[56]\.\d\d  a fade-out", words);
        Assert.Equal(3, Info(MixPath).Damaged.Length);
        Assert.Contains("The data is intact.", RunUssr("info", demo.MixPath).Output);
    }

    [Fact]
    public void Damage_never_makes_a_burst_and_is_mentioned()
    {
        demo.Mix.Faded(i => i / 4000 % 8 == 7 ? 0.9 : 1).Save(MixPath, bits: 24);
        Assert.Contains("damaged", RunUssr("split", MixPath, "-o", Scratch["objects"]).Error);
        Assert.All(ReadAll(Scratch["objects"]).Values, item => Assert.InRange(item.Peak, 0, demo.Mix.Peak));
    }

    [Theory]
    [InlineData("resampled", "a.wav", "-ar", "48000", "-c:a", "pcm_s24le")]
    [InlineData("lossy", "a.mp3", "-b:a", "320k")]
    [InlineData("processed", "a.wav", "-af", "treble=g=2", "-c:a", "pcm_s24le")]
    [InlineData("too few bits", "a.wav", "-c:a", "pcm_s16le")]
    [InlineData("mono", "a.wav", "-ac", "1", "-c:a", "pcm_s24le")]
    [Slow]
    public void A_mix_that_has_lost_its_data_is_refused_with_the_cause(string cause, string name, params string[] how)
    {
        Ffmpeg(["-i", demo.MixPath, .. how, Scratch[name]]);
        Assert.Matches($"no USSR data.*{cause}", Refusal(1, "info", Scratch[name]));
        Assert.Contains("no USSR data", Refusal(1, "remix", Scratch[name], "-o", OutPath));
        Assert.Contains("no USSR data", Refusal(1, "split", Scratch[name], "-o", Scratch["objects"]));
        Assert.Equal([Scratch[name]], Directory.GetFileSystemEntries(Scratch.Root));
    }
}

namespace Ussr.Cli.Tests;

public sealed class SidecarTests(DemoSong demo) : ScratchTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    [InlineData(32)]
    [Slow]
    public void Without_a_watermark_the_master_is_untouched(int bits)
    {
        string master = demo.Stems.Values.Sum().Scaled(0.77).Save(Scratch["master.wav"], bits);
        string[] depth = bits == 16 ? ["--bits", "16"] : [];
        Encode(["--mix", master, .. depth]);
        AssertSame(AudioClip.Read(master), AudioClip.Read(MixPath));
        Info(MixPath, "--sidecar", SidecarPath).AssertIntact(1);
        Assert.Contains($"add --sidecar {SidecarPath}", Refusal(1, "info", MixPath));
    }

    [Fact]
    [Slow]
    public void The_file_keeps_to_the_rate_asked_for_and_more_bits_never_sound_worse()
    {
        double previous = 0;
        foreach (int kbps in (int[])[8, 16, 32, 64, 128])
        {
            Encode("--kbps", $"{kbps}", "--force");
            Assert.InRange(new FileInfo(SidecarPath).Length * 8e-3 / 6 / demo.Stems.Count, 0, kbps);
            double sdr = MeanSdr(demo.Stems, Split(MixPath, "--sidecar", SidecarPath));
            AssertAtLeast(previous, sdr, $"Mean SDR at {kbps} kbit/s");
            previous = sdr;
        }
    }

    [Fact]
    [Slow]
    public void What_a_solo_intro_does_not_need_goes_to_the_full_band()
    {
        int intro = 4 * DemoSong.SampleRate;
        Dictionary<string, AudioClip> stems = demo.Stems.ToDictionary(
            stem => stem.Key, stem => stem.Key == "bass" ? stem.Value : stem.Value.Faded(i => i < intro ? 0 : 1));
        foreach ((string name, AudioClip stem) in stems)
            stem.Save(Scratch[$"stems/{name}.wav"]);

        RunUssr("encode", Scratch["stems"], "-o", MixPath, "--sidecar", SidecarPath, "--no-watermark", "--kbps", "16");

        Assert.InRange(new FileInfo(SidecarPath).Length * 8e-3 / 6 / stems.Count, 14, 16);
        Info(MixPath, "--sidecar", SidecarPath).AssertIntact(1);
    }

    [Fact]
    public void The_very_first_samples_are_remixed_too()
    {
        AudioClip Padded(AudioClip clip) => clip.Cut(..2048).Delayed(4096).Then(Silence(4096));
        AudioClip solo = Remix(demo.MixPath, "--sidecar", demo.SidecarPath, "--solo", "keys");
        AssertAtLeast(15, Sdr(Padded(demo.Stems["keys"]), Padded(solo)), "SDR");
    }

    [Theory]
    [InlineData(-70_001, 0)]
    [InlineData(123_457, 0)]
    [InlineData(-333, -9)]
    [Slow]
    public void It_finds_its_place_after_trimming_padding_and_a_fader(int delay, double decibels)
    {
        AudioClip Edit(AudioClip clip) => clip.Delayed(delay).Scaled(Gain(decibels));
        string objects = Split(Edit(demo.Mix).Save(MixPath, bits: 16), "--sidecar", demo.SidecarPath);
        AssertAtLeast(22, MeanSdr(demo.Stems.Each(Edit), objects), "SDR");
    }

    [Theory]
    [InlineData("mix.mp3")]
    [InlineData("mix.m4a")]
    [InlineData("mix.aac")]
    [Slow]
    public void It_lines_up_to_the_sample_after_lossy_coding_at_192_kbps(string name)
    {
        Ffmpeg("-i", demo.MixPath, "-b:a", "192k", Scratch[name]);
        Info(Scratch[name], "--sidecar", demo.SidecarPath).AssertIntact(0.99);
        // Bare AAC does not say how many samples its coder put in front.
        int delay = name == "mix.aac" ? 1024 : 0;
        Dictionary<string, AudioClip> objects = ReadAll(Split(Scratch[name], "--sidecar", demo.SidecarPath));
        double sdr = demo.Stems.Average(s => Sdr(s.Value, objects[s.Key].Cut(delay..(delay + s.Value.Length))));
        AssertAtLeast(18, sdr, "Mean SDR");
    }

    [Fact]
    public void A_sidecar_that_does_not_belong_is_named_as_such()
    {
        string Complaint(string mix, string sidecar) => Refusal(1, "remix", mix, "--sidecar", sidecar, "-o", OutPath);
        Assert.Contains("missing", Complaint(demo.MixPath, SidecarPath));
        Assert.Contains("not a USSR sidecar", Complaint(demo.MixPath, demo.MixPath));
        Assert.Contains("it is a sidecar, not audio", Complaint(demo.SidecarPath, demo.MixPath));
        Assert.Contains("another song", Complaint(demo.Mix.Reversed().Save(MixPath), demo.SidecarPath));
        (demo.Mix with { SampleRate = 48_000 }).Save(MixPath);
        Assert.Contains("sample rate", Complaint(MixPath, demo.SidecarPath));
        File.WriteAllBytes(SidecarPath, File.ReadAllBytes(demo.SidecarPath)[..5000]);
        Assert.Contains($"{SidecarPath}: the sidecar is cut short", Complaint(demo.MixPath, SidecarPath));
        Assert.False(File.Exists(OutPath));
    }

    private void Encode(params string[] options) =>
        RunUssr(["encode", demo.StemFolder, "-o", MixPath, "--sidecar", SidecarPath, "--no-watermark", .. options]);
}

namespace Ussr.Cli.Tests;

/// <summary>Edits to the channels that leave a mix recognisable. Each is followed, or else named.</summary>
public sealed class ChangedMixTests(DemoSong demo, Encodings encodings) : ScratchTests
{
    private const string Swap = "pan=stereo|c0=c1|c1=c0";

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, -0.5)]
    [InlineData(true, 1)]
    [InlineData(true, -0.5)]
    [Slow]
    public void Swapped_channels_are_followed(bool usesSidecar, double gain)
    {
        string[] source = usesSidecar ? ["--sidecar", demo.SidecarPath] : [];
        AudioClip Edit(AudioClip clip) => Swapped(clip).Scaled(gain);
        double unswapped = MeanSdr(demo.Stems, Split(demo.MixPath, source));

        MixInfo info = Info([Edit(demo.Mix).Save(MixPath), .. source]);

        info.AssertIntact(usesSidecar ? 1 : 0.97);
        Assert.Equal((true, gain < 0), (info.Swapped, info.Inverted));
        Assert.Contains("left and right swapped", RunUssr(["info", MixPath, .. source]).Output);
        AssertAtLeast(unswapped - 1, MeanSdr(demo.Stems.Each(Edit), Split(MixPath, source)), "Mean SDR");
    }

    [Fact]
    public void A_pan_starts_from_where_the_swap_has_put_the_object()
    {
        AudioClip mirrored = Swapped(Remix(demo.MixPath, "--solo", "guitar", "--pan", "guitar=60"));
        Swapped(demo.Mix).Save(MixPath);
        AssertAtLeast(60, Sdr(mirrored, Remix(MixPath, "--solo", "guitar", "--pan", "guitar=-60")), "Likeness");
    }

    [Fact]
    public void A_sidecar_is_found_in_a_swapped_and_trimmed_mix_whose_channels_have_nothing_in_common()
    {
        AudioClip keys = demo.Stems["keys"], flute = demo.Stems["flute"];
        (keys with { Right = new double[keys.Length] }).Save(Scratch["in/keys.wav"]);
        (flute with { Left = new double[flute.Length] }).Scaled(0.5).Save(Scratch["in/flute.wav"]);
        RunUssr("encode", Scratch["in"], "-o", MixPath, "--sidecar", SidecarPath, "--no-watermark");
        AudioClip Edit(AudioClip clip) => Swapped(clip).Delayed(-12_345);
        Edit(AudioClip.Read(MixPath)).Save(MixPath);

        AssertAtLeast(40, MeanSdr(ReadAll(Scratch["in"]).Each(Edit), Split(MixPath, "--sidecar", SidecarPath)), "SDR");
    }

    [Theory]
    [InlineData("fold to mono", "pan=stereo|c0=0.5*c0+0.5*c1|c1=0.5*c0+0.5*c1")]
    [InlineData("one channel's polarity", "pan=stereo|c0=c0|c1=-1*c1")]
    [InlineData("balance", "pan=stereo|c0=c0|c1=0.7*c1")]
    [InlineData("stereo width", "extrastereo=m=0.4:c=0")]
    [InlineData("EQ", "treble=g=-8")]
    [Slow]
    public void An_edit_that_a_sidecar_lines_up_with_but_cannot_follow_is_named(string cause, string filter)
    {
        Encodings.Encoding encoding = encodings.WithSidecar("reggae");
        File.Copy(encoding.SidecarPath, SidecarPath);
        Ffmpeg("-i", encoding.MixPath, "-t", "5", "-af", filter, "-c:a", "pcm_f32le", OutPath);

        MixInfo info = Info(OutPath, "--sidecar", SidecarPath);

        Assert.Contains(info.Damaged, stretch => stretch.LikelyCause.Contains(cause, StringComparison.Ordinal));
        Assert.InRange(info.FramesIntact, 0, info.Frames / 4);
        Assert.Contains("has been changed", RunUssr("info", OutPath, "--sidecar", SidecarPath).Output);
        Assert.Contains(cause, RunUssr("split", OutPath, "--sidecar", SidecarPath, "-o", Scratch["objects"]).Error);
    }

    [Theory]
    [InlineData("anull")]
    [InlineData(Swap)]
    [Slow]
    public void Mp3_is_not_taken_for_such_an_edit_and_hides_no_swap(string filter)
    {
        Ffmpeg("-i", demo.MixPath, "-af", filter, "-b:a", "128k", Scratch["mix.mp3"]);

        MixInfo info = Info(Scratch["mix.mp3"], "--sidecar", demo.SidecarPath);

        info.AssertIntact(0.98);
        Assert.Equal(filter == Swap, info.Swapped);
    }

    [Fact]
    [Slow]
    public void Stems_that_share_a_sound_are_not_taken_for_a_fold_to_mono()
    {
        string left = demo.Stems["keys"].Save(Scratch["a.wav"], channels: 1);
        string right = demo.Stems["keys"].Save(Scratch["b.wav"], channels: 1);
        RunUssr(
            "encode", left, right, "--pan", "a=-100", "--pan", "b=100", "-o", MixPath, "--sidecar", SidecarPath,
            "--no-watermark");

        Info(MixPath, "--sidecar", SidecarPath).AssertIntact(1);
    }

    private static AudioClip Swapped(AudioClip clip) => new(clip.SampleRate, clip.Right, clip.Left);
}

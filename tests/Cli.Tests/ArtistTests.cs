namespace Ussr.Cli.Tests;

/// <summary>The artist decides what is offered: how good the objects are, presets, colours and terms.</summary>
public sealed class ArtistTests(DemoSong demo, Encodings encodings) : MasterScratchTests
{
    private const string Terms = "Für Übungen, <b>not</b> for sale";

    private static readonly string[] Offer =
    [
        "--preset", "Practice:bass=mute,drums=+3,guitar=L40", "--preset", "Keys alone:keys=solo",
        "--colour", "bass=#3366ff", "--terms", Terms, "--ask-not-to-export",
    ];

    [Theory]
    [InlineData("song.flac")]
    [InlineData("song.wav", "--bits", "16")]
    [InlineData("song.flac", "--embed")]
    public void What_the_artist_sends_comes_back_from_any_delivery(string name, params string[] options)
    {
        string song = Scratch[name];
        RunUssr(["encode", demo.StemFolder, "-o", song, "--no-check", .. Offer, .. options]);

        MixInfo info = Info(song);

        Assert.Equal(["Practice", "Keys alone"], info.Presets);
        Assert.Equal((Terms, true, "#3366FF"), (info.Terms, info.AsksNotToExport, Assert.Single(info.Colours).Value));
        Assert.Empty(info.Warnings);
        Assert.Contains($"heard but not saved. The terms: {Terms}", RunUssr("split", song, "-o", Scratch["all"]).Error);
    }

    [Fact]
    public void A_preset_is_the_remix_that_it_names_and_other_options_go_on_top()
    {
        RunUssr(["encode", demo.StemFolder, "-o", MixPath, "--no-check", .. Offer]);

        AssertSame(Remix(MixPath, "--solo", "keys"), Remix(MixPath, "--preset", "keys ALONE"));
        AssertSame(
            Remix(MixPath, "--mute", "bass", "--gain", "drums=-2", "--pan", "guitar=-40"),
            Remix(MixPath, "--preset", "Practice", "--gain", "drums=-2"));
        Assert.Contains(
            "No preset is called 'Karaoke'. There are: Practice, Keys alone.",
            Refusal(2, "remix", MixPath, "-o", Scratch["none.wav"], "--preset", "Karaoke"));
    }

    [Fact]
    public void A_song_with_nothing_to_say_says_nothing()
    {
        MixInfo info = Info(demo.MixPath);

        Assert.Equal((0, "", false), (info.Presets.Length, info.Terms, info.AsksNotToExport));
        Assert.Contains("The song has none.", Refusal(2, "remix", demo.MixPath, "-o", OutPath, "--preset", "Any"));
    }

    [Fact]
    [Slow]
    public void Colours_go_into_a_stem_file_and_come_out_of_one()
    {
        RunUssr("encode", demo.StemPath("bass"), demo.StemPath("keys"), "-o", MixPath, "--colour", "bass=#102030");
        RunUssr("split", MixPath, "-o", Scratch["song.stem.mp4"]);

        RunUssr("encode", Scratch["song.stem.mp4"], "-o", OutPath, "--no-check", "--colour", "other=#405060");

        Assert.Equal(("#102030", "#405060"), (Info(OutPath).Colours["bass"], Info(OutPath).Colours["other"]));
    }

    [Theory]
    [InlineData("falcon69", 18, "song.flac")]
    [InlineData("reggae", 30, "song.flac")]
    [InlineData("reggae", 25, "song.flac", "--embed")]
    [InlineData("falcon69", 16, "song.m4a")]
    [Slow]
    public void Each_object_gets_the_quality_that_was_asked(string song, int db, string name, params string[] options)
    {
        CheckedRelease report = EncodeAsJson([Folder(song), "-o", Scratch[name], "--quality", $"{db}", .. options]);

        Log(string.Join(", ", report.Objects.Select(one => one.QualityDb)));
        // The objects sum to the mix, so a faint one may come out better at no cost.
        Assert.InRange(report.Objects.Min(one => one.QualityDb.Value), db - 1, db + 1);
        Assert.InRange(report.Objects.Average(one => one.QualityDb.Value), db - 1, db + 2);
        Assert.Empty(report.Warnings);
    }

    [Fact]
    [Slow]
    public void A_public_file_is_rough_and_faintly_marked_while_the_sidecar_beside_it_is_whole()
    {
        CheckedRelease report =
            EncodeAsJson(Folder("falcon69"), "-o", MixPath, "--quality", "15", "--sidecar", SidecarPath);

        Encodings.Encoding full = encodings.WithSidecar("falcon69");
        Assert.InRange(Score(Stems("falcon69")), 13, 17);
        AssertAtLeast(
            MeanSdr(Stems("falcon69"), Split(full.MixPath, "--sidecar", full.SidecarPath)) - 0.5,
            MeanSdr(Stems("falcon69"), Split(MixPath, "--sidecar", SidecarPath)), "The sidecar's SDR");
        AssertAtLeast(
            Sdr(Stems("falcon69").Values.Sum(), AudioClip.Read(encodings.Marked("falcon69").MixPath)) + 6,
            report.DifferenceDb.Value, "The mix over the watermark");
    }

    [Fact]
    [Slow]
    public void A_stem_that_is_held_back_cannot_be_had_from_the_others_and_the_report_says_what_they_paid()
    {
        CheckedRelease report = EncodeAsJson(Folder("reggae"), "-o", MixPath, "--quality", "vocals=20");

        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath));
        AudioClip others = objects.Where(one => one.Key is not ("vocals" or "rest")).Select(one => one.Value).Sum();
        AudioClip[] routes = [objects["vocals"], new[] { AudioClip.Read(MixPath), others.Scaled(-1) }.Sum()];
        Assert.All(routes, vocals => Assert.InRange(Sdr(Stems("reggae")["vocals"], vocals), 18, 22));
        Assert.Matches(@"holding back vocals \(\d+ dB\) costs .* bass \(\d+ dB\)", report.Warnings[0]);
    }

    [Fact]
    public void A_figure_that_there_is_no_room_for_gets_a_warning()
    {
        CheckedRelease report = EncodeAsJson(demo.StemFolder, "-o", MixPath, "--bits", "16", "--quality", "60dB");

        Assert.Contains(report.Warnings, warning => warning.StartsWith("there is no room", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--quality", "loud", "--quality takes DB or NAME=DB")]
    [InlineData("--quality", "bass=90", "from 3 to 60 dB")]
    [InlineData("--quality", "tuba=20", "No object is called 'tuba'. There are: 1 bass")]
    [InlineData("--preset", "Solo:tuba=solo", "No object is called 'tuba'. There are: 1 bass")]
    [InlineData("--preset", "bass=mute", "TITLE:NAME=SETTING")]
    [InlineData("--colour", "bass=blue", "'blue' is not a colour")]
    public void A_mistake_is_named_before_any_work(string option, string value, string cause) =>
        Assert.Contains(cause, Refusal(2, "encode", demo.StemFolder, "-o", MixPath, option, value));
}

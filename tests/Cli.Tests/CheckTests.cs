using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

/// <summary>The command listens to what it wrote, and its figures are those that anyone else measures.</summary>
public sealed class CheckTests(DemoSong demo) : MasterScratchTests
{
    /// <summary>How far the match's estimate for one object may be from the truth, as in MatchEstimateTests.</summary>
    private const double EstimateDb = 7;

    [Theory]
    [InlineData("falcon69", "song.flac")]
    [InlineData("francium", "song.wav", "--bits", "16")]
    [InlineData("falcon69", "song.mp3")]
    [InlineData("falcon69", "song.flac", "--embed")]
    [Slow]
    public void Each_object_is_as_good_as_the_report_says(string song, string name, params string[] options)
    {
        CheckedRelease report = EncodeAsJson([Folder(song), "-o", Scratch[name], .. options]);

        Dictionary<string, AudioClip> objects = ReadAll(Split(Scratch[name]));
        Assert.Equal(Stems(song).Keys.Order(), report.Objects.Select(one => one.Name).Order());
        Assert.All(report.Objects, one =>
        {
            (AudioClip stem, AudioClip decoded) = (Stems(song)[one.Name], objects[one.Name]);
            int start = (int)one.WorstAtSeconds * stem.SampleRate, end = stem.Length - Clips.EdgeSamples;
            Range worst = Math.Max(start, Clips.EdgeSamples)..Math.Min(start + stem.SampleRate, end);
            Assert.Equal(Sdr(stem, decoded), one.QualityDb.Value, tolerance: 0.5);
            Assert.Equal(stem.SdrOf(decoded, worst), one.WorstDb.Value, tolerance: 0.6);
        });
    }

    [Fact]
    public void A_watermark_and_its_sidecar_are_each_scored()
    {
        CheckedRelease report = EncodeAsJson(
            demo.StemFolder, "-o", MixPath, "--bits", "16", "--sidecar", SidecarPath, "--kbps", "128");

        Assert.Equal(MeanSdr(demo.Stems, Split(MixPath)), report.Objects.Average(one => one.QualityDb).Value, 0.3);
        Assert.Equal(
            MeanSdr(demo.Stems, Split(MixPath, "--sidecar", SidecarPath)),
            report.Objects.Average(one => one.SidecarQualityDb).Value, 0.3);
        Assert.Equal(Sdr(demo.Stems.Values.Sum(), AudioClip.Read(MixPath)), report.DifferenceDb.Value, 0.3);
    }

    [Fact]
    [Slow]
    public void Behind_a_master_the_estimate_is_joined_to_the_measurement_and_called_one()
    {
        MasterCase given = RealMasters.Of("falcon69", "shelves");
        string[] arguments = [.. given.Write(Scratch.Root), "-o", MixPath];
        CheckedRelease report = EncodeAsJson([.. arguments, "--report", Scratch["report.html"]]);

        double[] sdrs = given.Sdrs(given.ReadObjects(Split(MixPath)));
        Assert.All(given.Heard.Names.Zip(sdrs), truth =>
        {
            CheckedRelease.Part told = report.Objects.Single(one => one.Name == truth.First);
            Assert.Equal(truth.Second, told.QualityDb.Value, tolerance: EstimateDb);
            Assert.True(told.QualityDb <= Math.Min(told.CodingDb.Value, told.EstimatedMatchDb.Value));
        });
        Assert.Contains("Match, estimated", File.ReadAllText(Scratch["report.html"]));
    }

    [Fact]
    public void Rough_objects_are_named()
    {
        CheckedRelease report = EncodeAsJson(demo.StemFolder, "-o", MixPath, "--no-residual");

        string warning = Assert.Single(report.Warnings, text => text.Contains("rough: under 15 dB"));
        Assert.All(report.Objects, one => Assert.Equal(one.QualityDb < 15, warning.Contains(one.Name)));
    }

    [Fact]
    public void A_sound_release_has_no_warning_and_a_silent_stem_no_figure()
    {
        string silent = demo.Stems["bass"].Scaled(0).Save(Scratch["tacet.wav"]);

        CheckedRelease report = EncodeAsJson(demo.StemPath("bass"), demo.StemPath("keys"), silent, "-o", MixPath);

        Assert.Empty(report.Warnings);
        Assert.Equal(["tacet"], report.Objects.Where(one => one.QualityDb is null).Select(one => one.Name));
    }

    [Fact]
    public void A_file_that_gives_nothing_back_is_not_called_good()
    {
        string[] faint =
            [.. demo.Stems.Take(2).Select(stem => stem.Value.Scaled(1e-5).Save(Scratch[$"{stem.Key}.wav"]))];

        CheckedRelease report = EncodeAsJson([.. faint, "-o", MixPath, "--bits", "16"]);

        Assert.All(report.Objects, one => Assert.Equal(0, one.QualityDb));
        Assert.NotEmpty(report.Warnings);
    }

    [Fact]
    public void Without_the_check_the_file_is_the_same_and_no_figure_is_given()
    {
        CheckedRelease report = EncodeAsJson(demo.StemFolder, "-o", MixPath, "--no-check");

        Assert.Equal(File.ReadAllBytes(demo.MixPath), File.ReadAllBytes(MixPath));
        Assert.Null(report.TruePeakDbtp);
        Assert.All(report.Objects, one => Assert.Null(one.QualityDb));
        Assert.Contains(
            "--report shows what the check finds, so leave out --no-check",
            Refusal(2, "encode", demo.StemFolder, "-o", OutPath, "--no-check", "--report", Scratch["report.html"]));
    }

    [Fact]
    public void The_page_has_true_check_sums_and_neither_audio_nor_markup_from_a_name()
    {
        string odd = demo.Stems["bass"].Save(Scratch["<b onload=x>&.wav"]);
        RunUssr("encode", odd, demo.StemPath("keys"), "-o", MixPath, "--report", Scratch["report.html"]);

        string page = File.ReadAllText(Scratch["report.html"]);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(MixPath))), page);
        Assert.Contains(Command.Run("md5sum", [MixPath]).Output.Split(' ')[0], page);
        Assert.Contains("&lt;b onload=x&gt;&amp;", page);
        Assert.DoesNotMatch($"<b onload|<script|<audio|data:|src=|{Regex.Escape(Scratch.Root)}", page);
        Assert.Contains("<svg", page);
    }
}

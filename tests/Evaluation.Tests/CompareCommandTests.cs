using System.Diagnostics;
using System.Text.Json;
using Ussr.Evaluation.Reports;

namespace Ussr.Evaluation.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    [Slow]
    public void Every_system_beats_the_mix_and_is_drawn_while_progress_is_shown()
    {
        Checkout.Tool("opusenc", "opus-tools");
        string[] labels =
            ["product", "ussr-b", "ussr-c", "ussr-a", "issa", "eaos", "ntf", "image", "ciss", "pciss", "pntf", "opus"];

        Command run = Cli.Run("compare", Stems(20, 45, 70), "--json", "--report", _scratch["a.html"]);

        IReadOnlyList<Outcome> runs = Json.ReadComparison(run.Output).Systems;
        Assert.Equal(labels, runs.Select(one => one.Label).Distinct());
        Assert.All(runs, one => Assert.True(one.MeanNsdr > 3 && one.KbpsPerObject > 0, $"{one}"));
        Assert.Contains($"{runs.Count}/{runs.Count} ", run.Error);
        Assert.Equal(
            $"5,{runs.Count + 1}",
            Cli.InBrowser(_scratch["a.html"], "['svg', 'tr'].map(tag => document.querySelectorAll(tag).length)"));
    }

    [Theory]
    [InlineData(45)]
    [InlineData(45, 45, 45)]
    [InlineData(0, 0, 90)]
    [Slow]
    public void Every_system_copes_with_a_lone_object_or_several_at_one_angle(params int[] angles)
    {
        string stems = Songs.Synthetic(0.5, angles).Write(_scratch["stems"]);

        IReadOnlyList<Outcome> runs = Json.ReadComparison(Cli.Run("compare", stems, "--json").Output).Systems;

        Assert.Equal(Contest.AllLabels.Except(["opus"]), runs.Select(one => one.Label).Except(["opus"]));
        Assert.All(runs, one => Assert.True(one.MeanSdr > -3 && double.IsFinite(one.MeanSir + one.MeanSar), $"{one}"));
    }

    [Fact]
    [Slow]
    public void Ffmpeg_stands_in_for_opus_tools_and_without_either_the_rest_still_runs()
    {
        string stems = Stems(30, 60), tools = Directory.CreateDirectory(_scratch["bin"]).FullName;
        Comparison WithTools() => Json.ReadComparison(Command.Run(
            new ProcessStartInfo(Cli.Program, ["compare", stems, "--systems", "issa,opus", "--json"])
            {
                Environment = { ["PATH"] = tools },
            }).Succeeded().Output);

        Comparison without = WithTools();
        File.CreateSymbolicLink(Path.Join(tools, "ffmpeg"), Checkout.Tool("ffmpeg", "ffmpeg"));
        Outcome best = WithTools().Systems[^1];

        Assert.All(without.Systems, one => Assert.Equal("issa", one.Label));
        Assert.Contains("install opus-tools or ffmpeg", Assert.Single(without.Notes));
        Assert.True(best is { Label: "opus", MeanSdr: > 15 }, $"{best}");
    }

    [Fact]
    [Slow]
    public void An_excerpt_is_cut_where_asked_and_says_so()
    {
        JsonElement json =
            Cli.Json("compare", Stems(30, 60), "--systems", "ussr-c", "--start", "0.25", "--seconds", "0.5");

        Assert.Equal(0.5, json.Number("seconds"));
        Assert.Contains("0:00.25 to 0:00.75", json.List("notes")[0].GetString());
    }

    [Fact]
    [Slow]
    public void Folding_to_mono_lets_the_mono_systems_invert_two_wide_stems()
    {
        string stems = Songs.Real("falcon69", 1, stemCount: 2).Write(_scratch["stems"]);
        Comparison Compare(params string[] more) =>
            Json.ReadComparison(Cli.Run(["compare", stems, "--systems", "eaos", "--json", .. more]).Output);

        Assert.True(Compare("--mono").Systems[^1].MeanSdr > Compare().Systems[^1].MeanSdr + 6);
    }

    [Fact]
    [Slow]
    public void Dry_recordings_are_matched_to_their_stems_by_name()
    {
        string stems = Stems(10, 80), dry = Songs.Synthetic(1, 45, 45).Write(_scratch["dry"]);

        JsonElement[] runs = Cli.Json("compare", stems, "--dry", dry).List("systems");
        File.Move(Path.Join(dry, "part1.wav"), Path.Join(dry, "other.wav"));

        Assert.Equal(["ntf", "image"], runs.Select(run => run.GetProperty("label").GetString()).Distinct());
        Assert.All(runs, run => Assert.True(run.Number("meanSdr") > 12, $"{run}"));
        Cli.Refuses(1, "no stem has its name", "compare", stems, "--dry", dry);
    }

    [Theory]
    [InlineData(2, "There are: product, ussr-b", "--systems", "saoc")]
    [InlineData(2, "--seconds takes seconds", "--seconds", "600")]
    [InlineData(1, "past the stems' end", "--start", "5")]
    public void Wrong_options_are_explained(int status, string cause, string option, string value) =>
        Cli.Refuses(status, cause, "compare", Stems(45), option, value);

    private string Stems(params int[] angles) => Songs.Synthetic(1, angles).Write(_scratch["stems"]);
}

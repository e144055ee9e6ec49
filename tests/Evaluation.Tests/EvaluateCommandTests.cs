using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ussr.Files;

namespace Ussr.Evaluation.Tests;

public sealed class EvaluateCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--bits", "24")]
    [InlineData("--bits", "16")]
    [InlineData("--no-residual", "--bands", "2")]
    [Slow]
    public void The_mean_SDR_is_what_an_independent_scorer_gives_for_encode_and_split(params string[] options)
    {
        string stems = Songs.Real("falcon69", 3).Write(_scratch["stems"]);
        Cli.Run(["encode", stems, "-o", _scratch["mix.wav"], .. options]);
        Cli.Run("split", _scratch["mix.wav"], "-o", _scratch["split"]);
        string scores = Command.Run("/usr/bin/python3", Checkout.Shared("score.py"), stems, _scratch["split"])
            .Succeeded().Output;

        JsonElement json = Cli.Json(["evaluate", stems, .. options]);

        double theirs = double.Parse(scores.Split("mean\t")[1].Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Equal(theirs, json.Number("meanSdr"), tolerance: 0.051);
        Assert.InRange(json.Number("kbps") / Cli.Json("info", _scratch["mix.wav"]).Number("kbps"), 0.9, 1.1);
        Assert.InRange(json.Number("mixToWatermarkDb"), 20, 100);
        Assert.Equal(10, json.List("remixSdrs").Length);
    }

    [Fact]
    [Slow]
    public void A_sidecar_alone_has_no_watermark_and_keeps_to_its_rate()
    {
        JsonElement json = Cli.Json(
            "evaluate", Stems(), "--sidecar", _scratch["a.ussr"], "--no-watermark", "--kbps", "24");

        Assert.Equal(JsonValueKind.Null, json.GetProperty("mixToWatermarkDb").ValueKind);
        Assert.InRange(json.Number("kbpsPerObject"), 18, 24.5);
        Assert.True(json.Number("meanSdr") > 12);
        Assert.True(new FileInfo(_scratch["a.ussr"]).Length > 10_000);
    }

    [Fact]
    [Slow]
    public void A_silent_stem_has_no_scores_and_stays_out_of_the_mean()
    {
        string stems = Stems();
        new AudioClip(Songs.SampleRate, new double[100], new double[100]).Write(Path.Join(stems, "tacet.wav"));

        JsonElement json = Cli.Json("evaluate", stems, "--report", _scratch["a.html"]);

        JsonElement[] objects = json.List("objects");
        Assert.Equal(JsonValueKind.Null, objects[3].GetProperty("sdr").ValueKind);
        Assert.Equal(objects[..3].Average(one => one.Number("sdr")), json.Number("meanSdr"), tolerance: 0.002);
        Assert.DoesNotContain("NaN", Regex.Replace(File.ReadAllText(_scratch["a.html"]), "base64,[^\"]*", ""));
    }

    [Fact]
    [Slow]
    public void The_report_stands_alone_and_a_browser_can_play_all_of_it()
    {
        string stems = Stems(), page = _scratch["a.html"];
        File.Move(Path.Join(stems, "part1.wav"), Path.Join(stems, "<audio> & \"co\".wav"));

        Cli.Run("evaluate", stems, "--report", page);

        string html = File.ReadAllText(page);
        Assert.DoesNotMatch("(src|href)=\"(?!data:)", html);
        Assert.Equal(6, Regex.Count(html, "data:image/png"));
        Assert.Equal(
            "2,2,2,2,2,2", Cli.InBrowser(page, "[...document.querySelectorAll('audio')].map(one => one.duration)"));
    }

    [Fact]
    public void An_existing_report_is_replaced_only_by_force()
    {
        string stems = Stems(), page = _scratch["a.html"];
        File.WriteAllText(page, "mine");

        Cli.Refuses(1, "--force", "evaluate", stems, "--report", page);
        Assert.Equal("mine", File.ReadAllText(page));
        Assert.Contains("part2", Cli.Run("evaluate", stems, "--report", page, "--force").Output);
        Assert.StartsWith("<!DOCTYPE html>", File.ReadAllText(page));
    }

    [Theory]
    [InlineData("evaluate")]
    [InlineData("compare")]
    public void Stems_too_short_or_silent_are_refused_and_leave_no_report(string command)
    {
        Multitrack song = Songs.Synthetic(1, 45);
        string tiny = Songs.Synthetic(0.1, 45).Write(_scratch["tiny"]);

        Cli.Refuses(1, "samples to score", command, tiny, "--report", _scratch["a.html"]);
        Cli.Refuses(
            1, "silent", command, song.Write(_scratch["silent"], song.Scaled(0)), "--report", _scratch["a.html"]);
        Assert.Empty(Directory.GetFiles(_scratch.Root));
    }

    private string Stems() => Songs.Synthetic(2, 20, 45, 70).Write(_scratch["stems"]);
}

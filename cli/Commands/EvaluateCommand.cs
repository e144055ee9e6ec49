using System.CommandLine;
using System.Text;
using Ussr.Cli.Encode;
using Ussr.Cli.Evaluate;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Evaluation;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Reports;
using Ussr.Files.Output;

namespace Ussr.Cli.Commands;

internal sealed class EvaluateCommand : Subcommand
{
    private readonly EncodeOptions _options = new();
    private readonly Option<Separator> _separator = NewOption.Separator();
    private readonly Option<string> _report = NewOption.Report("Write a page with plots, spectrograms and players.");
    private readonly Option<bool> _json = NewOption.Json();
    private readonly Option<bool> _force = NewOption.Force();

    public EvaluateCommand()
        : base("evaluate", "Encode and decode stems, and score what listeners would get.")
    {
        _options.AddTo(this);
        Add(_separator, _report, _json, _force);
    }

    public override string[] Examples => ["ussr evaluate stems", "ussr evaluate stems --bits 16 --report song.html"];

    protected override void Run(ParseResult line)
    {
        using var scratch = new ScratchSpace();
        (Song song, EncoderSettings settings) = _options.Read(line, scratch);
        using var outputs = new OutputFiles(song.Paths, line.GetValue(_force));
        Stream? report = line.GetValue(_report) is { } reportPath ? outputs.Create(reportPath) : null;
        Stream? sidecar = _options.SidecarPath(line) is { } sidecarPath ? outputs.Create(sidecarPath) : null;

        song = song.Survey(_options.Offset(line), mayPassFullScale: false);
        Scorer.CheckLength(song.Length, song.SampleRate);
        AssessmentPage? page = report is null ? null : new(song.StemCount, song.SampleRate, song.Length);
        var job = new EvaluateJob(song, settings, _options.Bits(line) ?? 24, line.GetValue(_separator)) { Page = page };
        Assessment assessment = job.Run(sidecar);
        if (page is not null)
            report?.Write(Encoding.UTF8.GetBytes(page.Html(assessment)));
        outputs.Commit();

        Terminal.Warn(assessment.Notes);
        if (line.GetValue(_json))
            Console.WriteLine(Json.Of(assessment));
        else
            Print(assessment, line.GetValue(_report), _options.SidecarPath(line));
    }

    private static void Print(Assessment result, params string?[] written)
    {
        Terminal.Say($"{result.Title}: {result.Delivery}, {result.Seconds:0.0} s. Scores are in dB.");
        foreach (string row in Table.Of(result).Lines())
            Terminal.Say("  " + row);
        Terminal.Say();
        string remixes = $"SDR {result.RemixSdr:0.0} dB over ten, and {result.RemixSdrs.Min():0.0} dB at worst";
        if (result.InMaster is null)
            Terminal.Row("Remixes", remixes);
        Terminal.Row(
            "Rate",
            $"{result.Kbps:0} kbit/s ({result.KbpsPerObject:0.0} per object), with room for {result.CapacityKbps:0}");
        Terminal.Row(
            "Watermark",
            double.IsFinite(result.MixToWatermarkDb) ? $"{result.MixToWatermarkDb:0.0} dB under the mix" : "none");
        foreach (string path in written.OfType<string>())
            Terminal.Say($"Wrote {path}");
    }
}

using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Evaluation;
using Ussr.Evaluation.Jobs;
using Ussr.Evaluation.Reports;
using Ussr.Songs;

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
        ReleaseOptions options = _options.Release(line) with { MayReplace = line.GetValue(_force) };
        var job = new EvaluateJob(_options.Song(line), options, line.GetValue(_separator), Advice.For);
        Assessment assessment = ProgressBar.While((bar, stop) => job.Run(line.GetValue(_report), bar, stop));
        Terminal.Warn(assessment.Notes);
        if (line.GetValue(_json))
            Console.WriteLine(Json.Of(assessment));
        else
            Print(assessment, line.GetValue(_report), options.SidecarPath);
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

using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Evaluation;
using Ussr.Evaluation.Jobs;
using Ussr.Evaluation.Reports;

namespace Ussr.Cli.Commands;

internal sealed class CompareCommand : Subcommand
{
    private const int DefaultSeconds = 20, MaxSeconds = 60, MaxStartSeconds = 24 * 3600;

    private readonly StemOptions _stems = new();

    private readonly Option<string> _systems = NewOption.Value<string>(
        "--systems", "LABEL,...", $"Run only some of: {string.Join(", ", Contest.AllLabels)}.");

    private readonly Option<string> _start = NewOption.Value<string>(
        "--start", "SECONDS", "Where the excerpt starts. Without it, the middle of the song is taken.");

    private readonly Option<string> _seconds = NewOption.Value<string>(
        "--seconds", "SECONDS", $"The excerpt's length, up to {MaxSeconds} (default {DefaultSeconds}).");

    private readonly Option<bool> _mono = NewOption.Flag(
        "--mono", "Fold each stem to mono where it stands, as the USSR papers do.");

    private readonly Option<string> _dry = NewOption.Value<string>(
        "--dry", "FOLDER", "Recover the dry recordings in this folder, named like their stems (ntf and image only).");

    private readonly Option<string> _report = NewOption.Report("Write a page with plots of quality against rate.");
    private readonly Option<bool> _json = NewOption.Json();
    private readonly Option<bool> _force = NewOption.Force();

    public CompareCommand()
        : base("compare", "Run this codec, the papers' systems and Opus on the same stems.")
    {
        _stems.AddTo(this);
        Add(_systems, _start, _seconds, _mono, _dry, _report, _json, _force);
    }

    public override string[] Examples => ["ussr compare stems --systems product,ussr-b --report systems.html"];

    protected override void Run(ParseResult line) => Print(line, ProgressBar.While((bar, stop) =>
    {
        var job = new CompareJob(
            ReadContest(line, bar), Seconds(line, _start, MaxStartSeconds),
            Seconds(line, _seconds, MaxSeconds) ?? DefaultSeconds, line.GetValue(_mono), line.GetValue(_dry),
            line.GetValue(_report))
        {
            MayReplace = line.GetValue(_force),
        };
        return job.Run(_stems.Song(line), bar, stop);
    }));

    private static double? Seconds(ParseResult line, Option<string> option, int limit) =>
        line.GetValue(option) is not { } text ? null
        : Assignment.Number(text, unit: "s") is double seconds and >= 0 && seconds <= limit ? seconds
        : throw new UsageException($"{option.Name} takes seconds from 0 to {limit}, not '{text}'.");

    private Contest ReadContest(ParseResult line, ProgressBar bar)
    {
        bool isDry = line.GetValue(_dry) is not null;
        IReadOnlyList<string> known = isDry ? Contest.DryLabels : Contest.AllLabels;
        IReadOnlyList<string> labels =
            line.GetValue(_systems)?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) ?? known;
        if (labels.Except(known).FirstOrDefault() is { } unknown)
        {
            string kind = isDry ? "system for --dry" : "system";
            throw new UsageException($"No {kind} is called '{unknown}'. There are: {string.Join(", ", known)}.");
        }
        return new Contest { Labels = labels, StemsAreDry = isDry, Progress = bar.Count };
    }

    private void Print(ParseResult line, Comparison comparison)
    {
        Terminal.Warn(comparison.Notes);
        if (line.GetValue(_json))
        {
            Console.WriteLine(Json.Of(comparison));
            return;
        }
        Terminal.Say(
            $"{comparison.Title}: {Terminal.Count(comparison.Objects.Count, "object")}, {comparison.Seconds:0.0} s. " +
            "Rates are per object, and scores are means in dB.");
        foreach (string row in Table.Of(comparison).Lines())
            Terminal.Say("  " + row);
        if (line.GetValue(_report) is { } path)
            Terminal.Say($"Wrote {path}");
    }
}

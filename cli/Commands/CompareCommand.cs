using System.CommandLine;
using System.Text;
using Ussr.Cli.Encode;
using Ussr.Cli.Evaluate;
using Ussr.Cli.Shell;
using Ussr.Cli.Stems;
using Ussr.Evaluation;
using Ussr.Evaluation.Reports;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;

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

    protected override void Run(ParseResult line)
    {
        Contest contest = ReadContest(line);
        double? start = Seconds(line, _start, MaxStartSeconds), seconds = Seconds(line, _seconds, MaxSeconds);
        using var scratch = new ScratchSpace();
        StemSet stems = _stems.GatherWithoutMaster(line, scratch);
        StemSet? dry = line.GetValue(_dry) is { } folder ? StemSet.Gather(new([folder]), scratch) : null;
        Terminal.Warn(dry?.Remarks.Select(Advice.For) ?? []);
        using var outputs = new OutputFiles([.. stems.Paths, .. dry?.Paths ?? []], line.GetValue(_force));
        Stream? report = line.GetValue(_report) is { } path ? outputs.Create(path) : null;

        Song song = new Song(stems).Survey(knownOffset: null, mayPassFullScale: false);
        var excerpt = Excerpt.Of(song, start, seconds ?? DefaultSeconds);
        Multitrack tracks = line.GetValue(_mono) ? excerpt.Read(song).FoldedToMono() : excerpt.Read(song);
        if (!tracks.Mix.Left(0).ContainsAnyExcept(0) && !tracks.Mix.Right(0).ContainsAnyExcept(0))
            throw new InputException("The stems' sum is silent in the excerpt. Choose another with --start.");
        if (dry is not null)
            tracks = excerpt.WithDry(tracks, dry);
        Comparison comparison;
        using (new RunCounter())
            comparison = contest.Run(stems.Title, tracks, Interruption.Token);
        comparison = comparison with { Notes = [.. Notes(line, song, excerpt), .. comparison.Notes] };
        if (comparison.Systems.Count == 0)
            throw new InputException(comparison.Notes[^1]);
        report?.Write(Encoding.UTF8.GetBytes(ComparisonPage.Html(comparison)));
        outputs.Commit();
        Print(line, comparison);
    }

    private static double? Seconds(ParseResult line, Option<string> option, int limit) =>
        line.GetValue(option) is not { } text ? null
        : Assignment.Number(text, unit: "s") is double seconds and >= 0 && seconds <= limit ? seconds
        : throw new UsageException($"{option.Name} takes seconds from 0 to {limit}, not '{text}'.");

    private Contest ReadContest(ParseResult line)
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
        return new Contest { Labels = labels, StemsAreDry = isDry, Progress = RunCounter.Show };
    }

    private IEnumerable<string> Notes(ParseResult line, Song song, Excerpt excerpt)
    {
        if (excerpt.Length < song.Length)
        {
            yield return $"The excerpt runs from {Timecode.Of(excerpt.Start, song.SampleRate)} to " +
                $"{Timecode.Of(excerpt.Start + excerpt.Length, song.SampleRate)}. --start and --seconds move it.";
        }
        if (line.GetValue(_mono))
            yield return "Each stem was folded to mono, and put back at its angle.";
        if (line.GetValue(_dry) is not null)
            yield return "The objects are scored against the dry recordings.";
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

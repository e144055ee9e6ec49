using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>Tells the user what was encoded, and how well.</summary>
internal static class ReleaseSummary
{
    public static void Print(ReleaseReport report, ReleaseOptions options)
    {
        (AudioFile file, EncoderStatus totals) = (report.File, report.Totals);
        bool isMarked = report.Delivery != Delivery.SidecarOnly;
        Terminal.Say($"Wrote {file.Path}: {Words.For(file, report.AudioKbps)}");
        Terminal.Row("Objects", string.Join(", ", report.Objects));
        NotesSummary.Print(report.Notes);
        PrintFiles(report.Stems);
        if (report.HeldUnderDbtp is { } ceiling)
        {
            Terminal.Row("Level", $"turned down by {-report.GainDb:0.00} dB, to stay under {ceiling:0.0#} dBTP");
        }
        else if (report.GainDb < 0)
        {
            string what = report.Master is null ? "the stems' sum" : "the master";
            Terminal.Row("Level", $"scaled down by {-report.GainDb:0.0} dB, since {what} would clip");
        }
        if (report.Master is { } master)
            PrintMaster(master, totals.RestToMixDb);
        string reason = options.SampleRate is null ? $", for {file.Codec}" : "";
        if (file.Format.SampleRate != report.SourceSampleRate)
            Terminal.Row("Rate", $"resampled from {report.SourceSampleRate} Hz{reason}");
        if (report.IsEmbedded)
            Terminal.Row("Data", $"embedded, {DataSize(report)}, in a file of {Words.Size(report.FileBytes)}");
        else if (isMarked)
            PrintWatermark(totals, report.Objects.Count);
        else
            Terminal.Row("Watermark", "none");
        if (options.SidecarPath is not null)
            Terminal.Row("Sidecar", $"{options.SidecarPath}, {DataSize(report)}");
        Terminal.Row(
            "Frames",
            $"{totals.Frames}: {totals.FramesEmpty} {(isMarked ? "too quiet to carry" : "with no room for")} data, " +
            $"{totals.FramesDescriptionOnly} with the description alone");
        if (report.Check is { } check)
            CheckSummary.Print(check, hasMaster: report.Master is not null);
        if (options.ReportPath is not null)
            Terminal.Row("Report", options.ReportPath);
    }

    /// <summary>Which files went into which object, wherever that is not one to one.</summary>
    private static void PrintFiles(IReadOnlyList<StemReport> stems)
    {
        static string Name(StemFile file) => Path.GetFileName(file.Path);
        StemReport[] all = [.. stems.SelectMany(stem => stem.Members.Prepend(stem))];
        Terminal.Rows("Groups", stems.Where(stem => stem.Members.Count > 0)
            .Select(group => $"{group.Name}: {string.Join(", ", group.Members.Select(member => member.Name))}"));
        Terminal.Rows("Pairs", all.Where(stem => stem.Files.Count == 2)
            .Select(pair => $"{pair.Name}: {string.Join(" and ", pair.Files.Select(Name))}"));
        Terminal.Rows("Time stamps", all.SelectMany(stem => stem.Files).Where(file => file.Start > 0)
            .Select(late => $"{Name(late)} starts at {Timecode.Of(late.Start, late.SampleRate)}"));
    }

    private static void PrintMaster(MasterReport master, double restToMixDb)
    {
        Terminal.Rows("Master", master.Edits.Prepend(master.Offset));
        Terminal.Rows("Stems", master.Corrections);
        Terminal.Row("Match", master.Match);
        Terminal.Row("Rest", restToMixDb > -80
            ? $"what the stems leave out is at {restToMixDb:0.0} dB against the mix"
            : "the stems leave nothing out");
    }

    private static void PrintWatermark(EncoderStatus totals, int objects)
    {
        Terminal.Row("Watermark", double.IsFinite(totals.MixToWatermarkDb)
            ? $"{totals.MixToWatermarkDb:0.0} dB under the mix"
            : "none: the mix has no room for one");
        Terminal.Row(
            "Capacity",
            $"{totals.CapacityKbps:0} kbit/s, of which {totals.UsedKbps:0} are used " +
            $"({totals.UsedKbps / objects:0.0} per object)");
    }

    private static string DataSize(ReleaseReport report)
    {
        double kbps = report.DataBytes * 8e-3 * report.File.Format.SampleRate / report.File.Length;
        return $"{Words.Size(report.DataBytes)} ({kbps / report.Objects.Count:0.0} kbit/s per object)";
    }
}

using Ussr.Cli.Shell;
using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>Tells the user what decoding the written file showed.</summary>
internal static class CheckSummary
{
    /// <param name="check">The findings.</param>
    /// <param name="hasMaster">Whether the original is a master, so that a part of each quality is estimated.</param>
    public static void Print(CheckReport check, bool hasMaster)
    {
        string original = hasMaster ? "the master" : "the stems' sum";
        string Beside(Func<SoundLevel, string> figure) => check.Original is { } level
            ? $"{figure(check.Level)}; {original} has {figure(level)}"
            : figure(check.Level);
        if (double.IsFinite(check.Level.LoudnessLufs))
            Terminal.Row("Loudness", Beside(level => $"{level.LoudnessLufs:0.0} LUFS"));
        if (double.IsFinite(check.Level.TruePeakDbtp))
            Terminal.Row("True peak", Beside(level => $"{level.TruePeakDbtp:+0.00;-0.00} dBTP"));
        if (double.IsFinite(check.DifferenceDb))
            Terminal.Row("Difference", $"{check.DifferenceDb:0.0} dB under {original}");
        Terminal.Rows("Quality", Lines(check.Objects, hasMaster));
        if (hasMaster && check.Objects.Count > 0)
            Terminal.Row("", "The coding is measured. What the match adds to its error is estimated.");
        Terminal.Rows("By sidecar", Lines(check.SidecarObjects, hasMaster));
    }

    private static IEnumerable<string> Lines(IReadOnlyList<ObjectQuality> objects, bool hasMaster)
    {
        int width = objects.Select(one => one.Name.Length).DefaultIfEmpty().Max();
        return objects.Select(one => $"{one.Name.PadRight(width)}  " + (one.WorstAtSeconds is { } at
            ? $"{one.QualityDb,5:0.0} dB{(hasMaster ? $" (coding {one.CodingDb:0.0})" : "")}, " +
                $"at worst {one.WorstDb:0.0} at {Timecode.OfSeconds(at)}"
            : "silent"));
    }
}

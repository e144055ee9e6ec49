using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs.Encode;

namespace Ussr.Songs.Check;

/// <summary>Says in plain words what a check has found poor.</summary>
internal static class CheckWarnings
{
    /// <summary>An object under the first figure is audibly rough. A second under the other stands out.</summary>
    public const double PoorDb = 15, PoorSecondDb = 6;

    /// <summary>What streaming services ask for, and what a watermark may add to a master that is over it.</summary>
    private const double UsualCeilingDbtp = -1, WatermarkDb = 0.05;

    public static IEnumerable<Remark> Of(ReleaseReport report, CheckReport check, ReleaseOptions options)
    {
        Trouble OfRoom(bool isMarked) =>
            options.NoResidual ? Trouble.Other : isMarked ? Trouble.WatermarkRoom : Trouble.DataRate;
        return
        [
            .. OfObjects(check.Objects, report.Stems, OfRoom(report.Delivery != Delivery.SidecarOnly)),
            .. OfObjects(check.SidecarObjects, report.Stems, OfRoom(isMarked: false), " from the sidecar"),
            .. options.CeilingDbtp is null ? OfPeak(report, check) : [],
        ];
    }

    /// <summary>Objects that fit the master poorly are left to <see cref="FitSummary"/>.</summary>
    private static IEnumerable<Remark> OfObjects(
        IReadOnlyList<ObjectQuality> objects, IReadOnlyList<StemReport> stems, Trouble coding, string from = "")
    {
        ObjectQuality[] matched = [.. objects.Where((_, index) => !(stems[index].MatchDb < PoorDb))];
        if (Listed(matched.Where(one => one.QualityDb < PoorDb), one => $"{one.QualityDb:0} dB") is { } poor)
        {
            bool isCoding = matched.Any(one => one.CodingDb < PoorDb + 3);
            yield return new Remark(
                $"{poor} will be rough{from}: under {PoorDb} dB, a solo is likely to sound poor.",
                isCoding ? coding : Trouble.Other);
        }
        ObjectQuality[] uneven = [.. matched.Where(one => one is { QualityDb: >= PoorDb, WorstDb: < PoorSecondDb })];
        if (Listed(uneven, WorstSecond) is { } moments)
            yield return new Remark($"{moments} will be rough for a moment{from}. Listen to a solo there.");
    }

    private static IEnumerable<Remark> OfPeak(ReleaseReport report, CheckReport check)
    {
        double? before = check.Original?.TruePeakDbtp + report.GainDb;
        double peak = check.Level.TruePeakDbtp;
        if (peak > UsualCeilingDbtp && (before <= UsualCeilingDbtp || peak > before + WatermarkDb))
        {
            yield return new Remark(
                $"the release's true peak is {peak:+0.00;-0.00} dBTP, over that of the " +
                $"{(report.Master is null ? "stems' sum" : "master")} ({before:+0.00;-0.00}) and over the " +
                $"{UsualCeilingDbtp} dBTP that streaming services ask for.",
                Trouble.TruePeak);
        }
    }

    private static string WorstSecond(ObjectQuality one) =>
        $"{one.WorstDb:0} dB at {Timecode.OfSeconds(one.WorstAtSeconds ?? 0)}";

    private static string? Listed(IEnumerable<ObjectQuality> objects, Func<ObjectQuality, string> figure) =>
        string.Join(", ", objects.Select(one => $"{one.Name} ({figure(one)})")) is { Length: > 0 } list ? list : null;
}

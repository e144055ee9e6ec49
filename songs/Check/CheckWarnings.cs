using Ussr.Dsp;
using Ussr.Files;

namespace Ussr.Songs.Check;

/// <summary>Says in plain words what a check has found poor.</summary>
internal static class CheckWarnings
{
    /// <summary>An object under the first figure is audibly rough. A second under the other stands out.</summary>
    public const double PoorDb = 15, PoorSecondDb = 6;

    /// <summary>What streaming services ask for, and what a watermark may add to a master that is over it.</summary>
    private const double UsualCeilingDbtp = -1, WatermarkDb = 0.05;

    /// <summary>How near a figure that was asked for an object comes, where there is room.</summary>
    private const double AimDb = 2;

    public static IEnumerable<Remark> Of(
        ReleaseReport report, CheckReport check, ReleaseOptions options, QualityTarget asked)
    {
        Trouble OfRoom(bool isMarked) =>
            options.NoResidual ? Trouble.Other : isMarked ? Trouble.WatermarkRoom : Trouble.DataRate;
        Trouble room = OfRoom(report.Delivery != Delivery.SidecarOnly);
        bool holdsBack = Enumerable.Range(0, check.Objects.Count).Any(asked.HoldsBack);

        // Objects that fit the master poorly are left to FitSummary, and those that were asked to be rough are no news.
        ObjectQuality[] Watched(IReadOnlyList<ObjectQuality> objects, QualityTarget target) => [.. objects.Where(
            (_, index) => !(report.Stems[index].MatchDb < PoorDb || target.DbOf(index) < PoorDb + AimDb))];
        return
        [
            .. holdsBack ? OfHoldingBack(check.Objects, asked) : OfShortfall(check.Objects, asked, room),
            .. OfRoughness(Watched(check.Objects, asked), holdsBack ? Trouble.Other : room),
            .. OfRoughness(Watched(check.SidecarObjects, default), OfRoom(isMarked: false), " from the sidecar"),
            .. options.CeilingDbtp is null ? OfPeak(report, check) : [],
        ];
    }

    private static IEnumerable<Remark> OfRoughness(ObjectQuality[] objects, Trouble coding, string from = "")
    {
        ObjectQuality[] poor = [.. objects.Where(one => one.QualityDb < PoorDb)];
        if (Listed(poor, one => $"{one.QualityDb:0} dB") is { } rough)
        {
            yield return About(
                poor, $"{rough} will be rough{from}: under {PoorDb} dB, a solo is likely to sound poor.",
                objects.Any(one => one.CodingDb < PoorDb + AimDb) ? coding : Trouble.Other);
        }
        ObjectQuality[] uneven = [.. objects.Where(one => one is { QualityDb: >= PoorDb, WorstDb: < PoorSecondDb })];
        if (Listed(uneven, WorstSecond) is { } moments)
            yield return About(uneven, $"{moments} will be rough for a moment{from}. Listen to a solo there.");
    }

    private static IEnumerable<Remark> OfShortfall(
        IReadOnlyList<ObjectQuality> objects, QualityTarget asked, Trouble room)
    {
        ObjectQuality[] under = [.. objects.Where((one, index) => one.CodingDb < asked.DbOf(index) - AimDb)];
        if (Listed(under, Coding) is { } list)
            yield return About(under, $"there is no room for the quality that was asked of {list}.", room);
    }

    private static IEnumerable<Remark> OfHoldingBack(IReadOnlyList<ObjectQuality> objects, QualityTarget asked)
    {
        if (Listed(objects.Where((_, index) => !asked.HoldsBack(index)), Coding) is not { } others)
            yield break;
        yield return new Remark(
            $"holding back {Listed(objects.Where((_, index) => asked.HoldsBack(index)), Coding)} costs the other " +
            $"objects too, since the mix less those would give it away. They are left at: {others}.");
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

    private static Remark About(ObjectQuality[] objects, string text, Trouble trouble = Trouble.Other) =>
        new(text, trouble) { Objects = [.. objects.Select(one => one.Name)] };

    private static string Coding(ObjectQuality one) => one.CodingDb is { } db ? $"{db:0} dB" : "silent";

    private static string WorstSecond(ObjectQuality one) =>
        $"{one.WorstDb:0} dB at {Timecode.OfSeconds(one.WorstAtSeconds ?? 0)}";

    private static string? Listed(IEnumerable<ObjectQuality> objects, Func<ObjectQuality, string> figure) =>
        string.Join(", ", objects.Select(one => $"{one.Name} ({figure(one)})")) is { Length: > 0 } list ? list : null;
}

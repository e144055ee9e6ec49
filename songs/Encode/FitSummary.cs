using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs.Align;
using Ussr.Songs.Check;

namespace Ussr.Songs.Encode;

/// <summary>Says in words how the stems were fitted to the master, and what still does not fit.</summary>
internal sealed class FitSummary(SongPlan song, IReadOnlyList<StemFit> fits, double restToMixDb)
{
    /// <summary>Smaller corrections than these are not worth a word.</summary>
    private const double LeastGainDb = 0.3, LeastPan = 0.05;

    private const double PoorMatchDb = CheckWarnings.PoorDb;

    /// <summary>A Rest over this is a part of the song.</summary>
    private const double LargeRestDb = -20;

    /// <summary>Past this, coding is all that a listener meets.</summary>
    private const double ExactMatchDb = 60;

    private IReadOnlyList<string> Names => song.Stems.Names;

    private int[] Matched => [.. Enumerable.Range(0, song.StemCount).Where(stem => MatchDb(stem) is not null)];

    /// <summary>Whether more was done than to find one offset, so that a poor fit may be of our own making.</summary>
    private bool IsRearranged => Edits().Any() || song.Plans.Any(plan => plan.LateSamples != 0);

    /// <summary>Null for a stem that is not in the master.</summary>
    public double? MatchDb(int stem) =>
        IsLeftOut(stem) || double.IsNaN(fits[stem].MatchDb) ? null : fits[stem].MatchDb;

    public MasterReport Report() => new()
    {
        Offset = Offset(),
        Edits = [.. Edits()],
        Corrections = [.. Names.Select((name, stem) => (Name: name, Words: CorrectionsOf(stem)))
            .Where(line => line.Words.Length > 0).Select(line => $"{line.Name}: {line.Words}")],
        Match = Match(),
        Warnings = [.. Warnings()],
    };

    public string CorrectionsOf(int stem) => string.Join(", ", Corrections(stem));

    private string Offset()
    {
        long later = song.Map.OffsetSamples - UsualLate();
        if (later == 0)
            return Edits().Any() ? "starts with the stems" : "in line with the stems";
        string way = later > 0 ? "later" : "earlier";
        return $"{Samples(Math.Abs(later))} {way} than the stems, which were moved to match";
    }

    /// <summary>How the master was stretched and cut against the stems.</summary>
    private IEnumerable<string> Edits()
    {
        TimeMap map = song.Map;
        if (map.Step != 1)
        {
            double longer = 1 / map.Step - 1, size = Math.Abs(longer);
            yield return $"runs {(size < 2e-3 ? $"{1e6 * size:0.#} parts in a million" : $"{100 * size:0.##}%")} " +
                $"{(longer > 0 ? "slower" : "faster")} than the stems, which were resampled to match";
        }
        for (int index = 1; index < map.Stretches.Count; index++)
        {
            long at = map.Stretches[index].Start;
            yield return $"is cut at {Time(at)}, from {Time(map.InStems(index - 1, at))} of the stems to " +
                $"{Time(map.InStems(index, at))}; they were cut to match";
        }
    }

    private IEnumerable<string> Corrections(int stem)
    {
        (StemPlan plan, StemFit fit) = (song.Plans[stem], fits[stem]);
        if (IsLeftOut(stem))
        {
            yield return plan.Repeats is { } parts
                ? $"left out, since it repeats {string.Join(" + ", parts.Select(part => Names[part]))}"
                : "left out, since it is not in the master";
            yield break;
        }
        if (Math.Abs(fit.GainDb) >= LeastGainDb)
            yield return $"turned {(fit.GainDb > 0 ? "up" : "down")} {Math.Abs(fit.GainDb):0.0} dB";
        if (Math.Abs(fit.Pan - fit.OwnPan) >= LeastPan)
            yield return $"panned from {Place(fit.OwnPan)} to {Place(fit.Pan)}";
        if (fit.IsInverted)
            yield return "polarity inverted";
        if (!double.IsNaN(fit.MatchDb) && Late(stem) - UsualLate() is not 0 and long late)
            yield return $"moved {Samples(Math.Abs(late))} {(late > 0 ? "earlier" : "later")}";
        if (plan.Offset != default)
            yield return "DC offset removed";
    }

    private string Match()
    {
        double Estimate(int stem) => Math.Min(fits[stem].MatchDb, ExactMatchDb);
        if (Matched.Length == 0)
            return "none: no stem is in the master";
        int worst = Matched.MinBy(Estimate);
        return Estimate(worst) == ExactMatchDb
            ? restToMixDb > LargeRestDb ? "exact, unless Rest hides what mastering did" : "exact"
            : $"about {Matched.Average(Estimate):0} dB before coding, " +
                $"and {Estimate(worst):0} dB at worst ({Names[worst]})";
    }

    private IEnumerable<Remark> Warnings()
    {
        if (song.RivalOffsetSamples is { } rival)
        {
            yield return new Remark(
                "the music repeats, and the master fits the stems as well in more than one place. Some objects may " +
                "be from the wrong bar.",
                Trouble.RivalOffset)
            {
                Values = [$"{song.Map.OffsetSamples}", $"{rival}"],
            };
        }
        Remark[] misfits = [.. Misfits()];
        foreach (Remark misfit in misfits)
            yield return misfit;
        if (misfits.Length > 0 && song.RivalOffsetSamples is null && IsRearranged)
            yield return new Remark("the stems may instead have been lined up wrongly.", Trouble.Alignment);
    }

    private static string Place(double pan) =>
        Math.Abs(pan) < 0.005 ? "the centre" : $"{Math.Abs(100 * pan):0} {(pan < 0 ? "left" : "right")}";

    private bool IsLeftOut(int stem) => song.Plans[stem].Repeats is not null || IsMissing(stem);

    /// <summary>A fit tells of the song's end. A stem that was found in the master before that has an object.</summary>
    private bool IsMissing(int stem) => fits[stem].IsMissing
        && (!song.Plans[stem].IsFound || double.IsNaN(fits[stem].MatchDb));

    /// <summary>What does not fit. The stems are named as the cause only where their place is not in doubt.</summary>
    private IEnumerable<Remark> Misfits()
    {
        Remark Misfit(string finding, string cause, params string[] objects) =>
            new(song.RivalOffsetSamples is null ? $"{finding} {cause}" : finding) { Objects = objects };
        foreach (int stem in Enumerable.Range(0, song.StemCount)
            .Where(stem => IsMissing(stem) && song.Plans[stem].Repeats is null))
        {
            yield return Misfit(
                $"{Names[stem]} was not found in the master, so its object is silent.",
                "It may be a guide track, or another take than the one that was mixed.", Names[stem]);
        }
        if (restToMixDb > LargeRestDb)
        {
            yield return Misfit(
                "much of the master is in no stem, and listeners get it as one object, Rest.",
                "Split the mix and play rest.wav: a track or an effect return is probably missing, or a stem lacks " +
                "its automation.");
        }
        string[] poor = [.. Matched.Where(stem => fits[stem].MatchDb < PoorMatchDb).Select(stem => Names[stem])];
        if (poor.Length > 0)
        {
            yield return Misfit(
                $"{string.Join(", ", poor)} will be rough: the fit to the master is under {PoorMatchDb} dB.",
                "Export the stems with their effects and automation, from the project that made this master.", poor);
        }
    }

    private long Late(int stem) => song.Plans[stem].LateSamples - fits[stem].LeadSamples;

    /// <summary>What most stems were moved by is told as the master's offset.</summary>
    private long UsualLate() => Matched.Select(Late).GroupBy(late => late)
        .OrderByDescending(group => group.Count()).ThenBy(group => Math.Abs(group.Key - song.Map.OffsetSamples))
        .Select(group => group.Key).FirstOrDefault();

    private string Samples(long count) =>
        $"{count} sample{(count == 1 ? "" : "s")} ({1000.0 * count / song.SampleRate:0.0} ms)";

    private string Time(double sample) =>
        (sample < 0 ? "-" : "") + Timecode.Of((long)Math.Round(Math.Abs(sample)), song.SampleRate);
}

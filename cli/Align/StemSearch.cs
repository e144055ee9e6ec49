namespace Ussr.Cli.Align;

/// <summary>Finds the place with the best score for each stem on its own, under a map that stays as it is.</summary>
internal sealed class StemSearch(Judge judge, Correlator correlator)
{
    private const int Probes = 4;

    /// <summary>About five minutes.</summary>
    private const long Reach = 400L * Probe.Length;

    /// <summary>A piece of a stem is missed under this share of the stem's likeness.</summary>
    private const double MissedLikeness = 0.2;

    /// <summary>Other instruments cover up to this share of a stem that is in its place.</summary>
    private const double CoveredShare = 0.1;

    private readonly bool _lengthsDiffer = judge.Stems.DistinctBy(stem => stem.End).Count() > 1;

    public Alignment Run(Alignment current) =>
        current with { Stems = [.. current.Stems.Select((_, stem) => Best(current, stem))] };

    private Placing Best(Alignment current, int stem)
    {
        Placing placing = current.Stems[stem];
        if (!IsInDoubt(judge.Stems[stem], current.Map.Shifted(placing.LateSamples), placing))
            return placing;
        Placing best = correlator.Search(ProbesOf(judge.Stems[stem], current.Map), judge.Master, Reach)
            .Select(find => judge.Place(stem, current.Map, -find.Shift)).DefaultIfEmpty().MaxBy(each => each.Score);
        bool isBetter = best.IsFound && best.Score * (1 - Alignment.Noise) > placing.Score;
        return isBetter && !(placing.IsFound && IsEcho(current, stem, best)) ? best : placing;
    }

    /// <summary>A stem that is heard wherever it plays cannot do better, and is spared the search.</summary>
    private bool IsInDoubt(Trace trace, TimeMap map, Placing placing)
    {
        // A loop that lost its leading silence may be out by less than a piece, at each end of the song.
        if (!placing.IsFound || (_lengthsDiffer && Probe.Sounds(Probe.Of(trace, 0).Energy)))
            return true;
        double least = MissedLikeness * placing.Likeness, sign = Math.Sign(placing.Product);
        double heard = judge.AgainstMaster(trace, map)
            .Where(piece => sign * piece.Product > least * piece.SecondEnergy).Sum(piece => piece.SecondEnergy);
        return heard < (1 - CoveredShare) * trace.Energy;
    }

    /// <summary>A delay's return is most like the master where it would lie on the stem that it echoes.</summary>
    private bool IsEcho(Alignment current, int stem, Placing moved) =>
        current.Stems.Index().Any(other => other.Index != stem && moved.Likeness < Comparison.Total(judge.Compare(
            judge.Stems[stem], current.Map.Shifted(moved.LateSamples),
            judge.Stems[other.Index], current.Map.Shifted(other.Item.LateSamples))).Likeness);

    /// <summary>Pieces of a stem, where in the master a map puts them.</summary>
    private static Probe[] ProbesOf(Trace stem, TimeMap map) =>
    [
        .. Probe.Spread(stem, Probes).Select(start => (Start: start, There: map.InMaster(start + Probe.Length / 2)))
            .Where(piece => piece.There is not null)
            .Select(piece => Probe.Of(stem, piece.Start) with { Position = (long)piece.There! - Probe.Length / 2 }),
    ];
}

using static Ussr.Songs.Align.StemSearch;

namespace Ussr.Songs.Align;

/// <summary>
/// Lines stems up with a master that runs at their speed. It improves the map and the single stems' places in turn,
/// for as long as the score rises.
/// </summary>
internal sealed class Arranger(Judge judge, Trace sum, Correlator correlator)
{
    private const int MostRounds = 4;

    /// <summary>A crossover's phase can pass for a delay of this much in the treble.</summary>
    private const int TreblePhaseSamples = 8;

    /// <summary>A likeness that the bass alone does not give.</summary>
    private const double TrebleLikeness = 0.25;

    /// <summary>Two pieces of a stem that are less alike than this are other music.</summary>
    private const double SameLikeness = 0.5;

    private readonly OriginSearch _origins = new(judge, correlator);
    private readonly StemSearch _stems = new(judge, sum, correlator);

    /// <summary>Places the single stems under a map that the user gave.</summary>
    public Alignment Under(TimeMap map) => WithoutPhase(_stems.Run(judge.Measure(map)));

    /// <summary>Improves on a first guess. The anchors give other origins that are worth a try.</summary>
    public Alignment Run(Alignment start, Anchor[] anchors)
    {
        _origins.Add(anchors.Select(anchor => anchor.Origin()).OrderBy(Math.Abs).Take(Correlator.MostFinds));
        Alignment best = Settle(start);

        // Stems that are out of line can pass for cuts, and the other way round, so each gets the first try.
        if (best.Cuts > 0 && Settle(MoveStems(start)) is var moved && moved.Score > best.Score)
            best = moved;
        return WithoutPhase(best);
    }

    /// <summary>Steps that may be no more than a chain's phase are left to the matcher.</summary>
    private static Alignment WithoutPhase(Alignment alignment) => alignment with
    {
        Stems = [.. alignment.Stems.Select(stem =>
            Math.Abs(stem.LateSamples) > (stem.Likeness > TrebleLikeness ? TreblePhaseSamples : PhaseSamples)
                ? stem
                : stem with { LateSamples = 0 })],
    };

    private Alignment Settle(Alignment current)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Alignment cut = Cut(current);
            if (round > 0 && cut.IsSame(current))
                return cut;
            _stems.IsThorough |= cut.Cuts > 0;
            Alignment next = MoveStems(cut);
            if (next.IsSame(current))
                return next;
            current = next;
        }
        return current;
    }

    private Alignment Cut(Alignment current)
    {
        using var search = new CutSearch(judge, current);
        _origins.Add(current.Map.Stretches.Select(stretch => stretch.Origin));
        _origins.SearchGaps(search.Blend, current.Map);
        (TimeMap map, long[] ties) = search.Run(_origins.Origins);
        if (map.Stretches.Count > 1 && _origins.Widen(search.Blend, map))
            (map, ties) = search.Run(_origins.Origins);
        Alignment best = map.Stretches.SequenceEqual(current.Map.Stretches) ? current : judge.Measure(map, current);
        best = best.Score > current.Score ? best : current;
        return best with { RivalOffsetSamples = best.Cuts == 0 ? Rival(best, ties) : null };
    }

    /// <summary>The nearest of some equally good offsets at which a stem would play something else.</summary>
    private long? Rival(Alignment best, long[] ties)
    {
        bool Differs(long offset) => judge.Stems.Zip(best.Stems, (stem, placing) => judge.Compare(
                stem, best.Map.Shifted(placing.LateSamples), stem, TimeMap.Offset(offset - placing.LateSamples)))
            .SelectMany(pieces => pieces).Any(piece => piece.Likeness < SameLikeness
                && Probe.Sounds(Math.Max(piece.FirstEnergy, piece.SecondEnergy), Judge.PieceSamples));
        return ties.Select(origin => -origin)
            .Where(offset => Math.Abs(offset - best.Map.OffsetSamples) > PhaseSamples).OrderBy(Math.Abs)
            .Where(Differs).Cast<long?>().FirstOrDefault();
    }

    /// <summary>
    /// Moves single stems, and then the map to go with most of them, so that those too faint to be placed go too.
    /// Files of one length were probably exported together, and the longest have lost the least, so they lead.
    /// </summary>
    private Alignment MoveStems(Alignment current)
    {
        Alignment moved = _stems.Run(current);
        (Placing Placing, Trace Trace)[] sure = [.. moved.Stems.Zip(judge.Stems).Where(stem => stem.First.IsSure)];
        long usual = sure.OrderByDescending(stem => judge.Stems.Count(other => other.End == stem.Trace.End) > 1)
            .ThenByDescending(stem => stem.Trace.End)
            .ThenByDescending(stem =>
                sure.Count(other => Math.Abs(other.Placing.LateSamples - stem.Placing.LateSamples) <= PhaseSamples))
            .ThenBy(stem => Math.Abs(moved.Map.OffsetSamples - stem.Placing.LateSamples) / (2 * PhaseSamples))
            .ThenByDescending(stem => stem.Placing.Likeness)
            .Select(stem => stem.Placing.LateSamples).FirstOrDefault();
        return Math.Abs(usual) <= PhaseSamples ? moved : _stems.Run(new Alignment(
            moved.Map.Shifted(usual),
            [.. moved.Stems.Select(stem => stem with { LateSamples = stem.LateSamples - usual })], moved.MasterLength));
    }
}

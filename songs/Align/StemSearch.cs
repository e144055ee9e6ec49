namespace Ussr.Songs.Align;

/// <summary>Finds the place with the best score for each stem on its own, under a map that stays as it is.</summary>
internal sealed class StemSearch(Judge judge, Trace sum, Correlator correlator)
{
    /// <summary>A crossover's phase can pass for a delay of this much in the bass.</summary>
    public const int PhaseSamples = 400;

    private const int Probes = 4;

    /// <summary>About five minutes.</summary>
    private const long Reach = 400L * Probe.Length;

    /// <summary>A piece of a stem is missed under this share of the stem's likeness.</summary>
    private const double MissedLikeness = 0.2;

    /// <summary>Other instruments cover up to this share of a stem that is in its place.</summary>
    private const double CoveredShare = 0.1;

    /// <summary>A faint stem moves only to a place that is so many times liker than any other.</summary>
    private const double Advantage = 2;

    private readonly Judge _control = new(sum, judge.Stems);
    private readonly bool _lengthsDiffer = judge.Stems.DistinctBy(stem => stem.End).Count() > 1;

    /// <summary>The longest stem, which is the least likely to have lost anything.</summary>
    private readonly int _longest = judge.Stems.Index().MaxBy(stem => stem.Item.End).Index;

    /// <summary>
    /// Whether even stems that fit are set to the nearest sample. Where a bar is no whole number of samples, a stem
    /// that the chain's phase has shifted would otherwise fit a wrong bar better, and call for a cut.
    /// </summary>
    public bool IsThorough { get; set; }

    /// <summary>Starts afresh from the stems as they came, so that nothing lasts that a worse map led to.</summary>
    public Alignment Run(Alignment current)
    {
        Placing[] stems = [.. current.Stems];
        foreach ((int stem, _) in current.Stems.Index().OrderBy(each => (each.Index != _longest, -each.Item.Likeness)))
            stems[stem] = Best(stem, current.Map, stems);
        return current with { Stems = stems };
    }

    /// <summary>Tries a stem where it came, then where it would end with the others, and then everywhere.</summary>
    private Placing Best(int stem, TimeMap map, Placing[] stems)
    {
        Trace trace = judge.Stems[stem];
        Placing placing = stems[stem].LateSamples == 0 ? stems[stem] : judge.Place(stem, map, lateSamples: 0);
        bool isSuspect = Math.Abs(stems[stem].LateSamples) > PhaseSamples || HasSuspectLength(stem, placing);
        bool Fits() => !isSuspect && IsHeardThroughout(trace, map, placing);
        if (!IsShort(stem) && !IsThorough && Fits())
            return placing;

        long[] starts = Probe.Spread(trace, Probes);
        Placing[] Around(long late, long reach) => [.. correlator
            .Search(ProbesOf(trace, starts, map.Shifted(late)), judge.Master, reach)
            .Select(find => judge.Place(stem, map, late - find.Shift)).OrderByDescending(each => each.Score)];
        placing = Around(0, PhaseSamples).Prepend(placing).MaxBy(each => each.Score);

        // The ending is a single guess, so it needs less proof, and none if it has held for another stem.
        // To overturn it then takes more.
        double sureLikeness = Placing.LoopChance;
        if (IsShort(stem) && Around(Ending(stem, stems), PhaseSamples) is [var ending, ..]
            && (ending.IsFound || AnyIsTrimmed(stems)) && IsBetter(stem, ending, placing))
        {
            placing = ending.IsSure ? ending : ending with { LateSamples = Ending(stem, stems) };
            sureLikeness *= Advantage;
        }
        if (Fits() || Around(0, Reach) is not [var best, .. var rest])
            return placing;
        bool standsOut = best.IsFound && rest.Append(placing).All(other => best.Likeness > Advantage * other.Likeness);
        return (standsOut || best.Likeness > sureLikeness) && IsBetter(stem, best, placing) ? best : placing;
    }

    private bool IsShort(int stem) => judge.Stems[stem].End < judge.Stems[_longest].End;

    /// <summary>How late a stem is if it lacks only its leading silence.</summary>
    private long Ending(int stem, Placing[] stems) => judge.Stems[stem].End - judge.Stems[_longest].End
        + (Math.Abs(stems[_longest].LateSamples) > PhaseSamples ? stems[_longest].LateSamples : 0);

    private bool AnyIsTrimmed(Placing[] stems) => Enumerable.Range(0, stems.Length).Any(stem =>
        IsShort(stem) && stems[stem].IsSure && Math.Abs(stems[stem].LateSamples - Ending(stem, stems)) <= PhaseSamples);

    /// <summary>
    /// A loop that is out by a few bars is heard nearly throughout. But its file is then short and starts with sound,
    /// or has sound that is outside the master.
    /// </summary>
    private bool HasSuspectLength(int stem, Placing placing) =>
        (IsShort(stem) && Probe.Sounds(Probe.Of(judge.Stems[stem], 0).Energy))
        || (_lengthsDiffer && placing.WholeEnergy - placing.UsedEnergy > Probe.Length / 4);

    /// <summary>
    /// A stem can be liker at a wrong place, as a delay's return is on the vocal that it echoes. The same step then
    /// gains as much against the stems' own sum, in which the stem is certainly in its place.
    /// </summary>
    private bool IsBetter(int stem, Placing moved, Placing placing)
    {
        const double Margin = 1.5;
        double InSum(long late) => Math.Abs(_control.Place(stem, TimeMap.Offset(0), late).Product);

        // Under an excerpt a loop has bars to spare, and some score this much more than others.
        const double BarNoise = 0.1;
        double spare = 1 - Math.Min(moved.UsedEnergy / moved.WholeEnergy, 1);
        return moved.Score * (1 - Alignment.MovePrice - BarNoise * spare) > placing.Score
            && Math.Abs(moved.Product) - Math.Abs(placing.Product)
                > Margin * (InSum(moved.LateSamples - placing.LateSamples) - InSum(0));
    }

    /// <summary>Such a stem cannot do much better, and is spared the search.</summary>
    private bool IsHeardThroughout(Trace trace, TimeMap map, Placing placing)
    {
        double least = MissedLikeness * placing.Likeness, sign = Math.Sign(placing.Product);
        double heard = judge.AgainstMaster(trace, map.Shifted(placing.LateSamples))
            .Where(piece => sign * piece.Product > least * piece.SecondEnergy).Sum(piece => piece.SecondEnergy);
        return !Probe.Sounds(placing.UsedEnergy)
            || (placing.IsFound && heard > (1 - CoveredShare) * placing.UsedEnergy);
    }

    /// <summary>Pieces of a stem, where in the master a map puts them.</summary>
    private static Probe[] ProbesOf(Trace stem, long[] starts, TimeMap map) =>
    [
        .. starts.Select(start => (Start: start, There: map.InMaster(start + Probe.Length / 2)))
            .Where(piece => piece.There is not null)
            .Select(piece => Probe.Of(stem, piece.Start) with { Position = (long)piece.There! - Probe.Length / 2 }),
    ];
}

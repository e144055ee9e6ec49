namespace Ussr.Songs.Align;

/// <summary>Proposes the speed at which a master runs against its stems.</summary>
internal sealed class SpeedSearch(SongSketch sketch, Correlator correlator)
{
    /// <summary>A clock's drift, and the speeds of video pull-down, a mislabelled rate, PAL and a semitone.</summary>
    private static readonly double[] Speeds =
        [1.00025, 1.0005, 1.00075, 1.001, 48 / 44.1, 25 / 24.0, Math.Pow(2, 1 / 12.0)];

    /// <summary>Tries the usual speeds for an anchor that is much liker than one at the stems' own.</summary>
    public (Anchor Anchor, double Step) Guess(Anchor anchor)
    {
        const double MuchLiker = 1.3;
        var search = new AnchorSearch(sketch.Master, sketch.Sum, correlator);
        double byLength = (double)sketch.Sum.End / sketch.Master.End, best = 1;
        IEnumerable<double> steps = Speeds.SelectMany(speed => new[] { speed, 1 / speed });
        foreach (double step in byLength is > 0.8 and < 1.25 and not 1 ? steps.Prepend(byLength) : steps)
        {
            if (anchor.IsClear)
                break;
            Anchor found = search.Find(step).FirstOrDefault();
            if (found.Likeness > Math.Max(MuchLiker * anchor.Likeness, Correlator.Chance(1)))
                (anchor, best) = (found, step);
        }
        return (anchor, best);
    }

    /// <summary>Follows the master outward from an anchor, ever further, for the map that keeps it in line.</summary>
    public TimeMap Follow(Anchor anchor, double firstStep)
    {
        double centre = anchor.InMaster, there = anchor.InStems, step = firstStep;
        long start = (long)centre - Probe.Length / 2;
        var line = new LineFit();
        for (long away = 0; away < sketch.Master.End; away += Probe.Length * (1 + away / (4 * Probe.Length)))
        {
            foreach (long distance in new[] { -away, away }.Distinct()
                .Where(distance => start + distance > -Probe.Length && start + distance < sketch.Master.End))
            {
                (double lag, double likeness) =
                    Correlator.Peak(correlator.Curve(sketch, start + distance, there - step * centre, step));

                // Once a few points agree, one that is off is past a cut, or is a stem that is out of line.
                if (likeness <= anchor.Likeness / 3 || (line.Count > 3 && Math.Abs(lag) > 3))
                    continue;
                line.Add(distance, there + step * distance + lag);
                step = line.Count > 1 ? line.Slope : step;
                there = line.At(0, step);
            }
        }
        step = line.IsSurely(notSlope: 1) || firstStep != 1 ? step : 1;
        return new TimeMap([new Stretch(0, there - step * centre)], step);
    }
}

namespace Ussr.Songs.Align;

/// <summary>
/// Lines a song's stems up with its master. The <see cref="Correlator"/> proposes every lag, and
/// <see cref="Alignment.Score"/> chooses among them, by the fit of each stem over the whole song.
/// </summary>
internal sealed class Aligner(SongSketch sketch)
{
    /// <summary>A chain's phase can pass for a drift of this much over a song.</summary>
    private const int LeastDriftSamples = 2;

    private readonly Correlator _correlator = new();

    /// <summary>Places only the single stems, since the user gave the master's offset.</summary>
    public Alignment AtOffset(long samples) => ArrangerFor(sketch.Master).Under(TimeMap.Offset(samples));

    /// <returns>Null if the stems are nowhere in the master.</returns>
    public Alignment? Find()
    {
        var speeds = new SpeedSearch(sketch, _correlator);
        (Alignment start, Anchor[] anchors) = Start(sketch.Master);
        Anchor anchor = anchors.FirstOrDefault();
        (anchor, double step) = start.StemsFound > 0 ? (anchor, 1) : speeds.Guess(anchor);
        Alignment? best = AtOtherSpeed(speeds.Follow(anchor, step), start);
        if (best is not { Cuts: 0 } || best.Score <= start.Score)
        {
            Alignment plain = ArrangerFor(sketch.Master).Run(start, anchors);
            best = best?.Score > plain.Score ? best : plain;
        }
        return best.StemsFound > 0 || anchor.IsSure ? best : null;
    }

    private Arranger ArrangerFor(Trace master) => new(new Judge(master, sketch.Stems), sketch.Sum, _correlator);

    /// <summary>A first guess with no cuts, and the anchors that it came from.</summary>
    private (Alignment Start, Anchor[] Anchors) Start(Trace master)
    {
        var search = new AnchorSearch(master, sketch.Sum, _correlator);
        var judge = new Judge(master, sketch.Stems);
        Anchor[] anchors = search.Find(step: 1);
        Anchor likest = anchors.FirstOrDefault();
        Anchor[] guesses = likest.IsClear ? [likest] : [default, likest, .. search.FindFaint()];
        return (
            guesses.Select(guess => judge.Measure(TimeMap.Offset(-(long)guess.Origin()))).MaxBy(each => each.Score)!,
            anchors);
    }

    /// <returns>Null if the speed turns out to be the stems' own.</returns>
    private Alignment? AtOtherSpeed(TimeMap line, Alignment plain)
    {
        // A speed that is slightly off is made up for with cuts, which the refined speed does not need.
        Alignment? found = ArrangeAt(line, plain);
        found = found is { Cuts: > 0 } ? ArrangeAt(found.Map, plain) : found;
        return found is not null && Drifts(found.Map) ? found : null;
    }

    private bool Drifts(TimeMap map) => Math.Abs(map.Step - 1) * sketch.Master.End > LeastDriftSamples;

    /// <summary>Arranges the stems against the master as it would be at their speed, and on their samples.</summary>
    /// <returns>Null if that speed is no other, or its first guess is far worse than the plain one.</returns>
    private Alignment? ArrangeAt(TimeMap map, Alignment plain)
    {
        if (!Drifts(map))
            return null;
        double step = map.Step, origin = map.Stretches[map.IndexAt(sketch.Master.End / 2)].Origin;
        double fraction = origin - Math.Round(origin);
        using Trace master = sketch.Master.Another(0, (long)(step * sketch.Master.End), (first, piece) =>
            sketch.Master.Read((first - fraction) / step, 1 / step, piece));
        (Alignment start, Anchor[] anchors) = Start(master);
        if (start.Score < plain.Score / 2)
            return null;
        Alignment found = ArrangerFor(master).Run(start, anchors);
        Stretch Restored(Stretch stretch) => new((long)Math.Round(stretch.Start / step), stretch.Origin + fraction);
        return found with
        {
            Map = new MapRefiner(sketch, _correlator).Refine(new([.. found.Map.Stretches.Select(Restored)], step)),
            RivalOffsetSamples = (long?)(found.RivalOffsetSamples / step),
        };
    }
}

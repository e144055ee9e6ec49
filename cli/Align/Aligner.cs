namespace Ussr.Cli.Align;

/// <summary>
/// Lines a song's stems up with its master. The <see cref="Correlator"/> proposes every lag, and
/// <see cref="Alignment.Score"/> chooses among them, by the fit of each stem over the whole song.
/// </summary>
internal sealed class Aligner(SongSketch sketch)
{
    private readonly Correlator _correlator = new();

    /// <summary>Places only the single stems, since the user gave the master's offset.</summary>
    public Alignment AtOffset(long samples) =>
        new Arranger(new Judge(sketch.Master, sketch.Stems), _correlator).Under(TimeMap.Offset(samples));

    /// <returns>Null if the stems are nowhere in the master.</returns>
    public Alignment? Find()
    {
        var speeds = new SpeedSearch(sketch, _correlator);
        var refiner = new MapRefiner(sketch, _correlator);
        (Alignment best, Anchor anchor) = Arrange(sketch.Master);
        bool fitsUncut = best is { Cuts: 0, StemsFound: > 0 };
        (anchor, double step) = fitsUncut ? (anchor, 1) : speeds.Guess(anchor);
        if (speeds.Follow(anchor, step) is { Step: not 1 } line)
        {
            // A speed that is slightly off is made up for with cuts, which the refined speed does not need.
            Alignment resampled = ArrangeAt(refiner.Refine(ArrangeAt(line).Map));
            best = resampled.Score > best.Score ? resampled : best;
        }
        return best.StemsFound > 0 || anchor.IsSure ? best with { Map = refiner.Refine(best.Map) } : null;
    }

    private (Alignment Alignment, Anchor Anchor) Arrange(Trace master)
    {
        var search = new AnchorSearch(master, sketch.Sum, _correlator);
        Anchor[] anchors = search.Find(step: 1);
        Anchor likest = anchors.FirstOrDefault();
        IEnumerable<Anchor> starts = likest.IsClear ? [likest] : [likest, .. search.FindFaint(), default];
        Alignment alignment = new Arranger(new Judge(master, sketch.Stems), _correlator).Run(
            starts.Select(anchor => anchor.Origin()), anchors.Select(anchor => anchor.Origin()));
        return (alignment, likest);
    }

    /// <summary>Arranges the stems against the master as it would be at their speed, and on their samples.</summary>
    private Alignment ArrangeAt(TimeMap map)
    {
        double step = map.Step, origin = map.Stretches[map.IndexAt(sketch.Master.End / 2)].Origin;
        double fraction = origin - Math.Round(origin);
        using var master = Trace.Of(0, (long)(step * sketch.Master.End), (start, piece) =>
            sketch.Master.Read((start - fraction) / step, 1 / step, piece));
        Alignment found = Arrange(master).Alignment;
        Stretch Restored(Stretch stretch) => new((long)Math.Round(stretch.Start / step), stretch.Origin + fraction);
        return found with
        {
            Map = new TimeMap([.. found.Map.Stretches.Select(Restored)], step),
            RivalOffsetSamples = (long?)(found.RivalOffsetSamples / step),
        };
    }
}

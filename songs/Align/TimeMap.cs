namespace Ussr.Songs.Align;

/// <summary>A stretch of the master that runs without a cut.</summary>
/// <param name="Start">Its first sample in the master.</param>
/// <param name="Origin">Where in the stems the master would begin, if all of it were like this stretch.</param>
internal readonly record struct Stretch(long Start, double Origin);

/// <summary>Says where in the stems each sample of the master comes from.</summary>
/// <param name="Stretches">In order. The first starts at 0.</param>
/// <param name="Step">The stems' samples for each of the master's.</param>
internal sealed record TimeMap(IReadOnlyList<Stretch> Stretches, double Step = 1)
{
    /// <summary>The samples by which the master's start is later than the stems'.</summary>
    public long OffsetSamples => -(long)Math.Round(Stretches[0].Origin / Step);

    public static TimeMap Offset(long samples) => new([new Stretch(0, -samples)]);

    /// <summary>The same map, for stems that are all taken to begin so much later in their files.</summary>
    public TimeMap Shifted(double samples) =>
        this with { Stretches = [.. Stretches.Select(each => each with { Origin = each.Origin + samples })] };

    public long End(int index) => index + 1 < Stretches.Count ? Stretches[index + 1].Start : long.MaxValue;

    public int IndexAt(long masterSample)
    {
        int index = 0;
        while (End(index) <= masterSample)
            index++;
        return index;
    }

    public double InStems(int index, long masterSample) => Stretches[index].Origin + Step * masterSample;

    /// <summary>Where a sample of the stems is first heard in the master, unless it was cut out.</summary>
    public double? InMaster(double stemSample)
    {
        foreach ((int index, Stretch stretch) in Stretches.Index())
        {
            double sample = (stemSample - stretch.Origin) / Step;
            if ((index == 0 || sample >= stretch.Start) && sample < End(index))
                return sample;
        }
        return null;
    }
}

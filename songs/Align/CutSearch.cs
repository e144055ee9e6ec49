using System.Numerics.Tensors;

namespace Ussr.Songs.Align;

/// <summary>
/// Finds the map with the best score, for stems that stay as they are against each other. Each short block of the
/// master takes one of the origins, at a price for every change, so loops get no more cuts than they need.
/// </summary>
/// <remarks>
/// Near an alignment, its score changes as a sum over samples: so much for the master times a blend of the stems,
/// less so much for the blend's square. That sum is what Viterbi's search can maximise.
/// </remarks>
internal sealed class CutSearch : IDisposable
{
    private const int BlockSamples = 4096;

    /// <summary>Origins nearer than this are one, seen through a chain's phase.</summary>
    private const int SameSamples = 8;

    private readonly Judge _judge;
    private readonly Alignment _current;
    private readonly float _productWeight, _squareWeight;
    private readonly float[] _master = new float[Probe.Length], _stems = new float[Probe.Length];

    public CutSearch(Judge judge, Alignment current)
    {
        (_judge, _current) = (judge, current);
        _productWeight = (float)current.Weight;
        _squareWeight = (float)((Placing.Power - 1) * Placing.Relief * current.ScorePerSample);
        long[] late = [.. current.Stems.Select(stem => stem.LateSamples)];
        long end = judge.Stems.Zip(late).Max(each => each.First.End - each.Second);
        Blend = judge.Stems[0].Another(-late.Max(), end, (start, piece) =>
        {
            Array.Clear(piece);
            foreach ((int stem, Trace trace) in judge.Stems.Index())
            {
                trace.Read(start + late[stem], _stems);
                double share = current.Stems[stem].Weight / Math.Max(current.Weight, double.Epsilon);
                TensorPrimitives.MultiplyAdd<float>(_stems, (float)share, piece, piece);
            }
        });
    }

    /// <summary>The stems in their places, each by its likeness to the master and with its polarity there.</summary>
    public Trace Blend { get; }

    /// <returns>The best map, and the origins that would be about as good as the best if there were no cuts.</returns>
    public (TimeMap Map, long[] Ties) Run(IReadOnlyList<long> origins)
    {
        // Each origin keeps its best path, as a list from the last stretch back.
        Route[] routes = [.. origins.Select(origin => new Route(new Stretch(0, origin), null))];
        double[] scores = [.. origins.Select(origin => -_current.OffsetPrice(origin))];
        double[] uncut = new double[scores.Length];
        double price = _current.CutPrice;
        foreach ((long start, double[] gains) in Blocks(origins))
        {
            int leader = TensorPrimitives.IndexOfMax<double>(scores);
            double changed = scores[leader] - price;
            for (int index = 0; index < routes.Length; index++)
            {
                if (changed > scores[index] && Math.Abs(origins[index] - origins[leader]) >= SameSamples)
                {
                    routes[index] = new Route(new Stretch(start, origins[index]), routes[leader]);
                    scores[index] = changed;
                }
                scores[index] += gains[index];
                uncut[index] += gains[index];
            }
        }

        List<Stretch> stretches = [];
        int best = TensorPrimitives.IndexOfMax<double>(scores);
        for (Route? route = routes[best]; route is not null; route = route.Before)
            stretches.Insert(0, route.Last);
        for (int index = 1; index < stretches.Count; index++)
        {
            long end = index + 1 < stretches.Count ? stretches[index + 1].Start : _judge.Master.End;
            stretches[index] = stretches[index] with { Start = Locate(stretches[index - 1], stretches[index], end) };
        }
        double least = uncut.Max() - _current.Tie;
        return (new TimeMap(stretches), [.. origins.Where((_, index) => uncut[index] > least)]);
    }

    public void Dispose() => Blend.Dispose();

    /// <summary>What each block of the master adds to the score at each origin.</summary>
    private IEnumerable<(long Start, double[] Gains)> Blocks(IReadOnlyList<long> origins)
    {
        double[][] gains = [.. Enumerable.Range(0, Probe.Length / BlockSamples).Select(_ => new double[origins.Count])];
        for (long start = 0; start < _judge.Master.End; start += Probe.Length)
        {
            int count = (int)Math.Min(Probe.Length, _judge.Master.End - start);
            _judge.Master.Read(start, _master);
            foreach ((int index, long origin) in origins.Index())
            {
                Blend.Read(start + origin, _stems.AsSpan(0, count));
                for (int from = 0; from < count; from += BlockSamples)
                    gains[from / BlockSamples][index] = Gain(from..Math.Min(from + BlockSamples, count));
            }
            for (int from = 0; from < count; from += BlockSamples)
                yield return (start + from, gains[from / BlockSamples]);
        }
    }

    /// <summary>Finds a cut to the sample: where the first stretch stops gaining on the second.</summary>
    private long Locate(Stretch before, Stretch after, long end)
    {
        long first = Math.Max(after.Start - Probe.Length / 2, before.Start + 1), cut = after.Start;
        int count = (int)(Math.Min(after.Start + Probe.Length / 2, end) - first);
        float[] early = new float[count], late = _stems;
        _judge.Master.Read(first, _master);
        Blend.Read(first + (long)before.Origin, early);
        Blend.Read(first + (long)after.Origin, late);

        // Here a sound that the master lacks counts in full, as in least squares, since no cut can come of it.
        double squareWeight = Placing.Power / 2 * _current.ScorePerSample, lead = 0, most = double.NegativeInfinity;
        for (int n = 0; n < count; n++)
        {
            if (lead > most)
                (most, cut) = (lead, first + n);
            lead += (early[n] - late[n]) * (_productWeight * _master[n] - squareWeight * (early[n] + late[n]));
        }
        return cut;
    }

    private float Gain(Range range) =>
        _productWeight * TensorPrimitives.Dot<float>(_master.AsSpan(range), _stems.AsSpan(range))
        - _squareWeight * TensorPrimitives.SumOfSquares<float>(_stems.AsSpan(range));

    private sealed record Route(Stretch Last, Route? Before);
}

using System.Numerics.Tensors;

namespace Ussr.Songs.Align;

/// <summary>A piece of two traces held against each other: the sum of their products, and the energy of each.</summary>
internal readonly record struct Comparison(double Product, double FirstEnergy, double SecondEnergy)
{
    public double Likeness => Product == 0 ? 0 : Math.Abs(Product) / Math.Sqrt(FirstEnergy * SecondEnergy);

    public static Comparison Total(IEnumerable<Comparison> pieces) =>
        pieces.Aggregate(default(Comparison), (sum, piece) => new(
            sum.Product + piece.Product, sum.FirstEnergy + piece.FirstEnergy, sum.SecondEnergy + piece.SecondEnergy));
}

/// <summary>Measures how well stems fit a master that runs at their speed, over the whole song.</summary>
internal sealed class Judge(Trace master, Trace[] stems)
{
    public const int PieceSamples = Probe.Length / 2;

    private readonly float[] _first = new float[PieceSamples], _second = new float[PieceSamples];

    public Trace Master => master;

    public Trace[] Stems => stems;

    /// <summary>Judges a map, with the stems as late as in another alignment, or else as they came.</summary>
    public Alignment Measure(TimeMap map, Alignment? moved = null) =>
        new(map, [.. stems.Select((_, stem) => Place(stem, map, moved?.Stems[stem].LateSamples ?? 0))], master.End);

    public Placing Place(int stem, TimeMap map, long lateSamples)
    {
        Comparison total = Comparison.Total(AgainstMaster(stems[stem], map.Shifted(lateSamples)));
        return new Placing(lateSamples, total.Product, total.SecondEnergy, stems[stem].Energy);
    }

    /// <summary>Holds each piece of the master against what a map puts there of a trace.</summary>
    public IEnumerable<Comparison> AgainstMaster(Trace trace, TimeMap map) =>
        Compare(master, TimeMap.Offset(0), trace, map);

    /// <summary>Holds two traces against each other in each piece of the master, as their maps put them.</summary>
    public IEnumerable<Comparison> Compare(Trace first, TimeMap firstMap, Trace second, TimeMap secondMap)
    {
        for (long start = 0; start < master.End; start += PieceSamples)
            yield return CompareAt(start, first, firstMap, second, secondMap);
    }

    public Comparison CompareAt(long start, Trace first, TimeMap firstMap, Trace second, TimeMap secondMap)
    {
        ReadOnlySpan<float> one = Read(first, firstMap, start, _first), other = Read(second, secondMap, start, _second);
        return new Comparison(
            TensorPrimitives.Dot(one, other), TensorPrimitives.SumOfSquares(one), TensorPrimitives.SumOfSquares(other));
    }

    private Span<float> Read(Trace trace, TimeMap map, long start, Span<float> room)
    {
        Span<float> piece = room[..(int)Math.Min(room.Length, master.End - start)];
        for (int done = 0, count, index = map.IndexAt(start); done < piece.Length; done += count, index++)
        {
            count = (int)Math.Min(piece.Length - done, map.End(index) - start - done);
            trace.Read((long)map.InStems(index, start + done), piece.Slice(done, count));
        }
        return piece;
    }
}

using System.Numerics;
using System.Runtime.InteropServices;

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

    private readonly sbyte[] _first = new sbyte[PieceSamples], _second = new sbyte[PieceSamples];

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
        const double Unit = 1 / (Trace.Scale * Trace.Scale);
        ReadOnlySpan<Vector<sbyte>> one = Read(first, firstMap, start, _first);
        ReadOnlySpan<Vector<sbyte>> other = Read(second, secondMap, start, _second);
        Vector<int> product = default, firstEnergy = default, secondEnergy = default;
        for (int row = 0; row < one.Length; row++)
        {
            // Two products of bytes fit in a short, and a piece's sum of them in an int.
            Vector.Widen(one[row], out Vector<short> a, out Vector<short> b);
            Vector.Widen(other[row], out Vector<short> c, out Vector<short> d);
            product += Pairs(a * c + b * d);
            firstEnergy += Pairs(a * a + b * b);
            secondEnergy += Pairs(c * c + d * d);
        }
        return new Comparison(
            Vector.Sum(product) * Unit, Vector.Sum(firstEnergy) * Unit, Vector.Sum(secondEnergy) * Unit);
    }

    /// <summary>Adds each short to its neighbour.</summary>
    private static Vector<int> Pairs(Vector<short> values) =>
        (Vector.AsVectorInt32(values) << 16 >> 16) + (Vector.AsVectorInt32(values) >> 16);

    private Span<Vector<sbyte>> Read(Trace trace, TimeMap map, long start, Span<sbyte> room)
    {
        Span<sbyte> piece = room[..(int)Math.Min(room.Length, master.End - start)];
        room[piece.Length..].Clear();
        for (int done = 0, count, index = map.IndexAt(start); done < piece.Length; done += count, index++)
        {
            count = (int)Math.Min(piece.Length - done, map.End(index) - start - done);
            trace.Read((long)map.InStems(index, start + done), piece.Slice(done, count));
        }
        return MemoryMarshal.Cast<sbyte, Vector<sbyte>>(room);
    }
}

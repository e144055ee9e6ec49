using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Ussr.Dsp;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>
/// Finds stems that only repeat others: a copy, a drum bus beside its microphones, an instrumental, the whole mix. A
/// fit to the master cannot choose between such a stem and its parts, and the parts are what a remixer wants.
/// </summary>
internal sealed class RepeatSearch(int stemCount)
{
    /// <summary>The share of a stem that others must explain: all of it, or all but what a limiter changes.</summary>
    private const double Exact = 0.9999, Nearly = 0.9;

    /// <summary>
    /// What counts as a part in those two cases. One part alone is a second microphone, and no repeat.
    /// </summary>
    private const double LeastExactPart = 1e-4, LeastPart = 0.03;

    /// <summary>A stem that the fit turned down this far has lost its place to another.</summary>
    private const double DisplacedDb = -20;

    /// <summary>The products of every stem's left and right channels.</summary>
    private readonly Matrix<double> _products = Matrix<double>.Build.Dense(2 * stemCount, 2 * stemCount);

    public void Listen(Block block)
    {
        ReadOnlySpan<float> Channel(int index) =>
            index % 2 == 0 ? block.Buses.Left(index / 2) : block.Buses.Right(index / 2);
        for (int a = 0; a < 2 * stemCount; a++)
        {
            for (int b = 0; b <= a; b++)
                _products[b, a] = _products[a, b] += TensorPrimitives.Dot(Channel(a), Channel(b));
        }
    }

    /// <summary>Gives each stem that should be left out, with those that it repeats.</summary>
    public Dictionary<int, IReadOnlyList<int>> Find(IReadOnlyList<StemFit> fits)
    {
        Dictionary<int, IReadOnlyList<int>> found = [];
        List<int> kept = [.. Enumerable.Range(0, stemCount).Where(stem => Product(stem, stem) > 0)];
        while ((FindCopy(kept) ?? FindSum(kept)) is { } repeat)
        {
            found[repeat.Stem] = repeat.Parts;
            kept.Remove(repeat.Stem);
        }
        if (found.Count == 0 && FindDisplacer(kept, fits) is { } displacer)
            found[displacer.Stem] = displacer.Parts;
        return found;
    }

    private double Product(int a, int b) => _products[2 * a, 2 * b] + _products[2 * a + 1, 2 * b + 1];

    private double Likeness(int a, int b) => Product(a, b) * Product(a, b) / (Product(a, a) * Product(b, b));

    private Explanation? FindCopy(List<int> kept) => kept
        .SelectMany(stem => kept.Where(earlier => earlier < stem)
            .Select(earlier => new Explanation(stem, [earlier], Likeness(stem, earlier), Effort: 1)))
        .FirstOrDefault(copy => copy.Share > Exact);

    /// <summary>Each part of a sum is also the sum less the other parts, but only by much cancelling.</summary>
    private Explanation? FindSum(List<int> kept) => kept
        .Select(stem => Explain(stem, [.. kept.Where(other => other != stem)]))
        .Where(sum => sum is { Share: > Nearly, Parts.Length: > 1, Effort: < 1.5 })
        .MinBy(sum => sum.Effort);

    /// <summary>A mastered mix is too unlike its parts for that, but it shows by pushing them out of the fit.</summary>
    private Explanation? FindDisplacer(List<int> kept, IReadOnlyList<StemFit> fits)
    {
        double loudestDb =
            kept.Where(stem => !fits[stem].IsMissing).Select(stem => fits[stem].GainDb).DefaultIfEmpty().Max();
        int[] displaced = [.. kept.Where(stem => fits[stem].IsMissing || fits[stem].GainDb < loudestDb + DisplacedDb)];
        return displaced.Length < 2
            ? null
            : kept.Except(displaced).Select(stem => Explain(stem, displaced))
                .Where(sum => sum is { Share: > 0.02, Parts.Length: > 1 }).MaxBy(sum => sum.Share);
    }

    /// <summary>Fits a stem with others, each at any level and pan, by least squares.</summary>
    private Explanation Explain(int stem, int[] others)
    {
        if (others.Length == 0)
            return new Explanation(stem, [], 0, 0);
        int Channel(int index) => 2 * others[index / 2] + index % 2;
        int size = 2 * others.Length;

        // A little more on the diagonal settles mono stems, and others that depend on each other.
        Matrix<double> products = Matrix<double>.Build.Dense(size, size, (a, b) =>
            _products[Channel(a), Channel(b)] + (a == b ? 1e-6 * Product(others[a / 2], others[a / 2]) : 0));
        Matrix<double> moments =
            Matrix<double>.Build.Dense(size, 2, (a, side) => _products[Channel(a), 2 * stem + side]);
        Matrix<double> gains = products.Solve(moments);
        double energy = Product(stem, stem), share = gains.TransposeThisAndMultiply(moments).Trace() / energy;
        double[] parts = [.. others.Select((_, index) =>
        {
            Matrix<double> own = gains.SubMatrix(2 * index, 2, 0, 2);
            return own.TransposeThisAndMultiply(products.SubMatrix(2 * index, 2, 2 * index, 2) * own).Trace() / energy;
        })];
        double least = share > Exact ? LeastExactPart : LeastPart * Math.Min(share, 1);
        return new Explanation(stem, [.. others.Where((_, index) => parts[index] > least)], share, parts.Sum());
    }

    /// <param name="Stem">The stem.</param>
    /// <param name="Parts">The others that it is made of.</param>
    /// <param name="Share">How much of its energy they explain.</param>
    /// <param name="Effort">Their own energies in it, added up, against its energy. Over one, they cancel.</param>
    private sealed record Explanation(int Stem, int[] Parts, double Share, double Effort);
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// A symmetric matrix with a row and a column for each of the <see cref="Terms"/>. Work is done on a range of them.
/// Rows, and the vectors that go with them, are padded with zeros to whole SIMD vectors.
/// </summary>
internal sealed class TermMatrix
{
    public const int Stride = (Terms.Most + Width - 1) / Width * Width;

    private const int Width = SymmetricInverse.Width, RowVectors = Stride / Width;

    private readonly double[] _cells = new double[Stride * Stride];

    public ref double this[int row, int column] => ref _cells[row * Stride + column];

    public static double[] NewVector() => new double[Stride];

    public static double Dot(double[] a, double[] b)
    {
        ReadOnlySpan<Doubles> first = Vectors(a, 0, RowVectors), second = Vectors(b, 0, RowVectors);
        Doubles sum = default;
        for (int i = 0; i < RowVectors; i++)
            sum += first[i] * second[i];
        return Vector256.Sum(sum);
    }

    public void Clear() => Array.Clear(_cells);

    /// <summary>Makes a term independent of all the others, with this variance.</summary>
    public void Isolate(int term, double variance)
    {
        for (int other = 0; other < Stride; other++)
            this[term, other] = this[other, term] = 0;
        this[term, term] = variance;
    }

    public void CopyTo(TermMatrix other, TermRange terms) =>
        _cells.AsSpan((terms.First * Stride)..(terms.End * Stride)).CopyTo(other._cells.AsSpan(terms.First * Stride));

    public void Add(TermMatrix other, double weight, TermRange terms)
    {
        for (int row = terms.First; row < terms.End; row++)
            AddMultiple(other.Row(row, terms), weight, Row(row, terms));
    }

    /// <summary>Adds a multiple of a vector times its transpose.</summary>
    public void AddOuter(double[] vector, double weight, TermRange terms)
    {
        for (int row = terms.First; row < terms.End; row++)
            AddMultiple(Part(vector, 0, terms), weight * vector[row], Row(row, terms));
    }

    /// <summary>Multiplies each row and each column by its factor.</summary>
    public void Scale(double[] factors, TermRange terms)
    {
        ReadOnlySpan<Doubles> columns = Part(factors, 0, terms);
        for (int row = terms.First; row < terms.End; row++)
        {
            Span<Doubles> cells = Row(row, terms)[..columns.Length];
            Doubles factor = Vector256.Create(factors[row]);
            for (int i = 0; i < columns.Length; i++)
                cells[i] *= columns[i] * factor;
        }
    }

    /// <summary>Multiplies a vector, four rows at a time. Outside the range the product is nothing.</summary>
    public void Times(double[] vector, double[] product, TermRange terms)
    {
        Array.Clear(product);
        Span<Doubles> sums = Part(product, 0, terms);
        for (int row = terms.First; row < terms.End; row += Width)
            AddFour(sums, _cells, row * Stride + terms.First, vector.AsSpan(row, Width));
    }

    public void Invert(TermRange terms) => SymmetricInverse.Invert(_cells, Stride, terms.First, terms.End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Doubles> Vectors(double[] values, int start, int count) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<double, Doubles>(ref values.AsSpan(start, count * Width)[0]), count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Doubles> Part(double[] values, int start, TermRange terms) =>
        Vectors(values, start + terms.First, (terms.End - terms.First + Width - 1) / Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(ReadOnlySpan<Doubles> added, double weight, Span<Doubles> sums)
    {
        Doubles weights = Vector256.Create(weight);
        sums = sums[..added.Length];
        for (int i = 0; i < added.Length; i++)
            sums[i] = Vector256.MultiplyAddEstimate(added[i], weights, sums[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFour(Span<Doubles> sums, double[] cells, int start, ReadOnlySpan<double> weights)
    {
        int count = sums.Length;
        ReadOnlySpan<Doubles> a = Vectors(cells, start, count), b = Vectors(cells, start + Stride, count);
        ReadOnlySpan<Doubles> c = Vectors(cells, start + 2 * Stride, count);
        ReadOnlySpan<Doubles> d = Vectors(cells, start + 3 * Stride, count);
        Doubles wa = Vector256.Create(weights[0]), wb = Vector256.Create(weights[1]);
        Doubles wc = Vector256.Create(weights[2]), wd = Vector256.Create(weights[3]);
        for (int i = 0; i < count; i++)
            sums[i] += a[i] * wa + b[i] * wb + (c[i] * wc + d[i] * wd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Doubles> Row(int row, TermRange terms) => Part(_cells, row * Stride, terms);
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// A symmetric matrix with a row and a column for each of the <see cref="Terms"/>. Work is done on a range of them.
/// Rows, and the vectors that go with them, are padded with zeros to whole SIMD vectors.
/// </summary>
internal sealed class TermMatrix
{
    public const int Stride = (Terms.Most + Width - 1) / Width * Width;

    private const int Width = 4, RowVectors = Stride / Width;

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

    /// <summary>
    /// Inverts it in place, by sweeping each pivot in turn (Goodnight, 1979). It is positive definite, so any pivot
    /// will do. A sweep keeps it symmetric, so only the lower half is worked on.
    /// </summary>
    /// <param name="terms">The range.</param>
    /// <param name="column">Scratch space.</param>
    public void Invert(TermRange terms, double[] column)
    {
        double[] cells = _cells;
        Array.Clear(column);
        for (int pivot = terms.First; pivot < terms.End; pivot++)
        {
            for (int other = terms.First; other < pivot; other++)
                column[other] = cells[pivot * Stride + other];
            for (int other = pivot; other < terms.End; other++)
                column[other] = cells[other * Stride + pivot];
            double inverse = 1 / column[pivot];
            Sweep(column, inverse, terms);
            for (int other = terms.First; other < pivot; other++)
                cells[pivot * Stride + other] = column[other] * inverse;
            for (int other = pivot + 1; other < terms.End; other++)
                cells[other * Stride + pivot] = column[other] * inverse;
            cells[pivot * Stride + pivot] = -inverse;
        }
        for (int row = terms.First; row < terms.End; row++)
        {
            for (int other = terms.First; other <= row; other++)
                cells[other * Stride + row] = cells[row * Stride + other] = -cells[row * Stride + other];
        }
    }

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

    /// <summary>Takes the column's outer product from the lower half, in squares of four by four.</summary>
    private void Sweep(double[] column, double inverse, TermRange terms)
    {
        for (int row = terms.First, count = 1; row < terms.End; row += Width, count++)
        {
            int start = row * Stride + terms.First;
            ReadOnlySpan<Doubles> values = Vectors(column, terms.First, count);
            Span<Doubles> a = Vectors(_cells, start, count), b = Vectors(_cells, start + Stride, count);
            Span<Doubles> c = Vectors(_cells, start + 2 * Stride, count);
            Span<Doubles> d = Vectors(_cells, start + 3 * Stride, count);
            Doubles weights = values[count - 1] * -inverse;
            Doubles wa = Vector256.Create(weights[0]), wb = Vector256.Create(weights[1]);
            Doubles wc = Vector256.Create(weights[2]), wd = Vector256.Create(weights[3]);
            for (int i = 0; i < count; i++)
            {
                Doubles value = values[i];
                a[i] = Vector256.MultiplyAddEstimate(value, wa, a[i]);
                b[i] = Vector256.MultiplyAddEstimate(value, wb, b[i]);
                c[i] = Vector256.MultiplyAddEstimate(value, wc, c[i]);
                d[i] = Vector256.MultiplyAddEstimate(value, wd, d[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Doubles> Row(int row, TermRange terms) => Part(_cells, row * Stride, terms);
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Ussr.Dsp.Numerics;

/// <summary>
/// Inverts a positive definite matrix in place and without allocating, as the audio thread needs. It is Gauss-Jordan
/// elimination, in which any pivot will do. Four pivots are taken from the other rows at once, to spare the memory.
/// </summary>
internal static class SymmetricInverse
{
    public const int Width = 4;

    private const double LeastPivot = 1e-12;

    /// <summary>The stride for so many unknowns: rows are padded with zeros to whole SIMD vectors.</summary>
    public static int Padded(int size) => (size + Width - 1) / Width * Width;

    /// <param name="cells">The matrix, row by row. Its padding has rows as well as columns.</param>
    /// <param name="stride">The length of a row.</param>
    /// <param name="first">The first row and column that count.</param>
    /// <param name="end">The one after the last.</param>
    /// <returns>Whether it was positive definite.</returns>
    public static bool Invert(double[] cells, int stride, int first, int end)
    {
        var square = new Square(cells.AsSpan(first * stride + first), stride, end - first);
        bool isDefinite = true;
        for (int panel = 0; panel < square.Size; panel += Width)
        {
            isDefinite &= ReducePanel(square, panel);
            TakePanelFromOthers(square, panel);
        }

        // Rounding would otherwise drive the halves apart, in a matrix that is inverted again and again.
        for (int row = first + 1; row < end; row++)
        {
            for (int column = first; column < row; column++)
                cells[column * stride + row] = cells[row * stride + column];
        }
        return isDefinite;
    }

    private static bool ReducePanel(Square square, int panel)
    {
        bool isDefinite = true;
        for (int pivot = panel, end = Math.Min(panel + Width, square.Size); pivot < end; pivot++)
        {
            Span<Doubles> own = square.Row(pivot);
            double size = square.Replace(pivot, pivot, 1), inverse = 1 / size;
            isDefinite &= size > LeastPivot;
            foreach (ref Doubles values in own)
                values *= inverse;
            for (int row = panel; row < end; row++)
            {
                if (row == pivot)
                    continue;
                Doubles weight = Vector256.Create(-square.Replace(row, pivot, 0));
                Span<Doubles> other = square.Row(row)[..own.Length];
                for (int i = 0; i < own.Length; i++)
                    other[i] = Vector256.MultiplyAddEstimate(own[i], weight, other[i]);
            }
        }
        return isDefinite;
    }

    private static void TakePanelFromOthers(Square square, int panel)
    {
        Span<Doubles> a = square.Row(panel);
        Span<Doubles> b = square.Row(panel + 1)[..a.Length], c = square.Row(panel + 2)[..a.Length];
        Span<Doubles> d = square.Row(panel + 3)[..a.Length];
        for (int row = 0; row < square.Size; row++)
        {
            if (row / Width == panel / Width)
                continue;
            Span<Doubles> other = square.Row(row)[..a.Length];
            Doubles weights = -other[panel / Width];
            Doubles wa = Vector256.Create(weights[0]), wb = Vector256.Create(weights[1]);
            Doubles wc = Vector256.Create(weights[2]), wd = Vector256.Create(weights[3]);
            other[panel / Width] = Doubles.Zero;
            for (int i = 0; i < a.Length; i++)
            {
                Doubles sum = Vector256.MultiplyAddEstimate(a[i], wa, other[i]);
                sum = Vector256.MultiplyAddEstimate(b[i], wb, sum);
                sum = Vector256.MultiplyAddEstimate(c[i], wc, sum);
                other[i] = Vector256.MultiplyAddEstimate(d[i], wd, sum);
            }
        }
    }

    private readonly ref struct Square(Span<double> cells, int stride, int size)
    {
        private readonly Span<double> _cells = cells;
        private readonly int _vectors = Padded(size) / Width;

        public int Size => size;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<Doubles> Row(int row) => MemoryMarshal.CreateSpan(
            ref Unsafe.As<double, Doubles>(ref _cells.Slice(row * stride, _vectors * Width)[0]), _vectors);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Replace(int row, int column, double value)
        {
            ref double cell = ref _cells[row * stride + column];
            (value, cell) = (cell, value);
            return value;
        }
    }
}

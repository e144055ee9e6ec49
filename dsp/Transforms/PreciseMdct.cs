using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FftFlat;
using Ussr.Dsp.Format1;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Transforms;

/// <summary>The orthonormal MDCT in double precision, which a lattice 22 steps of 24-bit audio wide needs.</summary>
internal sealed class PreciseMdct
{
    private const int Half = HopSamples / 2, Width = 4;

    private static readonly Complex[] Twiddles = [.. Enumerable.Range(0, Half).Select(n =>
        Complex.FromPolarCoordinates(Math.Pow(2.0 / HopSamples, 0.25), -Math.PI * (n + 0.125) / HopSamples))];

    private readonly FastFourierTransform _fft = new(Half);
    private readonly Complex[] _work = new Complex[Half];
    private readonly double[] _folded = new double[HopSamples];

    /// <summary>Sample <paramref name="n"/> of the basis function for a bin.</summary>
    public static double Basis(int bin, int n) => Math.Sqrt(2.0 / HopSamples) * Window.Values[n]
        * double.CosPi((n + 0.5 + HopSamples / 2) * (bin + 0.5) / HopSamples);

    public void Analyse(ReadOnlySpan<double> frame, Span<double> coefficients)
    {
        ReadOnlySpan<double> window = Window.Values;
        Span<double> folded = _folded;
        for (int n = 0; n < Half; n += Width)
        {
            Vector256<double> inner = Up(window, Half + n), outer = Down(window, Half - 1 - n);
            (-Down(frame, 3 * Half - 1 - n) * inner - Up(frame, 3 * Half + n) * outer).CopyTo(folded[n..]);
            Reversed(Down(frame, Half - 1 - n) * outer - Up(frame, Half + n) * inner)
                .CopyTo(folded[(HopSamples - Width - n)..]);
        }
        DctFour(_folded, coefficients);
    }

    /// <summary>Adds a windowed frame to <paramref name="overlap"/>.</summary>
    public void Synthesise(ReadOnlySpan<double> coefficients, Span<double> overlap)
    {
        DctFour(coefficients, _folded);
        ReadOnlySpan<double> window = Window.Values;
        for (int n = 0; n < Half; n++)
        {
            double inner = window[Half + n], outer = window[Half - 1 - n];
            double late = _folded[n], early = _folded[HopSamples - 1 - n];
            overlap[Half - 1 - n] += early * outer;
            overlap[Half + n] -= early * inner;
            overlap[3 * Half - 1 - n] -= late * inner;
            overlap[3 * Half + n] -= late * outer;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Up(ReadOnlySpan<double> values, int first) =>
        Vector256.Create(values.Slice(first, Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Down(ReadOnlySpan<double> values, int first) =>
        Reversed(Up(values, first + 1 - Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Reversed(Vector256<double> values) =>
        Vector256.Shuffle(values, Vector256.Create(3, 2, 1, 0));

    /// <summary>Of two complex numbers, each real part twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Reals(Vector256<double> pairs) =>
        Vector256.Shuffle(pairs, Vector256.Create(0, 0, 2, 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Swapped(Vector256<double> pairs) =>
        Vector256.Shuffle(pairs, Vector256.Create(1, 0, 3, 2));

    /// <summary>Two complex products. One factor comes with each of its parts twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Product(Vector256<double> re, Vector256<double> im, Vector256<double> pairs) =>
        re * pairs + im * (Swapped(pairs) * Vector256.Create(-1.0, 1, -1, 1));

    private void DctFour(ReadOnlySpan<double> input, Span<double> output)
    {
        // Real parts run up the even places, and imaginary parts down the odd ones.
        Span<double> work = MemoryMarshal.Cast<Complex, double>(_work.AsSpan());
        ReadOnlySpan<double> twiddles = MemoryMarshal.Cast<Complex, double>(Twiddles.AsSpan());
        for (int n = 0; n < HopSamples; n += Width)
        {
            Vector256<double> re = Reals(Up(input, n)), im = Reals(Down(input, HopSamples - 1 - n));
            Product(re, im, Up(twiddles, n)).CopyTo(work[n..]);
        }
        _fft.Forward(_work);
        for (int n = 0; n < HopSamples; n += Width)
        {
            Vector256<double> values = Up(work, n);
            Product(Reals(values), Reals(Swapped(values)), Up(twiddles, n)).CopyTo(work[n..]);
        }
        Vector256<double> even = Vector256.Create(-1L, 0, -1, 0).AsDouble();
        for (int n = 0; n < HopSamples; n += Width)
        {
            Vector256.ConditionalSelect(even, Up(work, n), -Swapped(Down(work, HopSamples - 1 - n)))
                .CopyTo(output[n..]);
        }
    }
}

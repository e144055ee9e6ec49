using System.Runtime.Intrinsics;

namespace Ussr.Songs.Check;

/// <summary>
/// BS.1770's treble shelf and low cut, on both channels. The standard lists them for 48 kHz. These are the analogue
/// filters that give its coefficients, so they serve at any rate.
/// </summary>
internal sealed class KWeighting(int sampleRate)
{
    /// <summary>The low cut takes this out again. It keeps silence from ringing down into slow denormals.</summary>
    private const double Bias = 1e-20;

    private Biquad _shelf = Shelf(Math.Tan(Math.PI * 1681.974451 / sampleRate), q: 0.707175237, gainDb: 3.999843854);
    private Biquad _lowCut = LowCut(Math.Tan(Math.PI * 38.135470876 / sampleRate), q: 0.500327037);

    /// <summary>Filters the next samples, and gives the sum of their squares.</summary>
    public double Energy(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector128<double> sums = default;
        for (int n = 0; n < left.Length; n++)
        {
            Vector128<double> weighted = _lowCut.Next(_shelf.Next(Vector128.Create(left[n] + Bias, right[n] + Bias)));
            sums += weighted * weighted;
        }
        return Vector128.Sum(sums);
    }

    private static Biquad Shelf(double k, double q, double gainDb)
    {
        double high = Math.Pow(10, gainDb / 20), middle = Math.Pow(high, 0.499666774) * k / q, a0 = 1 + k / q + k * k;
        return new Biquad(
            (high + middle + k * k) / a0, 2 * (k * k - high) / a0, (high - middle + k * k) / a0,
            2 * (k * k - 1) / a0, (1 - k / q + k * k) / a0);
    }

    private static Biquad LowCut(double k, double q)
    {
        double a0 = 1 + k / q + k * k;
        return new Biquad(1, -2, 1, 2 * (k * k - 1) / a0, (1 - k / q + k * k) / a0);
    }

    private struct Biquad(double b0, double b1, double b2, double a1, double a2)
    {
        private Vector128<double> _first, _second;

        public Vector128<double> Next(Vector128<double> input)
        {
            Vector128<double> output = input * b0 + _first;
            _first = input * b1 + _second - output * a1;
            _second = input * b2 - output * a2;
            return output;
        }
    }
}

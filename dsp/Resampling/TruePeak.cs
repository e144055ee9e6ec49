using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Resampling;

/// <summary>
/// Finds the peaks between samples, at four times the rate (ITU-R BS.1770, annex 2). The filter is longer than that
/// annex's example, and flat to 20 kHz like those of most meters.
/// </summary>
internal static class TruePeak
{
    /// <summary>The samples on each side that a point is read from.</summary>
    public const int ReachSamples = 16;

    private const int Taps = 2 * ReachSamples;

    /// <summary>No peak of music lies 6 dB over all of the nine samples around it.</summary>
    private const double MostOvershoot = 2;

    private static readonly float[] Quarter = Weights(0.25), Half = Weights(0.5), ThreeQuarters = Weights(0.75);

    /// <summary>Gives the point furthest from zero, with its sign, from each sample up to the next.</summary>
    /// <param name="samples">They start <see cref="ReachSamples"/> before the peaks, and end as many after.</param>
    /// <param name="peaks">A whole number of vectors.</param>
    /// <param name="wantedFrom">Peaks under this are of no interest, and may be given as the samples are.</param>
    public static void Trace(ReadOnlySpan<float> samples, Span<float> peaks, double wantedFrom)
    {
        float[] quarter = Quarter, half = Half, threeQuarters = ThreeQuarters;
        Floats least = Vector256.Create((float)(wantedFrom / MostOvershoot));
        for (int n = 0; n < peaks.Length; n += Lanes.Count)
        {
            Floats own = samples.At(n + ReachSamples), early = default, middle = default, late = default;
            bool mayBeWanted = Vector256.GreaterThanAny(
                Vector256.MaxNative(Vector256.Abs(own), Vector256.Abs(samples.At(n + ReachSamples + 1))), least);
            for (int tap = 0; mayBeWanted && tap < Taps; tap++)
            {
                Floats run = samples.At(n + 1 + tap);
                early += run * quarter[tap];
                middle += run * half[tap];
                late += run * threeQuarters[tap];
            }
            peaks.Put(n, Further(Further(own, early), Further(middle, late)));
        }
    }

    /// <summary>The filter that reads a point which lies so far after a sample.</summary>
    public static float[] Weights(double fraction)
    {
        var sinc = new WindowedSinc(cutoff: 1, ReachSamples, beta: 9);
        return [.. Enumerable.Range(1 - ReachSamples, Taps).Select(distance => (float)sinc.At(distance - fraction))];
    }

    private static Floats Further(Floats one, Floats other) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(Vector256.Abs(other), Vector256.Abs(one)), other, one);
}

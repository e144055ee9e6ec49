using Ussr.Dsp.Frames;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Watermark;

/// <summary>
/// Makes room for the watermark under full scale. Clipping afterwards would destroy the frame, so each peak that
/// might reach full scale is dipped beforehand, by a fraction of a decibel and for two milliseconds.
/// </summary>
internal sealed class Headroom
{
    private const int ReachSamples = 48;

    /// <summary>The watermark's noise exceeds this many standard deviations in one sample of 300,000.</summary>
    private const double Deviations = 4.5;

    /// <summary>Room for the rounding and dither of the export.</summary>
    private const int LeastBits = 3;

    private static readonly double[] Dip = [.. Enumerable.Range(-ReachSamples, 2 * ReachSamples + 1)
        .Select(n => 0.5 + 0.5 * double.CosPi(n / (ReachSamples + 1.0)))];

    private readonly double[] _reduction = new double[HopSamples + 2 * ReachSamples];

    public void Reset() => Array.Clear(_reduction);

    /// <summary>Fills the second hop of <paramref name="frame"/> with the first of the next frame, dipped.</summary>
    public void Make(EncoderHop next, StereoBuffer<double> frame)
    {
        _reduction.AsSpan(HopSamples).CopyTo(_reduction);
        _reduction.AsSpan(2 * ReachSamples).Clear();
        for (int channel = 0; channel < 2; channel++)
        {
            double margin = Math.Max(Margin(next.Due, channel), Margin(next, channel));
            if (margin > 0)
                DipPeaks(next.Mix[channel].AsSpan(0, HopSamples + ReachSamples), Math.Max(1 - margin, 0.5));
        }
        for (int n = 0; n < HopSamples; n++)
        {
            frame.Left[HopSamples + n] = next.Mix.Left[n] * (1 - _reduction[n]);
            frame.Right[HopSamples + n] = next.Mix.Right[n] * (1 - _reduction[n]);
        }
    }

    private static double Margin(EncoderHop hop, int channel) =>
        hop.Depths.Format is { } format ? Deviations * hop.MostNoise[channel] + LeastBits * format.LeastBit : 0;

    private void DipPeaks(ReadOnlySpan<double> samples, double ceiling)
    {
        for (int n = 0; n < samples.Length; n++)
        {
            if (Math.Abs(samples[n]) <= ceiling)
                continue;

            // A mix that is over full scale will be turned down later; it is not this stage's job to limit it.
            double needed = 1 - ceiling / Math.Min(Math.Abs(samples[n]), 1);
            if (needed <= _reduction[n])
                continue;
            for (int k = Math.Max(ReachSamples - n, 0); k < Dip.Length; k++)
                _reduction[n + k - ReachSamples] = Math.Max(_reduction[n + k - ReachSamples], needed * Dip[k]);
        }
    }
}

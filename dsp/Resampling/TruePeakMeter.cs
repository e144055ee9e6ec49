using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Resampling.TruePeak;

namespace Ussr.Dsp.Resampling;

/// <summary>
/// Measures the true peak of one channel, as a stream. Four points a sample can miss a tenth of a decibel that another
/// meter's points find, so the highest peaks are read again at sixteen.
/// </summary>
internal sealed class TruePeakMeter
{
    private const int RunSamples = Format.HopSamples, KeptSamples = 2 * ReachSamples;

    /// <summary>The most that four points a sample can miss of a peak, as a factor.</summary>
    private const double CoarseShare = 0.92;

    private const int FinePoints = 16;

    private readonly float[][] _fine =
        [.. Enumerable.Range(0, FinePoints).Select(point => Weights((double)point / FinePoints))];
    private readonly float[] _samples = new float[KeptSamples + RunSamples], _peaks = new float[RunSamples];
    private int _unfilled = KeptSamples;

    /// <summary>
    /// The largest magnitude so far. At both ends only the samples count, as in other meters: an excerpt would ring
    /// against the silence around it.
    /// </summary>
    public double Peak { get; private set; }

    public void Reset() => (Peak, _unfilled) = (0, KeptSamples);

    public void Add(ReadOnlySpan<double> samples)
    {
        for (int done = 0, count; done < samples.Length; done += count)
        {
            count = Math.Min(samples.Length - done, RunSamples);
            Peak = Math.Max(Peak, Math.Abs(TensorPrimitives.MaxMagnitude(samples.Slice(done, count))));
            TensorPrimitives.ConvertTruncating(samples.Slice(done, count), _samples.AsSpan(KeptSamples));
            Trace(_samples, _peaks.AsSpan(0, (count + Lanes.Count - 1) & -Lanes.Count), wantedFrom: Peak);
            for (int n = _unfilled; n < count; n++)
            {
                if (Math.Abs(_peaks[n]) > CoarseShare * Peak)
                    ReadFinely(_samples.AsSpan(n + 1, KeptSamples));
            }
            _samples.AsSpan(count, KeptSamples).CopyTo(_samples);
            _unfilled = Math.Max(_unfilled - count, 0);
        }
    }

    private void ReadFinely(ReadOnlySpan<float> around)
    {
        foreach (float[] weights in _fine)
            Peak = Math.Max(Peak, Math.Abs(TensorPrimitives.Dot(around, weights)));
    }
}

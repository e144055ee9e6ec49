using System.Numerics.Tensors;
using static Ussr.Dsp.Resampling.TruePeak;

namespace Ussr.Dsp.Resampling;

/// <summary>Measures the true peak of one channel, as a stream.</summary>
internal sealed class TruePeakMeter
{
    private const int RunSamples = Format.HopSamples, KeptSamples = 2 * ReachSamples;

    private readonly float[] _samples = new float[KeptSamples + RunSamples], _peaks = new float[RunSamples];

    /// <summary>The largest magnitude so far. It lags by a few samples until <see cref="Finish"/>.</summary>
    public double Peak { get; private set; }

    public void Add(ReadOnlySpan<double> samples)
    {
        for (int done = 0, count; done < samples.Length; done += count)
        {
            count = Math.Min(samples.Length - done, RunSamples);
            TensorPrimitives.ConvertTruncating(samples.Slice(done, count), _samples.AsSpan(KeptSamples));
            Trace(_samples, _peaks, wantedFrom: Peak);
            Peak = Math.Max(Peak, Math.Abs(TensorPrimitives.MaxMagnitude<float>(_peaks.AsSpan(0, count))));
            _samples.AsSpan(count, KeptSamples).CopyTo(_samples);
        }
    }

    /// <summary>Takes in the last samples, with silence after them.</summary>
    public void Finish() => Add(stackalloc double[KeptSamples]);
}

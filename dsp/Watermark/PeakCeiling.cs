using System.Numerics.Tensors;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Resampling.TruePeak;

namespace Ussr.Dsp.Watermark;

/// <summary>
/// How high the marked mix may peak: as high as the master lately has. A stream cannot know its highest peak in
/// advance, and a louder song or an earlier setting of the limiter must not count for ever.
/// </summary>
internal sealed class PeakCeiling(int sampleRate)
{
    /// <summary>0.025 dB. Meters look at different points between the samples, and may find as much again.</summary>
    private const double Tolerance = 1.0029;

    /// <summary>-40 dBTP. Under it, the fixed parts of a 16-bit watermark are a large share of any peak.</summary>
    private const float Lowest = 0.01f;

    private const int MemorySeconds = 10;

    private readonly float[] _hopPeaks = new float[MemorySeconds * sampleRate / HopSamples];
    private readonly float[] _samples = new float[HopSamples + 2 * ReachSamples];
    private readonly StereoBuffer<float> _peaks = new(HopSamples);
    private int _oldest;

    public void Reset() => Array.Clear(_hopPeaks);

    /// <summary>Hears the hop with which the frame that is due ends, and returns that frame's ceiling.</summary>
    public double Follow(EncoderHop newest)
    {
        _hopPeaks[_oldest] = Lowest;
        float before = TensorPrimitives.Max<float>(_hopPeaks);
        for (int channel = 0; channel < 2; channel++)
        {
            newest.Due.TamedMix[channel].AsSpan(HopSamples - ReachSamples, ReachSamples).CopyTo(_samples);
            newest.TamedMix[channel].AsSpan(0, HopSamples + ReachSamples).CopyTo(_samples.AsSpan(ReachSamples));
            Trace(_samples, _peaks[channel], wantedFrom: before);
        }
        float peak = _hopPeaks[_oldest] = _peaks.Peak();
        _oldest = (_oldest + 1) % _hopPeaks.Length;
        return Tolerance * Math.Max(before, peak);
    }
}

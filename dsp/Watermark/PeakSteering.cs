using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Resampling.TruePeak;

namespace Ussr.Dsp.Watermark;

/// <summary>
/// Keeps one channel's watermark from lifting a peak over the ceiling. Many lattice points carry the same bits, and for
/// some coefficients the second nearest is hardly further than the nearest. Leaning all of them away from a peak tips
/// those over, which lowers the peak and adds little noise (tone injection, as in OFDM).
/// </summary>
/// <remarks>
/// A frame answers only for its own noise. Where its window is low it has little hold on a peak, but adds as little.
/// </remarks>
internal sealed class PeakSteering
{
    /// <summary>Overs this near to a greater one are mended with it.</summary>
    private const int NeighbourSamples = 12;

    /// <summary>0.005 dB: what a frame may add to a peak that earlier frames have left at the ceiling.</summary>
    private const float Negligible = 1.0006f;

    /// <summary>How much further under the limit each trial aims, in standard deviations of the noise.</summary>
    private const double Aim = 0.1;

    private readonly PreciseMdct _mdct = new();
    private readonly double[] _before = new double[FrameSamples], _wave = new double[FrameSamples];
    private readonly double[] _pulseMdct = new double[HopSamples];
    private readonly float[] _samples = new float[FrameSamples + 2 * ReachSamples];
    private readonly float[] _peaks = new float[FrameSamples], _limits = new float[FrameSamples];
    private readonly float[] _excess = new float[FrameSamples];
    private float _ceiling;
    private bool _hasLimits;

    /// <summary>What to add to each coefficient before it is moved to the lattice.</summary>
    public double[] Lean { get; } = new double[HopSamples];

    /// <summary>Takes a frame of the mix, and the noise that the frame before has added to it.</summary>
    public void Begin(ReadOnlySpan<double> host, ReadOnlySpan<double> earlierNoise, double ceiling)
    {
        TensorPrimitives.Add(host, earlierNoise, _before);
        Array.Clear(Lean);
        _ceiling = (float)ceiling;
        _hasLimits = false;
    }

    /// <summary>How far the frame's worst peak goes over with this noise. Up to 0, none does.</summary>
    public float Excess(ReadOnlySpan<double> noise)
    {
        TensorPrimitives.Add(_before, noise, _wave);
        TracePeaks(_wave, _peaks);
        TensorPrimitives.Abs<float>(_peaks, _excess);
        if (TensorPrimitives.Max<float>(_excess) <= _ceiling)
            return 0;
        if (!_hasLimits)
            FindLimits();
        TensorPrimitives.Subtract<float>(_excess, _limits, _excess);
        return TensorPrimitives.Max<float>(_excess);
    }

    /// <summary>
    /// Leans further from the overs that <see cref="Excess"/> found, and more firmly with each trial.
    /// </summary>
    public void LeanFurther(WatermarkFormat format, ReadOnlySpan<int> depths, double noiseRms, int trial)
    {
        ReadOnlySpan<double> window = Window.Values;
        Array.Clear(_wave);
        for (int n = 0; n < FrameSamples; n++)
        {
            if (_excess[n] > 0 && IsGreatestNearby(n))
            {
                // The window acts twice on a pulse: on its way into the MDCT, and on its way out.
                double wanted = _excess[n] / window[n] + Aim * (trial + 1) * noiseRms;
                _wave[n] = -Math.CopySign(wanted / window[n], _peaks[n]);
            }
        }
        _mdct.Analyse(_wave, _pulseMdct);

        // Each bin leans in proportion to its step, so that the added noise is shaped like the watermark's own.
        double steps = 0;
        for (int band = 0; band < depths.Length; band++)
            steps += format.PayloadBins[band].Length * Step(format, depths[band]);
        for (int band = 0; band < depths.Length; band++)
        {
            double weight = steps > 0 ? HopSamples * Step(format, depths[band]) / steps : 0;
            foreach (int bin in format.PayloadBins[band])
                Lean[bin] += weight * _pulseMdct[bin];
        }
    }

    private static double Step(WatermarkFormat format, int depth) => Math.Sqrt(format.NoisePower(depth));

    private void FindLimits()
    {
        TracePeaks(_before, _limits);
        TensorPrimitives.Abs<float>(_limits, _limits);
        TensorPrimitives.Multiply<float>(_limits, Negligible, _limits);
        TensorPrimitives.Max<float>(_limits, _ceiling, _limits);
        _hasLimits = true;
    }

    private bool IsGreatestNearby(int n) => _excess[n] >= TensorPrimitives.Max<float>(
        _excess.AsSpan(Math.Max(n - NeighbourSamples, 0)..Math.Min(n + NeighbourSamples + 1, FrameSamples)));

    // Silence is taken to lie around the frame: at its ends there is no noise to judge.
    private void TracePeaks(ReadOnlySpan<double> frame, Span<float> peaks)
    {
        TensorPrimitives.ConvertTruncating(frame, _samples.AsSpan(ReachSamples));
        Trace(_samples, peaks, wantedFrom: _ceiling);
    }
}

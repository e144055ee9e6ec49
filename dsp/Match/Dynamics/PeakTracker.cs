using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Peaks;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Follows what a chain does to peaks, in each channel and from one sample to the next: saturation, the last
/// detail of a limiter, and clipping. It is all put as a gain, which can then be given to every stem.
/// </summary>
internal sealed class PeakTracker
{
    /// <summary>What is looked at on each side of the hop.</summary>
    public const int MarginSamples = 256, SpanSamples = HopSamples + 2 * MarginSamples;

    private readonly StereoBuffer<float> _model = new(SpanSamples), _master = new(SpanSamples);
    private readonly SaturationFit _saturation = new();
    private readonly BlockSums _modelModel = new(FastReachSamples), _modelError = new(FastReachSamples);
    private readonly BlockSums _errorError = new(FastReachSamples);
    private readonly BlockSums _lowErrors = new(ClipReachSamples), _lowCounts = new(ClipReachSamples);
    private readonly float[] _gains = new float[SpanSamples], _fitted = new float[SpanSamples];
    private readonly float[] _error = new float[SpanSamples];
    private readonly float[] _first = new float[SpanSamples], _second = new float[SpanSamples];
    private readonly float[] _knots = new float[SpanSamples / BlockSums.BlockSamples + 1];

    /// <summary>For the hop in the middle of the span.</summary>
    public StereoBuffer<float> Gains { get; } = new(HopSamples);

    public void Reset() => _model.Clear();

    /// <param name="moved">The model from <paramref name="start"/> on: a hop and a margin.</param>
    /// <param name="heard">The master.</param>
    /// <param name="start">Where the hop begins.</param>
    public void Follow(StereoBuffer<float> moved, History<float> heard, long start)
    {
        StereoBuffer<float> model = _model, master = _master;
        heard.Read(start - MarginSamples, master);
        for (int channel = 0; channel < 2; channel++)
        {
            model[channel].AsSpan(HopSamples, MarginSamples).CopyTo(model[channel]);
            moved[channel].CopyTo(model[channel], MarginSamples);
            float peak = Math.Abs(TensorPrimitives.MaxMagnitude<float>(model[channel])) + 1e-6f;
            TensorPrimitives.Subtract<float>(master[channel], model[channel], _error);
            _saturation.Fit(model[channel], _error, peak, _gains);
            Compare(model[channel], master[channel]);
            FitFastGain();
            Compare(model[channel], master[channel]);
            FitClipping(model[channel], peak, Gains[channel]);
        }
    }

    public void Apply(StereoBuffer<float> moved, StereoBuffer<float> hop)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            TensorPrimitives.Multiply(moved[channel].AsSpan(0, HopSamples), Gains[channel], hop[channel]);
            Samples.Tame(hop[channel], hop[channel]);
        }
    }

    private void Compare(float[] model, float[] master)
    {
        TensorPrimitives.Multiply<float>(model, _gains, _fitted);
        TensorPrimitives.Subtract<float>(master, _fitted, _error);
    }

    private void FitFastGain()
    {
        Curves.Emphasise(_fitted, _first);
        Curves.Emphasise(_error, _second);
        _modelModel.Measure(_first, _first);
        _modelError.Measure(_first, _second);
        _errorError.Measure(_second, _second);
        for (int knot = 0; knot < _knots.Length; knot++)
        {
            int at = knot * BlockSums.BlockSamples;
            double energy = _modelModel.Around(at) + 1e-18, pull = _modelError.Around(at);
            double noise = Math.Max(_errorError.Around(at) - pull * pull / energy, 0)
                / (Curves.Independence * FastReachSamples);
            _knots[knot] = (float)Math.Clamp(1 + pull / (energy + noise / (FastSpread * FastSpread)), 0, 4);
        }
        for (int n = 0; n < SpanSamples; n += Lanes.Count)
            _gains.Put(n, _gains.At(n) * Curves.Between(_knots, BlockSums.BlockSamples, n));
    }

    /// <summary>The samples under the peaks cannot be clipped, so their error is what else is in the master.</summary>
    private void FitClipping(float[] model, float peak, float[] gains)
    {
        float[] isLow = _first, lowError = _second;
        for (int n = 0; n < SpanSamples; n += Lanes.Count)
        {
            isLow.Put(
                n, Floats.One & Vector256.LessThan(Vector256.Abs(model.At(n)), Vector256.Create(ClipHeight * peak)));
        }
        TensorPrimitives.Multiply<float>(_error, isLow, lowError);
        _lowErrors.Measure(lowError, lowError);
        _lowCounts.Measure(isLow, isLow);
        _gains.AsSpan(MarginSamples, HopSamples).CopyTo(gains);
        for (int start = MarginSamples; start < MarginSamples + HopSamples; start += BlockSums.BlockSamples)
        {
            if (!isLow.AsSpan(start, BlockSums.BlockSamples).Contains(0))
                continue;
            float usual =
                (float)(ClipErrors * ClipErrors * _lowErrors.Around(start) / (_lowCounts.Around(start) + 1e-3));
            for (int n = start; n < start + BlockSums.BlockSamples; n++)
            {
                float square = _error[n] * _error[n];
                if (isLow[n] == 0 && square > usual)
                    gains[n - MarginSamples] += Math.Clamp(_error[n] / model[n], -0.5f, 0.1f) * (1 - usual / square);
            }
        }
    }
}

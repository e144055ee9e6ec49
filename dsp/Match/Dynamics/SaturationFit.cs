using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Dynamics.PeakTracker;
using static Ussr.Dsp.Match.Tuning.Peaks;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Fits a gain that falls with the square of the sample's height, which is how any smooth saturation begins. The
/// bend is fitted afresh every few milliseconds, since a limiter after the saturation rescales it, but it may only
/// stray as far as the chain has been seen to bend at all.
/// </summary>
internal sealed class SaturationFit
{
    private const int KnotSamples = 128, ReachSamples = 256;

    private readonly BlockSums _modelModel = new(ReachSamples), _modelCube = new(ReachSamples);
    private readonly BlockSums _cubeCube = new(ReachSamples), _modelError = new(ReachSamples);
    private readonly BlockSums _cubeError = new(ReachSamples), _errorError = new(ReachSamples);
    private readonly float[] _raw = new float[SpanSamples], _model = new float[SpanSamples];
    private readonly float[] _cube = new float[SpanSamples], _error = new float[SpanSamples];
    private readonly float[] _levels = new float[SpanSamples / KnotSamples + 1];
    private readonly float[] _bends = new float[SpanSamples / KnotSamples + 1];
    private double _bendSum, _bendWeight;

    public void Fit(float[] model, float[] error, float peak, float[] gains)
    {
        float scale = 1 / (peak * peak);
        for (int n = 0; n < SpanSamples; n += Lanes.Count)
            _raw.Put(n, model.At(n) * model.At(n) * scale * model.At(n));
        Curves.Emphasise(_raw, _cube);
        Curves.Emphasise(model, _model);
        Curves.Emphasise(error, _error);
        _modelModel.Measure(_model, _model);
        _modelCube.Measure(_model, _cube);
        _cubeCube.Measure(_cube, _cube);
        _modelError.Measure(_model, _error);
        _cubeError.Measure(_cube, _error);
        _errorError.Measure(_error, _error);
        for (int knot = 0; knot < _levels.Length; knot++)
            FitKnot(knot);
        for (int n = 0; n < SpanSamples; n += Lanes.Count)
        {
            Floats bent = Curves.Between(_bends, KnotSamples, n) * model.At(n) * model.At(n) * scale;
            gains.Put(n, Floats.One + Curves.Between(_levels, KnotSamples, n) + bent);
        }
    }

    private void FitKnot(int knot)
    {
        int at = knot * KnotSamples;
        double energy = _modelModel.Around(at) + 1e-30, levelPull = _modelError.Around(at);
        double noise = _errorError.Around(at) / (Curves.Independence * ReachSamples) + 1e-12 * energy + 1e-18;

        // Taken about the height at which the bands' gains were fitted, the bend and the level are independent.
        double height = _modelCube.Around(at) / energy;
        double bendEnergy = Math.Max(_cubeCube.Around(at) - height * height * energy, 0) / noise;
        double bendPull = (_cubeError.Around(at) - height * levelPull) / noise;
        if (at is >= MarginSamples and < SpanSamples - MarginSamples && energy > 1e-12)
        {
            _bendSum = _bendSum * BendMemory + bendPull;
            _bendWeight = _bendWeight * BendMemory + bendEnergy;
        }
        double usual = _bendSum / (_bendWeight + StraightWeight);
        double usualWeight = Math.Pow(LeastBendSpread + Math.Abs(usual), -2);
        double bend = Math.Clamp((bendPull + usualWeight * usual) / (bendEnergy + usualWeight), -1, 1);
        _bends[knot] = (float)bend;
        _levels[knot] = (float)(levelPull / (energy + noise / (LevelSpread * LevelSpread)) - bend * height);
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Mixing;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Measures what one frame says about the stems' mixing matrices. In each row of eight bins it asks only that the
/// placed stems be some multiple of the master. So the answer does not wait for the chain to be learnt, and a filter
/// that was learnt on wrong mixing matrices cannot confirm them.
/// </summary>
/// <remarks>
/// With u the placed stems in a row of n values, and P the projection that takes out the master's direction, the
/// cost is n log(|Pu|² / |u|²). Holding both norms at their present values makes its minimum a linear equation.
/// </remarks>
internal sealed class MixMeter
{
    /// <summary>The top of the spectrum is left out: it is much of the work, and often only hiss.</summary>
    public const int Rows = 64;

    private const int ValuesPerRow = 2 * Lanes.Count, Mid = 0, Side = 1;

    private readonly Stft _stft = new();
    private readonly Spectrum _spectrum = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples);

    // Each is a mid and then a side. The stems' are weighted in place, once the weights are known.
    private readonly ComplexLanes[][] _master = NewSpectra(2), _model = NewSpectra(2);
    private readonly ComplexLanes[][] _inputs = NewSpectra(2 * MaxStems);

    /// <summary>The part along the master of what each unknown multiplies: two numbers for each row.</summary>
    private readonly float[][] _along =
        [.. Enumerable.Range(0, MixCovariance.Unknowns).Select(_ => new float[2 * Rows])];

    private readonly float[] _amplitudes = new float[Rows], _alongScales = new float[Rows], _misfits = new float[Rows];
    private ObjectSet _sounding;

    /// <summary>Takes the frame at <paramref name="start"/>, and adds what it says to the evidence.</summary>
    public void Measure(
        StemHistory stems, MixEstimator mixing, History<float> master, long start, MixCovariance sums)
    {
        Array.Clear(_model[Mid]);
        Array.Clear(_model[Side]);
        _sounding = default;
        foreach (int stem in stems.Heard)
        {
            stems[stem].Read(start - mixing.Leads[stem], _frame);
            if (_frame.Peak() == 0)
                continue;
            _sounding = _sounding.With(stem);
            Analyse(_inputs[2 * stem], _inputs[2 * stem + 1]);
            sums.Images[stem] += Place(stem, mixing.InMaster(stem));
        }
        master.Read(start, _frame);
        Analyse(_master[Mid], _master[Side]);
        Weigh();
        foreach (int stem in _sounding)
        {
            sums.Counts[stem] += Share(stem, mixing.InMaster(stem));
            for (int input = 2 * stem; input < 2 * stem + 2; input++)
                AddMoments(input, sums);
        }
        AddProducts(sums);
    }

    /// <summary>
    /// Gives the master's mid in the last frame, less as much of the other stems as each row holds, and turned back by
    /// the phase that those have had in it. The chain's own phase, which differs from bass to treble, then cancels.
    /// </summary>
    /// <param name="stem">The stem that is wanted.</param>
    /// <param name="matrix">Its mixing matrix.</param>
    /// <param name="phases">For each row, a running sum that is kept for this stem.</param>
    /// <param name="isolated">The result.</param>
    public void Isolate(int stem, MixMatrix matrix, Span<Complex> phases, ChannelSpectrum isolated)
    {
        const double PhaseMemory = 0.97, NoPhaseWeight = 0.3;
        for (int row = 0; row < Rows; row++)
        {
            ComplexLanes model = _model[Mid][row], master = _master[Mid][row], others = model;
            if (_sounding.Contains(stem) && _amplitudes[row] > 0)
            {
                others -= _inputs[2 * stem][row] * (float)(matrix.MidToMid / _amplitudes[row])
                    + _inputs[2 * stem + 1][row] * (float)(matrix.SideToMid / _amplitudes[row]);
            }

            // Where the stem is alone, the others are only rounding, and must not be scaled up to match.
            double energy = Vector256.Sum(others.Power + model.Power * 0.01f) + 1e-20;
            Complex shared = (others.Conjugate * master).Sum;
            isolated[row * Lanes.Count] = (master - others * ComplexLanes.Of(shared / energy))
                * ComplexLanes.Of(phases[row].Conjugate() + NoPhaseWeight);
            phases[row] = phases[row] * PhaseMemory + shared / (energy + Vector256.Sum(master.Power)) + 1e-20;
        }
    }

    private static ComplexLanes[][] NewSpectra(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new ComplexLanes[Rows])];

    /// <summary>The unknown that takes a stem's mid or side to the master's mid or side.</summary>
    private static int Unknown(int input, int output) => input / 2 * MixMatrix.Parts + 2 * output + input % 2;

    private static ReadOnlySpan<float> Flat(ComplexLanes[] rows) =>
        MemoryMarshal.Cast<ComplexLanes, float>((ReadOnlySpan<ComplexLanes>)rows);

    private void Analyse(ComplexLanes[] mid, ComplexLanes[] side)
    {
        _stft.Analyse(_frame, _spectrum);
        for (int row = 0; row < Rows; row++)
        {
            ComplexLanes left = _spectrum.Left[row * Lanes.Count], right = _spectrum.Right[row * Lanes.Count];
            mid[row] = left + right;
            side[row] = left - right;
        }
    }

    private StereoImage Place(int stem, MixMatrix matrix)
    {
        ComplexLanes[] mid = _inputs[2 * stem], side = _inputs[2 * stem + 1];
        for (int row = 0; row < Rows; row++)
        {
            _model[Mid][row] += mid[row] * (float)matrix.MidToMid + side[row] * (float)matrix.SideToMid;
            _model[Side][row] += mid[row] * (float)matrix.MidToSide + side[row] * (float)matrix.SideToSide;
        }
        return new StereoImage(
            TensorPrimitives.SumOfSquares(Flat(mid)), TensorPrimitives.SumOfSquares(Flat(side)),
            TensorPrimitives.Dot(Flat(mid), Flat(side)));
    }

    private void Weigh()
    {
        double floor = ValuesPerRow * (1e-8 * _spectrum.Power + 1e-9);
        for (int row = 0; row < Rows; row++)
        {
            ComplexLanes mid = _model[Mid][row], side = _model[Side][row];
            var fit = new TileFit(
                Vector256.Sum(mid.Power + side.Power),
                Vector256.Sum(_master[Mid][row].Power + _master[Side][row].Power),
                (mid.Conjugate * _master[Mid][row] + side.Conjugate * _master[Side][row]).Sum);
            bool counts = Math.Min(fit.ModelEnergy, fit.TargetEnergy) > floor;
            double misfit = double.Lerp(fit.Misfit, 1, LeastMisfit);

            // That cost levels off, and would not mind a stem that is far louder than the master and unlike it.
            double excess =
                1 + misfit * misfit * Math.Clamp(fit.ModelEnergy / (4 * fit.TargetEnergy + 1e-30) - 1, 0, 30);
            _misfits[row] = (float)(misfit / excess);
            _amplitudes[row] = counts ? (float)Math.Sqrt(ValuesPerRow * excess / (misfit * fit.ModelEnergy)) : 0;
            _alongScales[row] = counts ? (float)Math.Sqrt((1 - LeastMisfit) / fit.TargetEnergy) : 0;
        }
    }

    /// <summary>The number of values in the frame, each counted by the stem's share of its row.</summary>
    private double Share(int stem, MixMatrix matrix)
    {
        ComplexLanes[] mid = _inputs[2 * stem], side = _inputs[2 * stem + 1];
        double share = 0;
        for (int row = 0; row < Rows; row++)
        {
            Floats power = (mid[row] * (float)matrix.MidToMid + side[row] * (float)matrix.SideToMid).Power
                + (mid[row] * (float)matrix.MidToSide + side[row] * (float)matrix.SideToSide).Power;
            double own = Vector256.Sum(power) * _amplitudes[row] * _amplitudes[row] * _misfits[row] / ValuesPerRow;
            share += ValuesPerRow * (row < BassRows ? BassCaution * Math.Min(10 * own, 1) : Math.Min(own, 1));
        }
        return share;
    }

    private void AddMoments(int input, MixCovariance sums)
    {
        ComplexLanes[] weighted = _inputs[input];
        for (int row = 0; row < Rows; row++)
            weighted[row] *= _amplitudes[row];
        for (int output = Mid; output <= Side; output++)
        {
            float[] along = _along[Unknown(input, output)];
            Floats moment = default;
            for (int row = 0; row < Rows; row++)
            {
                ComplexLanes model = _model[output][row];
                Complex product = (weighted[row].Conjugate * _master[output][row]).Sum;
                along[2 * row] = (float)product.Real * _alongScales[row];
                along[2 * row + 1] = (float)product.Imaginary * _alongScales[row];
                moment +=
                    (weighted[row].Re * model.Re + weighted[row].Im * model.Im) * (_amplitudes[row] * _misfits[row]);
            }
            sums.Moments[Unknown(input, output)] += Vector256.Sum(moment);
        }
    }

    private void AddProducts(MixCovariance sums)
    {
        for (int a = 0; a < _inputs.Length; a++)
        {
            for (int b = 0; b <= a && _sounding.Contains(a / 2); b++)
            {
                if (!_sounding.Contains(b / 2))
                    continue;
                double whole = TensorPrimitives.Dot(Flat(_inputs[a]), Flat(_inputs[b]));
                Add(Unknown(a, Mid), Unknown(b, Mid), whole);
                Add(Unknown(a, Side), Unknown(b, Side), whole);
                Add(Unknown(a, Mid), Unknown(b, Side), 0);
                if (a != b)
                    Add(Unknown(a, Side), Unknown(b, Mid), 0);
            }
        }

        void Add(int a, int b, double whole) =>
            sums.Row(b)[a] = sums.Row(a)[b] += whole - TensorPrimitives.Dot<float>(_along[a], _along[b]);
    }
}

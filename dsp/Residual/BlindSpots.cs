using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Residual;

/// <summary>
/// Finds a large residual that would get no bits. A source is coded only where this frame's description leaves it in
/// doubt, but its residual also holds what the neighbouring frames' beams miss. When two objects that seem certain have
/// swapped a strong note in that way, one of them is given a step so fine that it is coded after all.
/// </summary>
internal sealed class BlindSpots
{
    /// <summary>A band that would add this many times the error of an object's whole frame is worth the bits.</summary>
    private const double Worth = 8;

    /// <summary>6 dB. The frame will come out coarser than expected, and the source must still be coded then.</summary>
    private const int Margin = CoarsenessPerOctave;

    /// <summary>24 dB, in steps of 3.</summary>
    private const int MostFineness = 16, FinenessStep = 2;

    private readonly Posterior _posterior = new();
    private readonly double[] _usual = new double[Format.MaxObjects];
    private readonly int[] _finer = new int[Format.MaxObjects];

    /// <summary>Raises the finenesses that need it, and says whether there were any.</summary>
    public bool Mend(FramePlan plan, int coarseness)
    {
        ErrorMeter.PredictIfAllCoded(plan, coarseness, _usual);
        Array.Clear(_finer);
        double scale = StepScaleAt(coarseness + Margin);
        for (int band = 0; band < plan.Model.Bands.Count; band++)
        {
            if (Blind(plan, band, scale) is int index)
                _finer[index] = Math.Max(_finer[index], FinenessToCode(plan, band, scale, index));
        }
        int[] fineness = plan.Header.Residual.Fineness;
        foreach (int index in plan.Model.Sounding)
            fineness[index] = Math.Min(fineness[index] + _finer[index], MaxFineness);
        return _finer.AsSpan().ContainsAnyExcept(0);
    }

    /// <summary>
    /// One large residual without bits follows from the others. Of two, this gives the finer one's object.
    /// </summary>
    private int? Blind(FramePlan plan, int band, double scale)
    {
        ObjectSet coded = Coded(plan.Model, band, plan.Shape[band], scale);
        if (plan.Shape[band].Length - coded.Count < 2)
            return null;
        int? finer = null;
        foreach ((int index, _) in plan.Shape[band])
        {
            if (coded.Contains(index) || Energy(plan, band, index) <= Worth * _usual[finer ?? index])
                continue;
            if (finer is not null)
                return finer;
            finer = index;
        }
        return null;
    }

    private int FinenessToCode(FramePlan plan, int band, double scale, int index)
    {
        Span<ObjectStep> steps = stackalloc ObjectStep[plan.Shape[band].Length];
        plan.Shape[band].CopyTo(steps);
        int place = 0;
        while (steps[place].Index != index)
            place++;
        for (int finer = FinenessStep; finer <= MostFineness; finer += FinenessStep)
        {
            // A finer object is coded earlier, when less is known of it.
            ObjectStep step = new(index, steps[place].Size * double.Exp2((double)-FinenessStep / FinenessPerOctave));
            for (; place > 0 && steps[place - 1].Size > step.Size; place--)
                steps[place] = steps[place - 1];
            steps[place] = step;
            if (Coded(plan.Model, band, steps, scale).Contains(index))
                return finer;
        }
        return 0;
    }

    private ObjectSet Coded(SourceModel model, int band, ReadOnlySpan<ObjectStep> steps, double scale)
    {
        ObjectSet coded = default;
        foreach (ref readonly CodedSource source in _posterior.Plan(model, band, steps, scale))
            coded = coded.With(source.Index);
        return coded;
    }

    private static double Energy(FramePlan plan, int band, int index)
    {
        (int start, int width) = (plan.Model.Bands.Start(band), plan.Model.Bands.Width(band));
        return TensorPrimitives.SumOfSquares<float>(plan.Residuals[index].Left.Re.AsSpan(start, width))
            + TensorPrimitives.SumOfSquares<float>(plan.Residuals[index].Right.Re.AsSpan(start, width));
    }
}

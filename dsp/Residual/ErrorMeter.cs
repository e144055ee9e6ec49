using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Rendering;
using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Residual;

/// <summary>
/// Each object's error in one frame, as the energy of its MDCT: predicted, and as a decoder will have it.
/// </summary>
internal sealed class ErrorMeter(Resolution[] ladder)
{
    /// <summary>The variance of a quantiser's error, in squared steps.</summary>
    public const double QuantiserNoise = 0.1;

    private readonly Posterior _posterior = new();
    private readonly FrameParser _parser = new(ladder);
    private readonly ParsedFrame _decoded = new(ladder);

    /// <summary>The object's own energy, in the same unit.</summary>
    public static double EnergyOf(SourceModel model, int index)
    {
        double energy = 0;
        for (int band = 0; band < model.Bands.Count; band++)
            energy += model[band, index].Power * model.Bands.Width(band);
        return energy;
    }

    /// <summary>
    /// The errors if each object were one source that has bits in every band: a first guess, and quick.
    /// </summary>
    public static void PredictIfAllCoded(FramePlan plan, int coarseness, Span<double> errors)
    {
        errors.Clear();
        double scale = StepScaleAt(coarseness);
        for (int band = 0; band < plan.Model.Bands.Count; band++)
        {
            foreach ((int index, double size) in plan.Shape[band])
                errors[index] += QuantiserNoise * size * size * scale * scale * plan.Model.Bands.Width(band);
        }
    }

    /// <summary>The errors that the description implies, at the plan's shape and this coarseness.</summary>
    public void Predict(FramePlan plan, int coarseness, Span<double> errors)
    {
        errors.Clear();
        double scale = StepScaleAt(coarseness);
        for (int band = 0; band < plan.Model.Bands.Count; band++)
        {
            _posterior.Plan(plan.Model, band, plan.Shape[band], scale);
            foreach ((int index, _) in plan.Shape[band])
            {
                _posterior.Share(index, out double power);
                errors[index] += power * plan.Model.Bands.Width(band);
            }
        }
    }

    /// <summary>Reads the plan's payload back, for <see cref="Measure"/>.</summary>
    public void Decode(FramePlan plan)
    {
        _parser.Parse(plan.Payload, _decoded);
        if (!_decoded.Header.HasResidual)
            _decoded.Residual.Clear(_decoded.Model);
    }

    /// <summary>An object's real error, with either separator.</summary>
    public (double Wiener, double Pcmv) Measure(FramePlan plan, int index)
    {
        double missed = 0, added = 0;
        for (int channel = 0; channel < 2; channel++)
        {
            double distance = TensorPrimitives.Distance<float>(
                plan.Residuals[index][channel].Re.AsSpan(0, Format.HopSamples),
                _decoded.Residual.Coefficients[index][channel].AsSpan(0, Format.HopSamples));
            missed += distance * distance;
        }
        for (int band = 0; band < plan.Model.Bands.Count; band++)
        {
            double recovered = plan.Beams.RecoveredPower(band, index);
            (double lack, double noise) = FrameRenderer.Restoration(_decoded, band, index, recovered) ?? default;
            double turnedUp = recovered > 0 && lack > 0 ? Math.Sqrt(recovered + lack) - Math.Sqrt(recovered) : 0;
            added += (turnedUp * turnedUp + noise) * plan.Model.Bands.Width(band);
        }
        return (missed, missed + added);
    }
}

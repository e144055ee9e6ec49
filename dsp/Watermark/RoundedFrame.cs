using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Watermark;

/// <summary>A frame's MDCT, from which a <see cref="Rounding"/> can be taken out again.</summary>
internal sealed class RoundedFrame
{
    /// <summary>Above these bins, DC leaves less than a step for each step of its own.</summary>
    public const int OffsetBins = 4;

    /// <summary>Enough for rounding down, a gain of +6 dB and rounding down again.</summary>
    private const double MostOffsetSteps = 2, OffsetGrainSteps = 1.0 / 64;

    private readonly PreciseMdct _mdct = new();
    private readonly StereoBuffer<double> _samples = new(FrameSamples);
    private readonly double[] _ofUnitOffset = new double[HopSamples];
    private readonly double[] _signs = new double[FrameSamples], _ofSigns = new double[HopSamples];

    public RoundedFrame()
    {
        Array.Fill(_samples.Left, 1);
        _mdct.Analyse(_samples.Left, _ofUnitOffset);
    }

    /// <summary>The coefficients as they came.</summary>
    public StereoBuffer<double> Heard { get; } = new(HopSamples);

    public void Load(History<double> mix, long start)
    {
        mix.Read(start, _samples);
        _mdct.Analyse(_samples.Left, Heard.Left);
        _mdct.Analyse(_samples.Right, Heard.Right);
    }

    public void Undo(Rounding rounding, WatermarkFormat format, StereoBuffer<double> coefficients)
    {
        double offset = rounding.OffsetSteps * format.LeastBit, inward = rounding.InwardSteps * format.LeastBit;
        for (int channel = 0; channel < 2; channel++)
        {
            double[] undone = coefficients[channel];
            TensorPrimitives.MultiplyAdd<double>(_ofUnitOffset, -offset, Heard[channel], undone);
            if (inward > 0)
                TensorPrimitives.MultiplyAdd(OfSigns(_samples[channel], rounding.InwardFrom), inward, undone, undone);
            foreach (int bin in WatermarkFormat.PilotBins)
                undone[bin] = 0;
        }
    }

    /// <summary>The DC that best explains how far the lowest bins are off the lattice at a gain.</summary>
    public Rounding FitOffset(WatermarkFormat format, double gain)
    {
        double perPoint = 1 / (gain * format.Spacing), bestSteps = 0, leastMisfit = double.PositiveInfinity;
        for (double steps = -MostOffsetSteps; steps <= MostOffsetSteps; steps += OffsetGrainSteps)
        {
            double misfit = 0;
            for (int bin = 0; bin < OffsetBins; bin++)
            {
                double offset = steps * format.LeastBit * _ofUnitOffset[bin];
                misfit += LatticeGain.Misfit((Heard.Left[bin] - offset) * perPoint)
                    + LatticeGain.Misfit((Heard.Right[bin] - offset) * perPoint);
            }
            if (misfit < leastMisfit)
            {
                bestSteps = steps;
                leastMisfit = misfit;
            }
        }
        return new Rounding(bestSteps);
    }

    private ReadOnlySpan<double> OfSigns(double[] samples, double leastSize)
    {
        Vector256<double> one = Vector256<double>.One, least = Vector256.Create(leastSize);
        for (int n = 0; n < FrameSamples; n += Vector256<double>.Count)
        {
            Vector256<double> values = Vector256.Create(samples, n);
            Vector256<double> signs =
                (one & Vector256.GreaterThan(values, default)) | (-one & Vector256.LessThan(values, default));
            (signs & Vector256.GreaterThanOrEqual(Vector256.Abs(values), least)).CopyTo(_signs, n);
        }
        _mdct.Analyse(_signs, _ofSigns);
        return _ofSigns;
    }
}

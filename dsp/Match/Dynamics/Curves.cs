using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Tuning.Peaks;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>What the fits of a gain have in common.</summary>
internal static class Curves
{
    /// <summary>The share of a window's emphasised samples that count as independent evidence.</summary>
    public const double Independence = 0.5;

    public static void Emphasise(float[] samples, float[] emphasised)
    {
        emphasised.Put(0, Floats.Zero);
        for (int n = Lanes.Count; n < samples.Length; n += Lanes.Count)
            emphasised.Put(n, samples.At(n) - samples.At(n - 1) * Emphasis);
    }

    /// <summary>The eight values from <paramref name="n"/> on, of straight lines between evenly spaced knots.</summary>
    public static Floats Between(ReadOnlySpan<float> knots, int spacing, int n)
    {
        (int knot, int past) = Math.DivRem(n, spacing);
        float slope = (knots[knot + 1] - knots[knot]) / spacing;
        return Vector256.Create(knots[knot] + slope * (past + 0.5f)) + Floats.Indices * slope;
    }
}

using System.Numerics;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match;

/// <summary>
/// A frame's bins in groups of whole vectors, about a third of an octave wide: narrow enough that a chain does much
/// the same to all of a tile, and wide enough to tell how well a tile fits.
/// </summary>
internal static class Tiles
{
    public const int Count = 20;

    /// <summary>The tiles up to 7 kHz. Above it an exciter or a clipper can outweigh the music.</summary>
    public const int Music = 14;

    private static ReadOnlySpan<byte> Rows =>
        [0, 1, 2, 3, 4, 5, 7, 9, 11, 14, 18, 22, 27, 34, 42, 52, 64, 78, 94, 110, HopSamples / Lanes.Count];

    public static int Start(int tile) => Rows[tile] * Lanes.Count;

    public static int End(int tile) => Start(tile + 1);

    /// <summary>The complex values in a tile, over both channels.</summary>
    public static int Values(int tile) => 2 * (End(tile) - Start(tile));

    public static TileFit Compare(Spectrum model, Spectrum target, int tile)
    {
        ComplexLanes shared = default;
        Floats modelEnergy = default, targetEnergy = default;
        for (int bin = Start(tile), end = End(tile); bin < end; bin += Lanes.Count)
        {
            ComplexLanes left = model.Left[bin], right = model.Right[bin];
            ComplexLanes targetLeft = target.Left[bin], targetRight = target.Right[bin];
            shared += targetLeft * left.Conjugate + targetRight * right.Conjugate;
            modelEnergy += left.Power + right.Power;
            targetEnergy += targetLeft.Power + targetRight.Power;
        }
        return new TileFit(Vector256.Sum(modelEnergy), Vector256.Sum(targetEnergy), shared.Sum);
    }
}

/// <summary>How alike a model and its target are in one tile.</summary>
/// <param name="ModelEnergy">The model's.</param>
/// <param name="TargetEnergy">The target's.</param>
/// <param name="Shared">Their inner product.</param>
internal readonly record struct TileFit(double ModelEnergy, double TargetEnergy, Complex Shared)
{
    /// <summary>The gain and phase that take the model nearest to the target.</summary>
    public Complex Gain => Shared / (ModelEnergy + 1e-30);

    /// <summary>The share of either that no gain or phase makes the other explain, from 0 to 1.</summary>
    public double Misfit => Math.Clamp(1 - Shared.Power() / (ModelEnergy * TargetEnergy + 1e-60), 0, 1);
}

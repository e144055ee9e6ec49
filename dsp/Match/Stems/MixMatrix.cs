using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// A stem's level, polarity, pan and width in the mix, as a matrix from its mid and side to the mix's.
/// </summary>
internal readonly record struct MixMatrix(double MidToMid, double SideToMid, double MidToSide, double SideToSide)
{
    public const int Parts = 4;

    public static MixMatrix Unchanged => new(1, 0, 0, 1);

    public double this[int part] => part switch { 0 => MidToMid, 1 => SideToMid, 2 => MidToSide, _ => SideToSide };

    public static MixMatrix operator *(MixMatrix a, double gain) =>
        new(a.MidToMid * gain, a.SideToMid * gain, a.MidToSide * gain, a.SideToSide * gain);

    public static MixMatrix operator -(MixMatrix a, MixMatrix b) => new(
        a.MidToMid - b.MidToMid, a.SideToMid - b.SideToMid, a.MidToSide - b.MidToSide, a.SideToSide - b.SideToSide);

    /// <summary>The same, with the side that it gives multiplied.</summary>
    public MixMatrix Widened(double width) =>
        this with { MidToSide = MidToSide * width, SideToSide = SideToSide * width };

    public void Apply(StereoBuffer<float> samples)
    {
        if (this == Unchanged)
            return;
        float[] left = samples.Left, right = samples.Right;
        MixMatrix half = this * 0.5;
        for (int n = 0; n < left.Length; n += Lanes.Count)
        {
            Floats mid = left.At(n) + right.At(n), side = left.At(n) - right.At(n);
            Floats toMid = mid * (float)half.MidToMid + side * (float)half.SideToMid;
            Floats toSide = mid * (float)half.MidToSide + side * (float)half.SideToSide;
            left.Put(n, toMid + toSide);
            right.Put(n, toMid - toSide);
        }
    }
}

/// <summary>The energies of a stem's mid and side, and their product.</summary>
internal readonly record struct StereoImage(double Mid, double Side, double Between)
{
    public double Energy => Mid + Side;

    /// <summary>From -1 (left) to 1 (right), by the pan law of the decoder.</summary>
    public double Pan => 4 / Math.PI * Math.Atan2(
        Math.Sqrt(Math.Max(Energy - 2 * Between, 0)), Math.Sqrt(Math.Max(Energy + 2 * Between, 0))) - 1;

    public static StereoImage Of(StereoBuffer<float> samples)
    {
        double left = TensorPrimitives.SumOfSquares<float>(samples.Left);
        double right = TensorPrimitives.SumOfSquares<float>(samples.Right);
        double both = 2 * TensorPrimitives.Dot<float>(samples.Left, samples.Right);
        return new StereoImage(Math.Max(left + right + both, 0), Math.Max(left + right - both, 0), left - right);
    }

    public static StereoImage operator +(StereoImage a, StereoImage b) =>
        new(a.Mid + b.Mid, a.Side + b.Side, a.Between + b.Between);

    public static StereoImage operator *(StereoImage a, double weight) =>
        new(a.Mid * weight, a.Side * weight, a.Between * weight);

    /// <summary>The inner product of the stem placed one way with the stem placed another.</summary>
    public double Product(MixMatrix a, MixMatrix b) =>
        Product(a.MidToMid, a.SideToMid, b.MidToMid, b.SideToMid)
        + Product(a.MidToSide, a.SideToSide, b.MidToSide, b.SideToSide);

    public StereoImage After(MixMatrix a) => new(
        Product(a.MidToMid, a.SideToMid, a.MidToMid, a.SideToMid),
        Product(a.MidToSide, a.SideToSide, a.MidToSide, a.SideToSide),
        Product(a.MidToMid, a.SideToMid, a.MidToSide, a.SideToSide));

    /// <summary>The gain in level that a mixing matrix gives this stem; negative if it inverts it.</summary>
    public double Gain(MixMatrix a) =>
        Math.CopySign(Math.Sqrt(Math.Max(Product(a, a), 0) / (Energy + 1e-30)), Product(a, MixMatrix.Unchanged));

    private double Product(double mid, double side, double otherMid, double otherSide) =>
        mid * otherMid * Mid + side * otherSide * Side + (mid * otherSide + side * otherMid) * Between;
}

using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using static System.Runtime.Intrinsics.Vector256;

namespace Ussr.Dsp.Transforms;

/// <summary>A fixed stretch of stereo samples.</summary>
internal sealed class StereoBuffer<T>(int length)
    where T : unmanaged
{
    public T[] Left { get; } = new T[length];

    public T[] Right { get; } = new T[length];

    public T[] this[int channel] => channel == 0 ? Left : Right;

    public void Clear()
    {
        Array.Clear(Left);
        Array.Clear(Right);
    }

    public void CopyTo(StereoBuffer<T> other)
    {
        Left.CopyTo(other.Left, 0);
        Right.CopyTo(other.Right, 0);
    }

    /// <summary>Drops the first hop and moves the rest up, leaving zeros at the end.</summary>
    public void AdvanceOneHop()
    {
        for (int channel = 0; channel < 2; channel++)
        {
            this[channel].AsSpan(Format.HopSamples).CopyTo(this[channel]);
            this[channel].AsSpan(length - Format.HopSamples).Clear();
        }
    }
}

/// <summary>Sums and measures of stereo samples.</summary>
internal static class StereoMeasures
{
    /// <summary>Adds as much of another buffer as there is room for.</summary>
    public static void Add(this StereoBuffer<float> sum, StereoBuffer<float> added, float gain = 1)
    {
        TensorPrimitives.MultiplyAdd<float>(added.Left.AsSpan(0, sum.Left.Length), gain, sum.Left, sum.Left);
        TensorPrimitives.MultiplyAdd<float>(added.Right.AsSpan(0, sum.Right.Length), gain, sum.Right, sum.Right);
    }

    public static double Energy(this StereoBuffer<float> samples) =>
        TensorPrimitives.SumOfSquares<float>(samples.Left)
            + (double)TensorPrimitives.SumOfSquares<float>(samples.Right);

    /// <summary>The mean square of a run of samples, summed over both channels.</summary>
    public static float Power(this StereoBuffer<float> samples, int start, int count) =>
        (TensorPrimitives.SumOfSquares<float>(samples.Left.AsSpan(start, count))
            + TensorPrimitives.SumOfSquares<float>(samples.Right.AsSpan(start, count))) / count;

    public static double SquaredDistance(this StereoBuffer<float> samples, StereoBuffer<float> other) =>
        Math.Pow(TensorPrimitives.Distance<float>(samples.Left, other.Left), 2)
        + Math.Pow(TensorPrimitives.Distance<float>(samples.Right, other.Right), 2);

    /// <summary>Puts the channels' sum in the left one, and their difference in the right.</summary>
    public static void ToMidAndSide(this StereoBuffer<float> samples)
    {
        float[] left = samples.Left, right = samples.Right;
        for (int n = 0; n < left.Length; n += Lanes.Count)
        {
            Floats mid = left.At(n) + right.At(n), side = left.At(n) - right.At(n);
            left.Put(n, mid);
            right.Put(n, side);
        }
    }

    public static bool IsSilent(this StereoBuffer<float> samples) =>
        !samples.Left.AsSpan().ContainsAnyExcept(0) && !samples.Right.AsSpan().ContainsAnyExcept(0);

    public static float Peak(this StereoBuffer<float> samples)
    {
        Floats peak = default;
        float[] left = samples.Left, right = samples.Right;
        for (int n = 0; n < left.Length; n += Lanes.Count)
            peak = MaxNative(peak, MaxNative(Abs(left.At(n)), Abs(right.At(n))));
        float largest = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
            largest = Math.Max(largest, peak[lane]);
        return largest;
    }
}

using System.Numerics;

namespace Ussr.Songs.Streaming;

internal static class Levels
{
    /// <summary>The largest magnitude in two equally long channels of finite samples; 0 if they are empty.</summary>
    public static double Peak(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> peaks = Vector<double>.Zero;
        int i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector<double> l, Vector<double> r) = (Vector.Create(left[i..]), Vector.Create(right[i..]));
            peaks = Vector.MaxNative(peaks, Vector.MaxNative(Vector.Abs(l), Vector.Abs(r)));
        }
        double peak = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            peak = Math.Max(peak, peaks[lane]);
        for (; i < left.Length; i++)
            peak = Math.Max(peak, Math.Max(Math.Abs(left[i]), Math.Abs(right[i])));
        return peak;
    }
}

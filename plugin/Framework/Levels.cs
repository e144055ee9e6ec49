using System.Numerics;
using System.Numerics.Tensors;

namespace Ussr.Plugin.Framework;

/// <summary>The largest magnitude in some audio.</summary>
internal static class Levels
{
    public static T Peak<T>(Span<T> samples) where T : INumber<T> => T.Abs(TensorPrimitives.MaxMagnitude<T>(samples));

    /// <summary>Of the first samples of two channels.</summary>
    public static T Peak<T>(Span<T> left, Span<T> right, int length) where T : INumber<T> =>
        T.Max(Peak(left[..length]), Peak(right[..length]));
}

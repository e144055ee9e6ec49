using System.Numerics;
using System.Numerics.Tensors;

namespace Ussr.Plugin.Framework;

/// <summary>The largest magnitude in some audio.</summary>
internal static class Levels
{
    /// <summary>-80 dBFS. Dither, or the offset with which a host keeps denormals away, is no sound.</summary>
    private const double Silence = 1e-4;

    /// <summary>What the plugins mean wherever they tell sound from silence.</summary>
    public static bool IsAudible(double peak) => peak > Silence;

    public static T Peak<T>(Span<T> samples) where T : INumber<T> => T.Abs(TensorPrimitives.MaxMagnitude<T>(samples));

    /// <summary>Of the first samples of two channels.</summary>
    public static T Peak<T>(Span<T> left, Span<T> right, int length) where T : INumber<T> =>
        T.Max(Peak(left[..length]), Peak(right[..length]));
}

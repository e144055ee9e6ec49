using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Ussr.Dsp.Numerics;

/// <summary>Makes a host's samples safe to analyse.</summary>
internal static class Samples
{
    private const float Loudest = 64, Faintest = 1e-12f;

    /// <summary>Silences what is not a number or would square to a denormal, and limits the rest to +36 dBFS.</summary>
    public static void Tame(ReadOnlySpan<float> samples, Span<float> tamed)
    {
        int n = 0;
        for (; n + Lanes.Count <= samples.Length; n += Lanes.Count)
            tamed.Put(n, Tame(samples.At(n)));
        for (; n < samples.Length; n++)
            tamed[n] = Tame(Vector256.Create(samples[n]))[0];
    }

    /// <summary>Silences what is not finite, and leaves every other bit as it is.</summary>
    public static void KeepFinite(Span<double> samples)
    {
        if (samples.IsEmpty || TensorPrimitives.IsFiniteAll<double>(samples))
            return;
        foreach (ref double sample in samples)
        {
            if (!double.IsFinite(sample))
                sample = 0;
        }
    }

    private static Floats Tame(Floats samples) =>
        Vector256.ClampNative(samples, Vector256.Create(-Loudest), Vector256.Create(Loudest))
        & Vector256.GreaterThan(Vector256.Abs(samples), Vector256.Create(Faintest)) & Vector256.IsFinite(samples);
}

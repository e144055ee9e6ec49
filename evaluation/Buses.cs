using System.Numerics.Tensors;
using Ussr.Dsp;

namespace Ussr.Evaluation;

/// <summary>Operations on every bus of a block.</summary>
internal static class Buses
{
    /// <summary>Copies a run of samples, on as many buses as both blocks have.</summary>
    public static void CopyTo(this BusBlock source, int start, BusBlock target, int targetStart, int count)
    {
        for (int channel = 0; channel < 2 * Math.Min(source.BusCount, target.BusCount); channel++)
            source.Channel(channel).Slice(start, count).CopyTo(target.Channel(channel)[targetStart..]);
    }

    /// <summary>Left and right of the first bus, then of the second, and so on.</summary>
    public static Span<float> Channel(this BusBlock block, int channel) => block.Channel(channel / 2, channel % 2);

    public static void Silence(this BusBlock block, Range samples)
    {
        for (int channel = 0; channel < 2 * block.BusCount; channel++)
            block.Channel(channel)[samples].Clear();
    }

    /// <summary>Sets <paramref name="result"/> to one block plus a multiple of another.</summary>
    public static BusBlock Plus(this BusBlock block, BusBlock other, float gain, BusBlock result)
    {
        for (int channel = 0; channel < 2 * result.BusCount; channel++)
            TensorPrimitives.MultiplyAdd(other.Channel(channel), gain, block.Channel(channel), result.Channel(channel));
        return result;
    }
}

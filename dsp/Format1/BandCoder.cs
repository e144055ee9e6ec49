using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Format1;

/// <summary>
/// The part of coding a band that the writer and the reader do alike. Its arrays start at the band's first bin and
/// are zero past its last, so whole vectors can be used throughout.
/// </summary>
internal sealed class BandCoder
{
    // An index's spread is a blend of the band's spread and a running mean of the magnitudes below it.
    private const float ExpectedWeight = 0.5f, NeighbourWeight = 0.55f;
    private const float NeighbourMemory = 0.75f, StartingNeighbour = 0.75f;

    private readonly int[] _indices = new int[Format.HopSamples + Lanes.Count];
    private int _width;

    /// <summary>The negated sum of the sources coded so far, which those to come must add up to.</summary>
    public float[] UnexplainedLeft { get; } = Lanes.NewBins();

    public float[] UnexplainedRight { get; } = Lanes.NewBins();

    public void Begin(int width)
    {
        _width = width;
        UnexplainedLeft.AsSpan(0, width + Lanes.Count).Clear();
        UnexplainedRight.AsSpan(0, width + Lanes.Count).Clear();
        _indices.AsSpan(width, Lanes.Count).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Predict(in CodedSource source, int offset) =>
        UnexplainedLeft.At(offset) * source.PredictLeft + UnexplainedRight.At(offset) * source.PredictRight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetIndices(int offset, Floats indices) =>
        Vector256.ConvertToInt32Native(indices.First(_width - offset)).CopyTo(_indices, offset);

    /// <summary>
    /// Writes or reads a source's quantiser indices, and returns how many are zero. The description gives the spread
    /// for the band as a whole; the bins just below show the peaks and valleys within it.
    /// </summary>
    public int CodeIndices<TCoder>(ref TCoder coder, in CodedSource source)
        where TCoder : struct, ISymbolCoder
    {
        TCoder inRegisters = coder;
        float expected = ExpectedWeight * source.Spread;
        float neighbours = NeighbourWeight * StartingNeighbour * source.Spread;
        int zeros = 0;
        foreach (ref int index in _indices.AsSpan(0, _width))
        {
            int value = index = inRegisters.Signed(expected + neighbours, index);

            // A long run of zeros must not decay into denormals. Beside any other value, the floor is lost in rounding.
            float remembered = NeighbourMemory * neighbours + 1e-20f;
            neighbours = remembered + NeighbourWeight * (1 - NeighbourMemory) * MathF.Abs(value);
            zeros += value == 0 ? 1 : 0;
        }
        coder = inRegisters;
        return zeros;
    }

    /// <summary>Takes eight bins of a coded source out of what is unexplained, and returns their means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Absorb(in CodedSource source, int offset)
    {
        Floats mean = Predict(source, offset) * source.PredictionWeight
            + Vector256.ConvertToSingle(Vector256.Create(_indices, offset)) * source.IndexWeight;
        UnexplainedLeft.Put(offset, UnexplainedLeft.At(offset) - mean * source.Left);
        UnexplainedRight.Put(offset, UnexplainedRight.At(offset) - mean * source.Right);
        return mean;
    }
}

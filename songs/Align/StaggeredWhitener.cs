using System.Numerics.Tensors;
using Ussr.Songs.Streaming;
using static Ussr.Dsp.Format;

namespace Ussr.Songs.Align;

/// <summary>
/// Whitens the master as the mean over several grids of frames. With one grid, a stem is up to 9% more like the
/// master wherever their frames happen to coincide, and among the bars of a loop that would outweigh the arrangement.
/// </summary>
internal sealed class StaggeredWhitener
{
    public const int DelaySamples = 2 * HopSamples;

    private const int Grids = 4, Stagger = HopSamples / Grids, Count = Block.CapacitySamples;

    private readonly Whitener[] _whiteners = [.. Enumerable.Range(0, Grids / 2).Select(_ => new Whitener())];
    private readonly float[] _input = new float[HopSamples + Count], _mean = new float[Count + HopSamples];
    private readonly float[] _first = new float[Count], _second = new float[Count];

    /// <summary>Whitens a whole block in place.</summary>
    public void Process(Span<float> samples)
    {
        _input.AsSpan(Count).CopyTo(_input);
        samples.CopyTo(_input.AsSpan(HopSamples));
        _mean.AsSpan(Count).CopyTo(_mean);
        _mean.AsSpan(HopSamples).Clear();
        foreach ((int pair, Whitener whitener) in _whiteners.Index())
        {
            int shift = 2 * pair * Stagger;
            _input.AsSpan(shift, Count).CopyTo(_first);
            _input.AsSpan(shift + Stagger, Count).CopyTo(_second);
            whitener.Process(_first, _second);
            Add(_first, _mean.AsSpan(shift, Count));
            Add(_second, _mean.AsSpan(shift + Stagger, Count));
        }
        _mean.AsSpan(0, Count).CopyTo(samples);
    }

    private static void Add(float[] grid, Span<float> mean) =>
        TensorPrimitives.MultiplyAdd(grid, 1f / Grids, mean, mean);
}

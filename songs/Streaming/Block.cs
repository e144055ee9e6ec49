using Ussr.Dsp;

namespace Ussr.Songs.Streaming;

/// <summary>A stretch of a song on its way from the reader, through the codec, to the writer.</summary>
/// <param name="busCount">How many stems or objects go with the mix.</param>
/// <param name="capacity">The most samples that it holds.</param>
internal sealed class Block(int busCount, int capacity = Block.CapacitySamples)
{
    public const int CapacitySamples = 8 * Format.HopSamples;

    private readonly double[] _left = new double[capacity], _right = new double[capacity];

    public Span<double> Left => _left.AsSpan(0, Count);

    public Span<double> Right => _right.AsSpan(0, Count);

    public BusBlock Buses { get; } = new(busCount, capacity);

    /// <summary>Where the block starts in the input.</summary>
    public long Start { get; private set; }

    public int Count { get; private set; }

    public long End => Start + Count;

    /// <summary>The input's length, once its end has been met. Silence follows, to flush the codec.</summary>
    public long? InputLength { get; set; }

    public double Peak => Levels.Peak(Left, Right);

    public void MoveTo(long start, int count = CapacitySamples)
    {
        Start = start;
        Count = count;
    }

    /// <summary>The part that belongs in the output, after a codec has delayed the block.</summary>
    public Range Output(Delay delay) => delay.Kept(Start, Count, InputLength);
}

namespace Ussr.Dsp.Resampling;

/// <summary>
/// Changes one channel's sample rate as a stream, with linear phase. Only the constructor allocates, and the sizes
/// of the blocks do not change the output.
/// </summary>
/// <remarks>
/// An output sample is given as soon as the input has reached its time, so the two keep in step: N samples in always
/// make N * outputRate / inputRate out, rounded up. What the filter must see ahead is paid for with a fixed latency.
/// <para>
/// No .NET library both stops aliases and suits an audio thread. From 48 to 44.1 kHz this one's are at -139 dB.
/// Concentus's Speex at its best has them at -69 dB, and takes three times as long. NAudio's WDL needs 1024 taps for
/// -127 dB, takes 200 times as long, and allocates as it runs.
/// </para>
/// </remarks>
internal sealed class Resampler
{
    private const int ChunkSamples = 1024;

    private readonly RateFilter _filter;
    private readonly long _delayTicks;

    // The input that later output still needs, then room for a chunk of new input.
    private readonly float[] _input;
    private readonly int _kept;

    /// <summary>How long after the next input sample the next output sample is due.</summary>
    private long _dueTicks;

    /// <param name="filter">For the two rates.</param>
    /// <param name="earlierLatency">
    /// The input samples by which the signal is late already. <see cref="LatencySamples"/> includes them, so that a
    /// trip to another rate and back also takes a whole number of samples.
    /// </param>
    public Resampler(RateFilter filter, int earlierLatency = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(earlierLatency);
        _filter = filter;
        long earlierTicks = (long)earlierLatency * filter.TicksPerInput;
        long leastTicks = earlierTicks + (long)filter.Reach * filter.TicksPerInput;
        LatencySamples = (int)DivideUp(leastTicks, filter.TicksPerOutput);
        _delayTicks = (long)LatencySamples * filter.TicksPerOutput - earlierTicks;
        _kept = (int)DivideUp(_delayTicks, filter.TicksPerInput) + filter.Reach;
        _input = new float[_kept + ChunkSamples];
    }

    /// <summary>Exactly how late the output is, in its own samples.</summary>
    public int LatencySamples { get; }

    /// <summary>The samples that so many more of the input will give.</summary>
    public int OutputFor(int inputSamples) =>
        (int)DivideUp(Math.Max((long)inputSamples * _filter.TicksPerInput - _dueTicks, 0), _filter.TicksPerOutput);

    /// <summary>The least input that gives at least so many more samples.</summary>
    public int InputFor(int outputSamples) => outputSamples == 0
        ? 0
        : (int)((_dueTicks + (outputSamples - 1L) * _filter.TicksPerOutput) / _filter.TicksPerInput) + 1;

    /// <summary>Takes all the input, and returns the count written, which <see cref="OutputFor"/> foretells.</summary>
    public int Process(ReadOnlySpan<float> input, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(output.Length, OutputFor(input.Length));
        int written = 0;
        for (int start = 0; start < input.Length; start += ChunkSamples)
            written += ProcessChunk(input[start..Math.Min(start + ChunkSamples, input.Length)], output[written..]);
        return written;
    }

    /// <summary>Forgets all input.</summary>
    public void Reset()
    {
        Array.Clear(_input);
        _dueTicks = 0;
    }

    private static long DivideUp(long dividend, int divisor) => (dividend + divisor - 1) / divisor;

    private int ProcessChunk(ReadOnlySpan<float> chunk, Span<float> output)
    {
        chunk.CopyTo(_input.AsSpan(_kept));
        int count = OutputFor(chunk.Length), perInput = _filter.TicksPerInput;
        long firstTapTicks = (_kept - _filter.Reach + 1L) * perInput + _dueTicks - _delayTicks;
        for (int n = 0; n < count; n++)
        {
            (long firstTap, long ticks) = Math.DivRem(firstTapTicks + (long)n * _filter.TicksPerOutput, perInput);
            output[n] = _filter.Read(_input.AsSpan((int)firstTap), (int)ticks);
        }
        _dueTicks += (long)count * _filter.TicksPerOutput - (long)chunk.Length * perInput;
        _input.AsSpan(chunk.Length, _kept).CopyTo(_input);
        return count;
    }
}

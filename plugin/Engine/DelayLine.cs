namespace Ussr.Plugin.Engine;

/// <summary>Delays one channel by whole samples.</summary>
internal sealed class DelayLine(int mostDelaySamples, int maxBlockSamples)
{
    private readonly double[] _ring = new double[mostDelaySamples + maxBlockSamples];
    private int _next, _delaySamples;

    public void Restart(int delaySamples)
    {
        Array.Clear(_ring);
        _delaySamples = delaySamples;
    }

    public void Write(ReadOnlySpan<double> input)
    {
        int beforeWrap = Math.Min(input.Length, _ring.Length - _next);
        input[..beforeWrap].CopyTo(_ring.AsSpan(_next));
        input[beforeWrap..].CopyTo(_ring);
        _next = (_next + input.Length) % _ring.Length;
    }

    /// <summary>The output that goes with the last input, which had the same length.</summary>
    public void Read(Span<double> output)
    {
        int start = (_next - output.Length - _delaySamples + _ring.Length) % _ring.Length;
        int beforeWrap = Math.Min(output.Length, _ring.Length - start);
        _ring.AsSpan(start, beforeWrap).CopyTo(output);
        _ring.AsSpan(0, output.Length - beforeWrap).CopyTo(output[beforeWrap..]);
    }
}

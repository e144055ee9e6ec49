using Ussr.Plugin.Framework;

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
        Ring.Write(_ring, _next, input);
        _next = (_next + input.Length) % _ring.Length;
    }

    /// <summary>The output that goes with the last input, which had the same length.</summary>
    public void Read(Span<double> output) =>
        Ring.Read(_ring, _next - output.Length - _delaySamples + _ring.Length, output);
}

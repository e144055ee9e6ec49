using System.Numerics.Tensors;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Preview;

/// <summary>The outline of some audio, in a few thousand equal stretches however long it is.</summary>
internal sealed class Waveform(int sampleRate)
{
    private const int MostStretches = 4096;

    private readonly List<(float Peak, float Energy)> _stretches = [];
    private long _stretchSamples = 128;

    public long Length { get; private set; }

    public double Seconds => (double)Length / sampleRate;

    /// <summary>Reads to the end.</summary>
    public static Waveform Of(AudioSource read, int sampleRate, CancellationToken cancellation)
    {
        var waveform = new Waveform(sampleRate);
        var block = new Block(0);
        block.MoveTo(0);
        for (int count; (count = read(block.Left, block.Right)) > 0; cancellation.ThrowIfCancellationRequested())
            waveform.Add(block.Left[..count], block.Right[..count]);
        return waveform;
    }

    /// <summary>The peak and the RMS level between two times. Both are 0 past the end.</summary>
    public (double Peak, double Rms) Between(double startSeconds, double endSeconds)
    {
        int first = (int)Math.Min(startSeconds * sampleRate / _stretchSamples, _stretches.Count);
        int end = (int)Math.Min(Math.Max(endSeconds * sampleRate / _stretchSamples, first + 1), _stretches.Count);
        (double peak, double energy) = (0, 0);
        for (int at = first; at < end; at++)
            (peak, energy) = (Math.Max(peak, _stretches[at].Peak), energy + _stretches[at].Energy);
        return (peak, Math.Sqrt(energy / (2 * _stretchSamples * Math.Max(1, end - first))));
    }

    private void Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int done = 0, count; done < left.Length; done += count, Length += count)
        {
            if (Length == MostStretches * _stretchSamples)
                Halve();
            if (Length % _stretchSamples == 0)
                _stretches.Add(default);
            count = (int)Math.Min(left.Length - done, _stretchSamples - Length % _stretchSamples);
            ReadOnlySpan<double> l = left.Slice(done, count), r = right.Slice(done, count);
            double energy = TensorPrimitives.SumOfSquares(l) + TensorPrimitives.SumOfSquares(r);
            _stretches[^1] = Joined(_stretches[^1], ((float)Levels.Peak(l, r), (float)energy));
        }
    }

    private void Halve()
    {
        for (int at = 0; at < MostStretches / 2; at++)
            _stretches[at] = Joined(_stretches[2 * at], _stretches[2 * at + 1]);
        _stretches.RemoveRange(MostStretches / 2, MostStretches / 2);
        _stretchSamples *= 2;
    }

    private static (float, float) Joined((float Peak, float Energy) one, (float Peak, float Energy) other) =>
        (Math.Max(one.Peak, other.Peak), one.Energy + other.Energy);
}

/// <summary>Fills both channels, and returns how many samples it had: none at the end.</summary>
internal delegate int AudioSource(Span<double> left, Span<double> right);

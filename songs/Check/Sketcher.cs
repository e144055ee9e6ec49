using System.Numerics.Tensors;
using Ussr.Dsp;

namespace Ussr.Songs.Check;

/// <summary>
/// Shrinks each second of each object to 2048 sums of its samples, taken with random signs. Two such sketches
/// lie as far apart as their sounds, to about 0.15 dB (Charikar, Chen and Farach-Colton's count sketch). So what the
/// encoder was given can be compared with what comes back, and need be neither kept nor matched again.
/// </summary>
internal sealed class Sketcher
{
    public const int SumsPerObject = 2048;

    /// <summary>A frame that the file's edge cuts has no data, so an SDR leaves this much out at each end.</summary>
    private const int EdgeSamples = 4096;

    private readonly int _sampleRate;
    private readonly float[][] _signs;
    private readonly Action<Sketcher> _endSecond;
    private long _position;

    /// <param name="objectCount">How many buses are sketched.</param>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="length">The song's.</param>
    /// <param name="endSecond">Called when a second is complete, or the song is.</param>
    public Sketcher(int objectCount, int sampleRate, long length, Action<Sketcher> endSecond)
    {
        (_sampleRate, _endSecond) = (sampleRate, endSecond);
        ScoredStart = Math.Min(EdgeSamples, length / 4);
        ScoredEnd = length - ScoredStart;
        Sums = new float[objectCount * SumsPerObject];
        Energies = new double[objectCount];
        var random = new Random(Seed: 1770);
        _signs = [random.GetItems<float>([-1, 1], sampleRate), random.GetItems<float>([-1, 1], sampleRate)];
    }

    public long ScoredStart { get; }

    public long ScoredEnd { get; }

    /// <summary>The present second's sketches, one object after another.</summary>
    public float[] Sums { get; }

    /// <summary>Each object's exact energy in that second.</summary>
    public double[] Energies { get; }

    /// <summary>Takes the next samples of the song, from its first on.</summary>
    public void Add(BusBlock objects, Range part)
    {
        for (int start = part.Start.Value, count; start < part.End.Value && _position < ScoredEnd; start += count)
        {
            int intoSecond = (int)(_position % _sampleRate);
            bool isScored = _position >= ScoredStart;
            count = (int)Math.Min(
                Math.Min(part.End.Value - start, (isScored ? ScoredEnd : ScoredStart) - _position),
                Math.Min(_sampleRate - intoSecond, SumsPerObject - intoSecond % SumsPerObject));
            if (isScored)
                AddRun(objects, start..(start + count), intoSecond);
            _position += count;
            if (_position % _sampleRate == 0 || _position == ScoredEnd)
                EndSecond();
        }
    }

    private void AddRun(BusBlock objects, Range run, int intoSecond)
    {
        for (int bus = 0; bus < Energies.Length; bus++)
        {
            for (int channel = 0; channel < 2; channel++)
            {
                ReadOnlySpan<float> samples = objects.Channel(bus, channel)[run];
                Span<float> sums = Sums.AsSpan(bus * SumsPerObject + intoSecond % SumsPerObject, samples.Length);
                TensorPrimitives.MultiplyAdd(samples, _signs[channel].AsSpan(intoSecond, samples.Length), sums, sums);
                Energies[bus] += TensorPrimitives.SumOfSquares(samples);
            }
        }
    }

    private void EndSecond()
    {
        _endSecond(this);
        Array.Clear(Sums);
        Array.Clear(Energies);
    }
}

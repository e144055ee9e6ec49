using System.Runtime.InteropServices;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Preview;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Listening;

/// <summary>
/// Audio in a temporary file of floats. Our readers only go forward, and a whole song in memory would be large.
/// </summary>
internal sealed class Spool : ISound
{
    private const int FrameBytes = 2 * sizeof(float);

    private readonly ScratchSpace _scratch = new();
    private readonly float[] _samples = new float[2 * Block.CapacitySamples];
    private readonly FileStream _file;

    public Spool(AudioSource read, int sampleRate, CancellationToken cancellation)
    {
        SampleRate = sampleRate;
        _file = File.Create(_scratch["spool"], bufferSize: 0);
        try
        {
            Waveform = Waveform.Of((left, right) => Keep(left, right, read(left, right)), sampleRate, cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int SampleRate { get; }

    /// <summary>Before <see cref="Gain"/>.</summary>
    public Waveform Waveform { get; }

    public long Length => Waveform.Length;

    public long Position { get; set; }

    public double Gain { get; set; } = 1;

    public static Spool Of(AudioInput input, CancellationToken cancellation)
    {
        using var reader = AudioReader.Open(input);
        return new Spool(reader.Read, reader.Format.SampleRate, cancellation);
    }

    /// <summary>Reads up to <see cref="Block.CapacitySamples"/>.</summary>
    public int Read(Span<double> left, Span<double> right)
    {
        int count = (int)Math.Clamp(Length - Position, 0, left.Length);
        _file.Position = Position * FrameBytes;
        _file.ReadExactly(MemoryMarshal.AsBytes(_samples.AsSpan(0, 2 * count)));
        for (int i = 0; i < count; i++)
            (left[i], right[i]) = (Gain * _samples[2 * i], Gain * _samples[2 * i + 1]);
        left[count..].Clear();
        right[count..].Clear();
        Position += count;
        return count;
    }

    public void Dispose()
    {
        _file.Dispose();
        _scratch.Dispose();
    }

    private int Keep(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int count)
    {
        for (int i = 0; i < count; i++)
            (_samples[2 * i], _samples[2 * i + 1]) = ((float)left[i], (float)right[i]);
        _file.Write(MemoryMarshal.AsBytes(_samples.AsSpan(0, 2 * count)));
        return count;
    }
}

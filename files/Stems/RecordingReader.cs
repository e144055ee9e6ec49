using System.Numerics.Tensors;
using Ussr.Dsp.Resampling;

namespace Ussr.Files.Stems;

/// <summary>Streams a recording from the song's start and at the song's rate. Mono fills both channels.</summary>
public sealed class RecordingReader : IDisposable
{
    private const int BlockSamples = 4096;

    private readonly AudioReader _file;
    private readonly int _sampleRate;
    private readonly Channel[] _resampled = [];
    private long _silenceLeft, _position;
    private long? _length;

    // The part of the resampled blocks that is yet to be handed out. It starts past the resampler's latency.
    private int _next, _end;

    internal RecordingReader(Recording recording, int sampleRate)
    {
        Recording = recording;
        _sampleRate = sampleRate;
        _silenceLeft = recording.Start;
        if (recording.Format.SampleRate != sampleRate)
        {
            var filter = new RateFilter(recording.Format.SampleRate, sampleRate);
            _resampled = [.. Enumerable.Range(0, recording.Format.Channels).Select(_ => new Channel(filter))];
            _next = _resampled[0].Resampler.LatencySamples;
        }
        _file = AudioReader.Open(recording.Input);
    }

    internal Recording Recording { get; }

    /// <summary>Its samples at the song's rate, if its file states them.</summary>
    public long? StatedLength =>
        _file.Length is { } length ? Recording.Resampled(Recording.Start + length, _sampleRate) : null;

    /// <summary>How far its file has been read.</summary>
    internal StemEnd End => new(
        Recording.Input.Label, Recording.Resampled(Recording.Start + _file.Position, _sampleRate));

    /// <inheritdoc cref="AudioReader.Warning"/>
    public string? Warning => _file.Warning;

    /// <summary>Opens a whole file, to be read at a rate that need not be its own.</summary>
    public static RecordingReader Open(AudioInput input, int sampleRate)
    {
        using var file = AudioReader.Open(input);
        return new RecordingReader(new Recording(input, file.Format, file.Length), sampleRate);
    }

    /// <summary>Fills both channels, with silence past the end, and returns the count before the end.</summary>
    public int Read(Span<double> left, Span<double> right)
    {
        if (_resampled.Length == 0)
            return ReadAtOwnRate(left, right);
        for (int done = 0, count; done < left.Length; done += count)
        {
            while (_next >= _end)
                ResampleBlock();
            count = Math.Min(left.Length - done, _end - _next);
            TensorPrimitives.ConvertChecked<float, double>(_resampled[0].Output.AsSpan(_next, count), left[done..]);
            TensorPrimitives.ConvertChecked<float, double>(_resampled[^1].Output.AsSpan(_next, count), right[done..]);
            _next += count;
        }
        int present = (int)Math.Clamp(_length - _position ?? left.Length, 0, left.Length);
        _position += left.Length;
        left[present..].Clear();
        right[present..left.Length].Clear();
        return present;
    }

    /// <inheritdoc/>
    public void Dispose() => _file.Dispose();

    private int ReadAtOwnRate(Span<double> left, Span<double> right)
    {
        int silent = (int)Math.Min(_silenceLeft, left.Length);
        _silenceLeft -= silent;
        left[..silent].Clear();
        right[..silent].Clear();
        return silent + _file.ReadPadded(left[silent..], right[silent..]);
    }

    private void ResampleBlock()
    {
        if (ReadAtOwnRate(_resampled[0].Input, _resampled[^1].Input) < BlockSamples)
            _length ??= Recording.Resampled(Recording.Start + _file.Position, _sampleRate);
        _next -= _end;
        foreach (Channel channel in _resampled)
            _end = channel.Resample();
    }

    private sealed class Channel(RateFilter filter)
    {
        private readonly float[] _narrowed = new float[BlockSamples];

        public Resampler Resampler { get; } = new(filter);

        public double[] Input { get; } = new double[BlockSamples];

        public float[] Output { get; } =
            new float[(long)BlockSamples * filter.TicksPerInput / filter.TicksPerOutput + 1];

        public int Resample()
        {
            TensorPrimitives.ConvertTruncating<double, float>(Input, _narrowed);
            return Resampler.Process(_narrowed, Output);
        }
    }
}

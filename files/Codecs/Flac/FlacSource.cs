using System.Numerics.Tensors;
using Ussr.Files.Containers;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Flac;

/// <summary>Streams a FLAC file (RFC 9639) from just after its "fLaC" mark.</summary>
internal sealed class FlacSource : ISampleSource
{
    private const int MaxFrameBytes = 1 << 22;

    private readonly Stream _stream;
    private readonly List<FlacBlock> _blocks;
    private readonly FlacFrameReader _frame;
    private byte[] _buffer = new byte[1 << 17];
    private int _start, _end, _usedOfFrame;
    private long _frames, _samples;

    /// <param name="stream">The file.</param>
    /// <param name="testsCheckSums">False lets a fuzzer reach what lies behind them.</param>
    public FlacSource(Stream stream, bool testsCheckSums = true)
    {
        _stream = stream;
        _blocks = FlacBlock.List(stream);
        long firstFrame = stream.Position;
        if (_blocks[0] is not { Type: FlacBlock.StreamInfoType, Size: FlacBlock.StreamInfoBytes })
            throw new InvalidDataException("it is FLAC without the STREAMINFO block that describes it");
        stream.Position = _blocks[0].Start;
        // The first ten bytes give the sizes of frames, which the frames repeat.
        var info = new FlacBitReader(stream.ReadBytes(FlacBlock.StreamInfoBytes).AsSpan(10));
        Format = new AudioFormat(info.Read(20), info.Read(3) + 1, info.Read(5) + 1).Checked();
        long length = (long)info.Read(12) << 24 | (uint)info.Read(24);
        Length = length > 0 ? length : null;
        stream.Position = firstFrame;
        _frame = new FlacFrameReader(Format, testsCheckSums);
    }

    public AudioFormat Format { get; }

    public long? Length { get; }

    public string? Flaw => null;

    public SpeakerLayout? Speakers => SpeakerLayout.OfFlac(Format.Channels);

    public AudioTags ReadTags()
    {
        long position = _stream.Position;
        AudioTags tags = FlacTags.Read(_stream, _blocks);
        _stream.Position = position;
        return tags;
    }

    public int Read(Span<double> left, Span<double> right)
    {
        if (_usedOfFrame == _frame.Length && !NextFrame())
            return 0;
        int count = Math.Min(left.Length, _frame.Length - _usedOfFrame);
        Convert(_frame.Channel(0).Slice(_usedOfFrame, count), left);
        if (Format.Channels == 2)
            Convert(_frame.Channel(1).Slice(_usedOfFrame, count), right);
        _usedOfFrame += count;
        return count;
    }

    public int ReadInterleaved(Span<double> samples)
    {
        if (_usedOfFrame == _frame.Length && !NextFrame())
            return 0;
        int count = Math.Min(Math.Min(samples.Length / Format.Channels, 1024), _frame.Length - _usedOfFrame);
        Span<double> converted = stackalloc double[count];
        for (int channel = 0; channel < Format.Channels; channel++)
        {
            Convert(_frame.Channel(channel).Slice(_usedOfFrame, count), converted);
            for (int i = 0; i < count; i++)
                samples[i * Format.Channels + channel] = converted[i];
        }
        _usedOfFrame += count;
        return count;
    }

    public void Dispose() => _stream.Dispose();

    private void Convert(ReadOnlySpan<long> samples, Span<double> destination)
    {
        long fullScale = 1L << (Format.Bits - 1);
        if (TensorPrimitives.Min(samples) < -fullScale || TensorPrimitives.Max(samples) >= fullScale)
            throw Damage("samples pass full scale");
        TensorPrimitives.ConvertTruncating(samples, destination);
        TensorPrimitives.Multiply(destination[..samples.Length], 1.0 / fullScale, destination);
    }

    private bool NextFrame()
    {
        if (_end - _start < _buffer.Length / 2)
            Refill();
        if (IsAtEnd())
            return false;
        while (!TryReadFrame())
        {
            if (_stream.Position == _stream.Length)
                throw Damage("the file is cut short");
            if (_buffer.Length == MaxFrameBytes)
                throw Damage("a frame is impossibly long");
            Array.Resize(ref _buffer, 2 * _buffer.Length);
            Refill();
        }
        if (_frame.Number != _frames && _frame.Number != _samples)
            throw Damage("frames are missing or out of order");
        (_frames, _samples, _usedOfFrame) = (_frames + 1, _samples + _frame.Length, 0);
        return _samples > Length ? throw Damage("it is longer than its header says") : true;
    }

    // Some taggers append ID3 or APE tags, which are no part of FLAC.
    private bool IsAtEnd()
    {
        ReadOnlySpan<byte> next = _buffer.AsSpan(_start.._end);
        return Length is null
            ? next.IsEmpty || next.StartsWith("TAG"u8) || next.StartsWith("APETAGEX"u8)
            : _samples == Length && next is not [0xFF, 0xF8 or 0xF9, ..];
    }

    private bool TryReadFrame()
    {
        try
        {
            _start += _frame.Read(_buffer.AsSpan(_start.._end));
            return true;
        }
        catch (EndOfStreamException)
        {
            return false;
        }
        catch (InvalidDataException error)
        {
            throw Damage(error.Message);
        }
    }

    private void Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        _end += _stream.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
    }

    private InvalidDataException Damage(string cause) =>
        new($"it is damaged near {Timecode.Of(_samples, Format.SampleRate)}: {cause}");
}

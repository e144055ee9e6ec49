using NLayer;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Mpeg;

/// <summary>
/// MP3 and its elder layers. NLayer decodes the frames; they are found and trimmed here, as ffmpeg does it, so that
/// stems and sidecars line up alike on every machine.
/// </summary>
internal sealed class MpegSource : LossySource
{
    private readonly Stream _stream;
    private readonly MpegFrames _frames;
    private readonly MpegFrameDecoder _decoder;
    private readonly FrameForDecoder _frame = new();
    private readonly float[] _samples = new float[2 * MpegHeader.MaxSamples];
    private readonly InfoFrame _info;
    private bool _holdsFrame;
    private long _position;

    /// <summary>Starts at the stream's position, which is past any tag.</summary>
    public MpegSource(Stream stream)
        : base(stream)
    {
        _stream = stream;
        _frames = new MpegFrames(stream);
        if (_frames.First.SampleRate == 8000)
            throw new NotSupportedException("it is MP3 at 8 kHz, which the built-in decoder gets wrong");
        Format = new AudioFormat(_frames.First.SampleRate, _frames.First.Channels, 32, IsFloat: true);
        NextFrame();
        InfoFrame? info = InfoFrame.Read(_frame.Header, _frame.Bytes);
        _holdsFrame = info is null;
        _info = info ?? new InfoFrame();
        _decoder = MendedDecoder.For(_frames.First);
        LeadIn = _info.LeadIn;
    }

    public override AudioFormat Format { get; }

    /// <summary>Whether a file ends within a frame, or has fewer than its first one promises.</summary>
    public static bool IsCutShort(Stream stream, long start)
    {
        stream.Position = start;
        var frames = new MpegFrames(stream);
        byte[] frame = new FrameForDecoder().Bytes;
        frames.Read(frame);
        long missing = InfoFrame.Read(frames.First, frame)?.PaddingEnd ?? 0;
        while (frames.Read(frame) is { } header)
            missing -= header.Samples;
        return frames.EndsInFrame || missing > MpegHeader.MaxSamples;
    }

    public override AudioTags ReadTags() => Id3Tag.ReadFile(_stream);

    protected override bool TryDecode(out ReadOnlyMemory<float> samples)
    {
        samples = default;
        if (!_holdsFrame && !NextFrame())
        {
            if (_position < _info.PaddingEnd - MpegHeader.MaxSamples)
                NoteDamage();
            return false;
        }
        _holdsFrame = false;
        int count = _frame.SampleCount;
        DecodeFrame(count);
        long kept = _position < _info.PaddingEnd ? Math.Clamp(_info.PaddingStart - _position, 0, count) : count;
        _position += count;
        samples = _samples.AsMemory(0, (int)kept * Format.Channels);
        return true;
    }

    private bool NextFrame()
    {
        MpegHeader? header = _frames.Read(_frame.Bytes);
        _frame.Header = header ?? _frame.Header;
        if (_frames.MetDamage)
            NoteDamage();
        return header is not null;
    }

    // A frame that cannot be decoded is silence of its own length, so that what follows keeps its time.
    private void DecodeFrame(int count)
    {
        bool isDecoded;
        try
        {
            isDecoded = _frame.Header.Channels == Format.Channels && _decoder.DecodeFrame(_frame, _samples, 0) > 0;
        }
        catch (Exception error) when (IsLibrarysFailure(error))
        {
            _decoder.Reset();
            isDecoded = false;
        }
        if (isDecoded)
            return;
        _samples.AsSpan(0, count * Format.Channels).Clear();
        NoteDamage();
    }
}

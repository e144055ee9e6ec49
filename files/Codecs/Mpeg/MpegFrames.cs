using Ussr.Files.Containers;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Mpeg;

/// <summary>Finds the frames of an MP3 file among its tags, and past damage.</summary>
internal sealed class MpegFrames
{
    /// <summary>How far into a file the first frame is looked for.</summary>
    private const int MostJunkBytes = 1 << 16;

    /// <summary>Any data holds what looks like one header, so a search asks for a row of them.</summary>
    private const int FramesInARow = 3;

    private readonly Stream _stream;
    private long _next;

    /// <summary>Starts at the stream's position.</summary>
    public MpegFrames(Stream stream)
    {
        _stream = stream;
        _next = Search(stream.Position, stream.Position + MostJunkBytes, first: null)
            ?? throw new NotSupportedException(UnknownFormat.Reason);
        First = HeaderAt(_next);
    }

    public MpegHeader First { get; }

    /// <summary>Whether something between frames was passed over, or the last one was cut short.</summary>
    public bool MetDamage { get; private set; }

    /// <summary>Whether the file ended within the latest frame.</summary>
    public bool EndsInFrame { get; private set; }

    /// <summary>Copies out the next frame, if there is one.</summary>
    public MpegHeader? Read(Span<byte> frame)
    {
        if (!HeaderAt(_next).Continues(First) && !FindNext())
            return null;
        MpegHeader header = HeaderAt(_next);
        _stream.Position = _next;
        int present = _stream.ReadAtLeast(frame[..header.FrameBytes], header.FrameBytes, throwOnEndOfStream: false);
        frame[present..].Clear();
        EndsInFrame = present < header.FrameBytes;
        MetDamage |= EndsInFrame;
        _next += present;
        return header;
    }

    private bool FindNext()
    {
        // Files that were joined end to end have tags between them, which are no damage.
        long afterTags = Id3Tag.Skip(_stream, _next);
        long? found = Search(afterTags, long.MaxValue, First);
        MetDamage |= found > afterTags;
        _next = found ?? _stream.Length;
        return found is not null;
    }

    private long? Search(long start, long end, MpegHeader? first)
    {
        long length = _stream.Length;
        for (long position = start; position < Math.Min(end, length); position++)
        {
            _stream.Position = position;
            if (_stream.ReadByte() == 0xFF && StartsARow(position, first ?? HeaderAt(position), length))
                return position;
        }
        return null;
    }

    private bool StartsARow(long position, MpegHeader first, long length)
    {
        for (int frames = 0; frames < FramesInARow && position != length; frames++)
        {
            MpegHeader header = HeaderAt(position);
            if (!header.Continues(first))
                return false;
            position += header.FrameBytes;
        }
        return true;
    }

    private MpegHeader HeaderAt(long position)
    {
        if (position > _stream.Length - MpegHeader.Bytes)
            return default;
        _stream.Position = position;
        return new MpegHeader((uint)_stream.ReadUnsigned(MpegHeader.Bytes, bigEndian: true));
    }
}

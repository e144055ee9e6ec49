using System.Buffers.Binary;
using System.Text;

namespace Ussr.Files.Tags;

/// <summary>A frame of an ID3 tag.</summary>
/// <param name="Id">Of three or four letters.</param>
/// <param name="Whole">Its bytes, with its header.</param>
internal readonly record struct Id3Frame(string Id, Memory<byte> Whole);

/// <summary>Takes an ID3v2 tag apart into frames, in place, and puts frames together.</summary>
internal sealed class Id3Layout
{
    public const int HeaderBytes = 10;

    /// <summary>The most that a tag's 28 bits of size can say.</summary>
    public const int MaxBytes = (1 << 28) - 1;

    private const int EscapedFlag = 0x80, ExtendedFlag = 0x40, MaxFrames = 1 << 16;

    private readonly bool _isEscaped;

    /// <summary>Anything but a tag has no frames, and version 0.</summary>
    public Id3Layout(Memory<byte> tag)
    {
        if (tag.Span is not [_, _, _, >= 2 and <= 4 and byte version, _, byte flags, _, _, _, _, ..]
            || !tag.Span.StartsWith("ID3"u8))
        {
            return;
        }
        Version = version;
        _isEscaped = (flags & EscapedFlag) != 0;
        Memory<byte> rest = tag[HeaderBytes..];
        rest = rest[..Math.Min(rest.Length, SevenBitNumber(tag.Span[6..]))];
        if (_isEscaped && version < 4)
            rest = Unescape(rest);
        if ((flags & ExtendedFlag) != 0 && rest.Length >= 4)
            rest = rest[(int)Math.Min(rest.Length, version == 4 ? SevenBitNumber(rest.Span) : 4 + Number(rest.Span))..];

        IsDamaged = !TakeApart(rest, hasSevenBitSizes: version == 4, Frames);
        // Some writers give the frames of version 4 the plain sizes of version 3. Those are mended in place.
        List<Id3Frame> plain = [];
        if (version < 4 || !IsDamaged || !TakeApart(rest, hasSevenBitSizes: false, plain))
            return;
        plain.ForEach(frame => SevenBitBytes(frame.Whole.Length - HeaderBytes).CopyTo(frame.Whole[4..]));
        Frames = plain;
        IsDamaged = false;
    }

    public int Version { get; }

    public List<Id3Frame> Frames { get; } = [];

    /// <summary>Whether something other than padding follows the last frame.</summary>
    public bool IsDamaged { get; }

    private int FrameHeaderBytes => Version == 2 ? 6 : HeaderBytes;

    public static int SevenBitNumber(ReadOnlySpan<byte> bytes) =>
        (bytes[0] & 0x7F) << 21 | (bytes[1] & 0x7F) << 14 | (bytes[2] & 0x7F) << 7 | bytes[3] & 0x7F;

    /// <summary>The header of a tag of version 3 or 4, whose frames take so many bytes.</summary>
    public static byte[] Header(int version, int size) => [.. "ID3"u8, (byte)version, 0, 0, .. SevenBitBytes(size)];

    /// <summary>A frame for such a tag.</summary>
    public static byte[] Frame(int version, string id, ReadOnlySpan<byte> content) =>
        [.. FrameHeader(version, id, content.Length), .. content];

    /// <summary>The header of such a frame.</summary>
    public static byte[] FrameHeader(int version, string id, int size)
    {
        byte[] header = [.. Encoding.Latin1.GetBytes(id), .. SevenBitBytes(size), 0, 0];
        if (version == 3)
            BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), size);
        return header;
    }

    /// <summary>
    /// A frame's content without what its flags add, decoded in place, so only once. One that is packed or encrypted
    /// gives nothing.
    /// </summary>
    public Memory<byte> TakeContent(Id3Frame frame)
    {
        const int HasLength = 1, Escaped = 2;
        Memory<byte> content = frame.Whole[FrameHeaderBytes..];
        int flags = Version == 2 ? 0 : frame.Whole.Span[9];
        if (Version < 4)
            return flags == 0 ? content : default;
        if ((flags & ~(HasLength | Escaped)) != 0)
            return default;
        content = content[Math.Min(content.Length, 4 * (flags & HasLength))..];
        return _isEscaped || (flags & Escaped) != 0 ? Unescape(content) : content;
    }

    /// <summary>The same, from a copy.</summary>
    public Memory<byte> ContentOf(Id3Frame frame) => TakeContent(frame with { Whole = frame.Whole.ToArray() });

    // A writer may put a zero after each 0xFF, so that old players find no audio frame in the tag.
    private static Memory<byte> Unescape(Memory<byte> escaped)
    {
        Span<byte> bytes = escaped.Span;
        int count = 0, last = 0;
        foreach (byte value in bytes)
        {
            if (value != 0 || last != 0xFF)
                bytes[count++] = value;
            last = value;
        }
        return escaped[..count];
    }

    private static byte[] SevenBitBytes(int number) =>
        [(byte)(number >> 21 & 0x7F), (byte)(number >> 14 & 0x7F), (byte)(number >> 7 & 0x7F), (byte)(number & 0x7F)];

    /// <summary>Returns whether the frames, and any padding after them, make up the whole.</summary>
    private bool TakeApart(Memory<byte> rest, bool hasSevenBitSizes, List<Id3Frame> frames)
    {
        int idBytes = Version == 2 ? 3 : 4;
        while (rest.Length >= FrameHeaderBytes && rest.Span[0] != 0 && frames.Count < MaxFrames)
        {
            ReadOnlySpan<byte> stated = rest.Span[idBytes..];
            long size = FrameHeaderBytes + (hasSevenBitSizes ? SevenBitNumber(stated) : Number(stated));
            if (size > rest.Length)
                return false;
            frames.Add(new Id3Frame(Encoding.Latin1.GetString(rest.Span[..idBytes]), rest[..(int)size]));
            rest = rest[(int)size..];
        }
        return !rest.Span.ContainsAnyExcept((byte)0);
    }

    private long Number(ReadOnlySpan<byte> bytes) =>
        Version == 2 ? bytes[0] << 16 | bytes[1] << 8 | bytes[2] : BinaryPrimitives.ReadUInt32BigEndian(bytes);
}

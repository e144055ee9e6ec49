using System.Globalization;
using Ussr.Files.Containers;

namespace Ussr.Files.Tags;

/// <summary>Reads ID3 tags of every version, and writes 2.4. <see cref="Id3Frames"/> has their content.</summary>
internal static class Id3Tag
{
    private const int HeaderBytes = Id3Layout.HeaderBytes, Version1Bytes = 128, FooterFlag = 0x10;

    /// <summary>The bytes of the whole tag that starts with a header.</summary>
    public static int Length(ReadOnlySpan<byte> header) =>
        HeaderBytes + Id3Layout.SevenBitNumber(header[6..]) + ((header[5] & FooterFlag) != 0 ? HeaderBytes : 0);

    /// <summary>The position after any tags that start at one.</summary>
    public static long Skip(Stream stream, long position)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        while (position <= stream.Length - HeaderBytes)
        {
            stream.Position = position;
            stream.ReadExactly(header);
            if (header.StartsWith("ID3"u8))
                position += Length(header);
            else if (header.StartsWith("TAG"u8))
                position += Version1Bytes;
            else
                break;
        }
        return Math.Min(position, stream.Length);
    }

    /// <summary>Reads the tag at a file's start or, failing that, the old kind at its end.</summary>
    public static AudioTags ReadFile(Stream stream)
    {
        var tags = new AudioTags();
        long size = Skip(stream, 0);
        stream.Position = 0;
        Read(stream.ReadBytes(Math.Min(size, 2 * AudioTags.MaxBytes)), tags);
        tags.IsPartial |= size > 2 * AudioTags.MaxBytes;
        if (tags.Fields.Count == 0 && stream.Length >= Version1Bytes)
        {
            stream.Position = stream.Length - Version1Bytes;
            ReadVersion1(stream.ReadBytes(Version1Bytes), tags);
        }
        return tags;
    }

    public static void Read(ReadOnlySpan<byte> tag, AudioTags tags)
    {
        var layout = new Id3Layout(tag.ToArray());
        foreach (Id3Frame frame in layout.Frames)
            Id3Frames.Read(frame.Id, layout.TakeContent(frame).Span, tags);
    }

    public static byte[] Write(AudioTags tags)
    {
        using var frames = new MemoryStream();
        foreach ((string id, byte[] content) in Id3Frames.Of(tags))
        {
            frames.Write(Id3Layout.FrameHeader(version: 4, id, content.Length));
            frames.Write(content);
        }
        return [.. Id3Layout.Header(version: 4, (int)frames.Length), .. frames.ToArray()];
    }

    private static void ReadVersion1(byte[] tag, AudioTags tags)
    {
        if (!tag.AsSpan().StartsWith("TAG"u8))
            return;
        (string Key, Range Place)[] fields =
            [("TITLE", 3..33), ("ARTIST", 33..63), ("ALBUM", 63..93), ("DATE", 93..97), ("COMMENT", 97..127)];
        foreach ((string key, Range place) in fields)
            tags.AddField(key, PlainText.Of(tag.AsSpan(place)));
        if (tag[125] == 0 && tag[126] != 0)
            tags.AddField("TRACKNUMBER", tag[126].ToString(CultureInfo.InvariantCulture));
    }
}

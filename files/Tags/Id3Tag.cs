using Ussr.Files.Containers;

namespace Ussr.Files.Tags;

/// <summary>Reads ID3 tags of every version, and writes 2.3. <see cref="Id3Frames"/> has their content.</summary>
internal static class Id3Tag
{
    private const int HeaderBytes = Id3Layout.HeaderBytes, FooterFlag = 0x10;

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
                position += Id3Version1.Bytes;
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
        if (tags.Fields.Count == 0 && Id3Version1.Find(stream) is { } old)
            Id3Version1.Read(old, tags);
        return tags;
    }

    public static void Read(ReadOnlySpan<byte> tag, AudioTags tags)
    {
        var layout = new Id3Layout(tag.ToArray());
        // Version 3 keeps the day and the month apart from the year.
        string? day = layout.Frames.Where(frame => frame.Id == "TDAT")
            .Select(frame => Id3Text.First(layout.ContentOf(frame).Span)).FirstOrDefault();
        foreach (Id3Frame frame in layout.Frames)
        {
            ReadOnlySpan<byte> content = layout.TakeContent(frame).Span;
            if (frame.Id == "TYER" && day is { Length: 4 })
                tags.AddField("DATE", $"{Id3Text.First(content)}-{day[2..]}-{day[..2]}");
            else
                Id3Frames.Read(frame.Id, content, tags);
        }
    }

    public static byte[] Write(AudioTags tags) =>
        Join(version: 3, Id3Frames.Of(tags).Select(frame => Id3Version3.Of(frame.Id, frame.Content)));

    /// <summary>A tag without any embedded data or its mark, and otherwise as it was.</summary>
    public static byte[] WithoutData(byte[] tag)
    {
        var layout = new Id3Layout(tag.ToArray());
        Id3Frame[] kept = [.. layout.Frames.Where(frame => !Id3Frames.IsOurs(layout, frame))];
        return kept.Length == layout.Frames.Count
            ? tag
            : Join(layout.Version, kept.Select(frame => frame.Whole.ToArray()));
    }

    /// <summary>A tag of whole frames.</summary>
    public static byte[] Join(int version, IEnumerable<byte[]> frames)
    {
        using var body = new MemoryStream();
        foreach (byte[] frame in frames)
            body.Write(frame);
        return [.. Id3Layout.Header(version, (int)body.Length), .. body.ToArray()];
    }
}

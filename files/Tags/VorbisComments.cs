using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;
using Ussr.Files.Containers;

namespace Ussr.Files.Tags;

/// <summary>The list of KEY=value texts that FLAC, Vorbis and Opus share (RFC 9639, section 8.6).</summary>
internal static class VorbisComments
{
    private const string CoverKey = "METADATA_BLOCK_PICTURE";

    public static void Read(ReadOnlySpan<byte> block, AudioTags tags)
    {
        _ = NextText(ref block);
        block = block[Math.Min(4, block.Length)..];
        while (NextText(ref block) is { } comment)
        {
            if (comment.Split('=', 2) is not [string key, string value])
                continue;
            if (!key.Equals(CoverKey, StringComparison.OrdinalIgnoreCase))
                tags.AddField(key, value);
            else if (Base64.IsValid(value))
                tags.AddCover(Cover.FromBlock(Convert.FromBase64String(value)));
        }
    }

    /// <summary>Reads an Ogg file's packet, in which the codec's mark comes before the comments.</summary>
    public static AudioTags ReadPacket(ReadOnlySpan<byte> packet, int markBytes)
    {
        var tags = new AudioTags();
        Read(packet[Math.Min(markBytes, packet.Length)..], tags);
        return tags;
    }

    public static byte[] Write(AudioTags tags)
    {
        using var comments = new MemoryStream();
        void WriteText(string text)
        {
            comments.WriteUnsigned(Encoding.UTF8.GetByteCount(text), 4);
            comments.Write(Encoding.UTF8.GetBytes(text));
        }

        WriteText("USSR");
        comments.WriteUnsigned(tags.Fields.Count, 4);
        foreach ((string key, string value) in tags.Fields)
            WriteText($"{key}={value}");
        return comments.ToArray();
    }

    /// <summary>The comments for an Ogg file, which has no other place for a cover.</summary>
    public static IEnumerable<byte[]> WithCovers(AudioTags tags) => tags.Fields
        .Concat(tags.Covers.Select(cover => (Key: CoverKey, Value: Convert.ToBase64String(cover.ToBlock()))))
        .Select(field => Encoding.UTF8.GetBytes($"{field.Key}={field.Value}"));

    private static string? NextText(ref ReadOnlySpan<byte> block)
    {
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(block, out uint size) || size > block.Length - 4)
            return null;
        string text = Encoding.UTF8.GetString(block.Slice(4, (int)size));
        block = block[(4 + (int)size)..];
        return text;
    }
}

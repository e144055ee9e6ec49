namespace Ussr.Files.Tags;

/// <summary>
/// The tag that says that a file was given embedded data. Programs that drop the data mostly keep the tags, so it lets
/// that loss be named.
/// </summary>
internal static class DataMark
{
    public const string Key = "USSR_EMBEDDED";

    /// <summary>The key under which an Ogg file holds the data itself.</summary>
    public const string DataKey = "USSR_DATA";

    /// <summary>The owner of the frame in which an MP3 file holds it.</summary>
    public const string Owner = "USSR";

    /// <summary>The mark, the data, and the key under which ffmpeg copies an MP3 file's data to other files.</summary>
    public static IReadOnlyList<string> OwnKeys { get; } = [Key, DataKey, $"id3v2_priv.{Owner}"];

    public static ReadOnlySpan<byte> Bytes => "USSR_EMBEDDED"u8;

    /// <summary>A tag editor may have rewritten it in UTF-16. These bytes are in both of its byte orders.</summary>
    private static ReadOnlySpan<byte> WideBytes => "U\0S\0S\0R\0_\0E\0M\0B\0E\0D\0D\0E\0D"u8;

    public static bool IsIn(ReadOnlySpan<byte> tags) => tags.IndexOf(Bytes) >= 0 || tags.IndexOf(WideBytes) >= 0;

    /// <summary>Whether a field is the mark or the data, which belong to their file and are not carried over.</summary>
    public static bool Owns(string key) => OwnKeys.Contains(key, StringComparer.OrdinalIgnoreCase);

    /// <summary>A list of keywords with the mark among them.</summary>
    public static byte[] AddedTo(ReadOnlySpan<byte> keywords) =>
        IsIn(keywords) ? keywords.ToArray() : keywords.IsEmpty ? Bytes.ToArray() : [.. keywords, .. "; "u8, .. Bytes];

    /// <summary>Blanks the mark in tags that go to another file byte for byte.</summary>
    public static void Erase(Span<byte> tags)
    {
        if (tags.IndexOf(Bytes) is >= 0 and int start)
            tags.Slice(start, Bytes.Length).Fill((byte)' ');
    }
}

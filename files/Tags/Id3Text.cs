using System.Text;

namespace Ussr.Files.Tags;

/// <summary>Text in an ID3 frame, whose first byte names its coding.</summary>
internal static class Id3Text
{
    /// <summary>Version 3 has only the first two.</summary>
    public const byte Latin1 = 0, Utf16 = 1, Utf16BigEndian = 2, Utf8 = 3;

    public static bool IsLatin1(string text) => !text.AsSpan().ContainsAnyExceptInRange('\0', '\u00FF');

    /// <summary>The first text of a frame.</summary>
    public static string First(ReadOnlySpan<byte> frame)
    {
        ReadOnlySpan<byte> text = frame.IsEmpty ? [] : frame[1..];
        return frame.IsEmpty ? "" : Next(ref text, frame[0]);
    }

    /// <summary>Takes a text, and the zero that ends it, off the front of some bytes.</summary>
    public static string Next(ref ReadOnlySpan<byte> bytes, byte coding)
    {
        int width = coding is Utf16 or Utf16BigEndian ? 2 : 1, end = 0;
        while (end + width <= bytes.Length && (bytes[end] != 0 || bytes[end + width - 1] != 0))
            end += width;
        ReadOnlySpan<byte> text = bytes[..end];
        bytes = bytes[Math.Min(end + width, bytes.Length)..];
        Encoding encoding = coding switch
        {
            Latin1 => Encoding.Latin1,
            Utf16 when text is not [0xFE, 0xFF, ..] => Encoding.Unicode,
            Utf16 or Utf16BigEndian => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        return encoding.GetString(text).TrimStart('\uFEFF');
    }
}

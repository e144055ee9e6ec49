using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Ussr.Dsp.Notes;

/// <summary>Text that is one line, and cannot disturb the text around it.</summary>
internal static class PlainText
{
    /// <summary>Makes it of any bytes.</summary>
    public static string Of(ReadOnlySpan<byte> utf8)
    {
        var text = new StringBuilder();
        foreach (Rune rune in Encoding.UTF8.GetString(utf8).EnumerateRunes())
            text.Append(SteersText(rune) ? " " : rune.ToString());
        return text.ToString().Trim();
    }

    /// <summary>The same, cut between two characters if it is too long.</summary>
    public static string Of(ReadOnlySpan<byte> utf8, int maxBytes)
    {
        string text = Of(utf8);
        Utf8.FromUtf16(text, stackalloc byte[maxBytes], out int kept, out _);
        return text[..kept].TrimEnd();
    }

    /// <summary>Takes what a user gave, and refuses it if it would need mending.</summary>
    public static string Checked(string given, string what, int maxBytes)
    {
        string text = given.Trim();
        if (Encoding.UTF8.GetByteCount(text) is int bytes && bytes > maxBytes)
            throw new ArgumentException($"{what} may take {maxBytes} bytes of UTF-8, and not {bytes}.");
        return text.EnumerateRunes().Any(SteersText)
            ? throw new ArgumentException($"{what} must be one line, with no control characters.")
            : text;
    }

    // Control characters, line breaks, and the marks that reverse the text after them.
    private static bool SteersText(Rune rune) =>
        Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069);
}

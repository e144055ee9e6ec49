using System.Globalization;
using System.Text;

namespace Ussr.Files.Stems.Names;

/// <summary>Makes names equal that differ only in case, in the kind of space, or in composed accents.</summary>
/// <remarks>
/// The runtime leaves normalising to ICU, which is not on every machine. So decompositions.txt lists Unicode 14's
/// canonical decompositions in its first plane, as code=code+code, less the ideographs, which macOS leaves alone.
/// </remarks>
public static class NameKey
{
    private static readonly Lazy<Dictionary<char, string>> Decompositions = new(Load);

    /// <summary>The text by which a name is compared. It is not for showing.</summary>
    public static string Of(string name)
    {
        if (Ascii.IsValid(name))
            return name.ToUpperInvariant();
        char[] parts = [.. name.SelectMany(Decomposed)];
        // Two accents on one letter may come in either order.
        for (int start = 0, end = 0; start < parts.Length; start = ++end)
        {
            while (end < parts.Length && char.GetUnicodeCategory(parts[end]) == UnicodeCategory.NonSpacingMark)
                end++;
            parts.AsSpan(start..end).Sort();
        }
        return new string(parts).ToUpperInvariant();
    }

    /// <summary>Whether two names are the same to a reader.</summary>
    public static bool AreAlike(string one, string other) => Of(one.Trim()) == Of(other.Trim());

    private static IEnumerable<char> Decomposed(char letter) =>
        letter is >= '\uAC00' and <= '\uD7A3' ? Jamo(letter - '\uAC00')
        : char.IsSeparator(letter) ? [' ']
        : Decompositions.Value.TryGetValue(letter, out string? parts) ? parts.SelectMany(Decomposed)
        : [letter];

    // Hangul syllables are numbered by their first consonant, their vowel, and their last consonant or none.
    private static char[] Jamo(int syllable)
    {
        const int Vowels = 21, Endings = 28;
        char first = (char)(0x1100 + syllable / Endings / Vowels), vowel = (char)(0x1161 + syllable / Endings % Vowels);
        return syllable % Endings == 0 ? [first, vowel] : [first, vowel, (char)(0x11A7 + syllable % Endings)];
    }

    private static Dictionary<char, string> Load()
    {
        using var table = new StreamReader(typeof(NameKey).Assembly.GetManifestResourceStream("decompositions.txt")!);
        return table.ReadToEnd().Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => string.Concat(entry.Split('=', '+').Select(code => (char)Convert.ToInt32(code, 16))))
            .ToDictionary(letters => letters[0], letters => letters[1..]);
    }
}

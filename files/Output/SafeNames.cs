using System.Buffers;
using System.Globalization;
using System.Text;

namespace Ussr.Files.Output;

/// <summary>An object's name may come from a stranger. These keep it text wherever it goes.</summary>
public static class SafeNames
{
    private static readonly SearchValues<char> NotInFileNames = SearchValues.Create("/\\:*?\"<>|");

    /// <summary>Text with nothing in it that could steer a terminal or reorder a line.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Steers(rune) ? Rune.ReplacementChar : rune));

    /// <summary>A file name without its extension, which is one plain file in its folder on every system.</summary>
    public static string ForFile(string name)
    {
        string safe = string.Concat(Printable(name).Select(c => NotInFileNames.Contains(c) ? '_' : c)).Trim(' ');
        // A leading dot would hide the file, and a leading dash would make it an option to the next command.
        return safe is "" or ['.' or '-', ..] || IsWindowsDevice(safe) ? "_" + safe : safe;
    }

    /// <summary>
    /// Makes names differ in more than case by numbering the repeats: "vocals", "vocals 2". A name that is
    /// there only once is never taken by a numbered one.
    /// </summary>
    /// <param name="names">The names, in order of precedence.</param>
    /// <param name="maxBytes">The longest result, in UTF-8. Longer names are cut.</param>
    public static string[] Distinct(IEnumerable<string> names, int maxBytes = 200)
    {
        string[] result = [.. names.Select(name => Cut(name, maxBytes))];
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        int[] repeats = [.. Enumerable.Range(0, result.Length).Where(i => !taken.Add(result[i]))];
        foreach (int i in repeats)
        {
            result[i] = Enumerable.Range(2, result.Length)
                .Select(number => string.Create(CultureInfo.InvariantCulture, $" {number}"))
                .Select(suffix => Cut(result[i], maxBytes - suffix.Length) + suffix)
                .First(taken.Add);
        }
        return result;
    }

    internal static string Cut(string name, int maxBytes) =>
        string.Concat(name.EnumerateRunes().TakeWhile(rune => (maxBytes -= rune.Utf8SequenceLength) >= 0));

    private static bool Steers(Rune rune) =>
        Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069);

    private static bool IsWindowsDevice(string name) => name.Split('.')[0].TrimEnd(' ').ToUpperInvariant() is
        "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$" or
        ['C', 'O', 'M', (>= '0' and <= '9') or '¹' or '²' or '³'] or
        ['L', 'P', 'T', (>= '0' and <= '9') or '¹' or '²' or '³'];
}

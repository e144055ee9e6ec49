using System.Globalization;
using System.Text;
using Ussr.Files.Output;
using static Ussr.Dsp.Format;

namespace Ussr.Files.Stems.Names;

/// <summary>
/// Fits names into the bytes that a mix has for them. Where a cut at the end would lose what tells a name from the
/// others, the shared words in its middle go instead: "Artist - Long Title... - 12 Vocals".
/// </summary>
public static class LongNames
{
    /// <summary>Stands where words were left out.</summary>
    public const string Gap = "...";

    private const int HeadBytes = 20, OwnBytes = MaxNameBytes - HeadBytes - 3;

    /// <summary>So much of a name's own part is enough to know it by, so a plain cut that keeps it stays.</summary>
    private const int EnoughBytes = 20;

    /// <summary>A cut between two letters, and a number after it, leave a name at least this long.</summary>
    private const int LeastCutBytes = MaxNameBytes - 4;

    /// <summary>Names that fit are never changed. The results may still repeat.</summary>
    public static string[] Shorten(IReadOnlyList<string> names) =>
        [.. names.Select(name => Bytes(name) <= MaxNameBytes ? name : Shorten(name, names))];

    /// <summary>
    /// Which of some shortened names is meant by a whole name, or by the plain cut that the first release gave it.
    /// </summary>
    public static int? Find(string given, IReadOnlyList<string> names)
    {
        string key = NameKey.Of(given);
        if (Bytes(key) < LeastCutBytes)
            return null;
        Shortened[] kin =
        [
            .. names.Index().Select(name => new Shortened(name.Index, NameKey.Of(name.Item).Split(Gap)))
                .Where(name => name.Pieces.Length > 1 || Bytes(name.Pieces[0]) >= LeastCutBytes)
                .Where(name => key.StartsWith(name.Pieces[0], StringComparison.Ordinal)),
        ];
        if (kin.Where(name => name.IsWithin(key)).MaxBy(name => name.Pieces.Sum(piece => piece.Length)) is { } whole)
            return whole.Index;
        if (Bytes(given) > MaxNameBytes || kin.Length == 0)
            return null;

        // The plain cuts are made again, since the numbers of those that came out alike depend on all of them.
        string[] tails = [.. kin.Select(name => names[name.Index].Split(Gap).ElementAtOrDefault(1) ?? "")];
        return SharedStarts(given, tails)
            .Select(start => SafeNames.Distinct(tails.Select(tail => start + tail), MaxNameBytes))
            .Select(cuts => Array.FindIndex(cuts, cut => NameKey.AreAlike(cut, given)))
            .Where(found => found >= 0).Select(found => (int?)kin[found].Index).FirstOrDefault();
    }

    /// <summary>What may have stood before the names' own parts, going by one plain cut. Likeliest first.</summary>
    private static IEnumerable<string> SharedStarts(string cut, string[] tails)
    {
        IEnumerable<string> BeforeTail(string text) => Enumerable.Range(0, text.Length)
            .Where(at => tails.Any(tail => tail.StartsWith(text[at..], StringComparison.OrdinalIgnoreCase)))
            .Select(at => text[..at]);

        string bare = cut.TrimEnd("0123456789".ToCharArray());
        string[] ifNumbered = bare.Length < cut.Length && bare is [.. string start, ' ']
            ? [.. BeforeTail(start), start.PadRight(MaxNameBytes)]
            : [];
        return [.. BeforeTail(cut), .. ifNumbered, cut.PadRight(MaxNameBytes)];
    }

    private static string Shorten(string name, IReadOnlyList<string> names)
    {
        string cut = SafeNames.Cut(name, MaxNameBytes), head = Start(name, HeadBytes);
        string[] kin = [.. names.Where(other => other != name && other.StartsWith(head, StringComparison.Ordinal))];
        Range own = SharedWords.OwnPart(name, kin);
        bool isCutEnough = Bytes(name[..own.End]) <= MaxNameBytes
            || Bytes(name[..own.Start]) + EnoughBytes <= MaxNameBytes;
        if (isCutEnough && !kin.Any(other => SafeNames.Cut(other, MaxNameBytes) == cut))
            return cut;

        string tail = Bytes(name[own.Start..]) <= OwnBytes ? name[own.Start..] : name[own];
        if (Bytes(name[..own.Start]) < HeadBytes)
            tail = End(name[..own.End], OwnBytes);
        else if (Bytes(tail) > OwnBytes)
            tail = Start(tail, OwnBytes / 2 - Gap.Length) + Gap + End(tail, OwnBytes / 2);
        return head.TrimEnd(' ', '-', '_', '.') + Gap + tail;
    }

    private static int Bytes(string text) => Encoding.UTF8.GetByteCount(text);

    private static string Start(string text, int bytes) =>
        string.Concat(Letters(text).TakeWhile(letter => (bytes -= Bytes(letter)) >= 0));

    private static string End(string text, int bytes) =>
        string.Concat(Letters(text).Reverse().TakeWhile(letter => (bytes -= Bytes(letter)) >= 0).Reverse());

    private static IEnumerable<string> Letters(string text)
    {
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(text); each.MoveNext();)
            yield return each.GetTextElement();
    }

    private sealed record Shortened(int Index, string[] Pieces)
    {
        public bool IsWithin(string name)
        {
            int at = 0;
            foreach (string piece in Pieces)
            {
                if ((at = name.IndexOf(piece, at, StringComparison.Ordinal)) < 0)
                    return false;
                at += piece.Length;
            }
            return true;
        }
    }
}

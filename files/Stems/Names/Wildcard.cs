using System.Globalization;

namespace Ussr.Files.Stems.Names;

/// <summary>
/// A shell's pattern, in any case: * is any text, ? one letter, and [a-c] or [!a-c] one of some. Many names hold
/// brackets, so a pattern also matches with its brackets taken as they stand.
/// </summary>
public sealed class Wildcard(string pattern)
{
    // A null step is a star.
    private readonly List<Predicate<string>?> _withSets = Steps(pattern, readsSets: true);
    private readonly List<Predicate<string>?> _withBrackets = Steps(pattern, readsSets: false);

    /// <summary>Whether the pattern covers a whole name.</summary>
    public bool Matches(string name)
    {
        string[] letters = Letters(name);
        return Matches(_withSets, letters) || Matches(_withBrackets, letters);
    }

    private static bool Matches(List<Predicate<string>?> steps, string[] letters)
    {
        // On a mismatch only the latest star need take one more letter, so no pattern is slow.
        int step = 0, star = -1, starEnd = 0;
        for (int at = 0; at < letters.Length;)
        {
            if (step < steps.Count && steps[step] is null)
                (star, starEnd) = (step++, at);
            else if (step < steps.Count && steps[step]?.Invoke(letters[at]) == true)
                (step, at) = (step + 1, at + 1);
            else if (star >= 0)
                (step, at) = (star + 1, ++starEnd);
            else
                return false;
        }
        return steps.Skip(step).All(rest => rest is null);
    }

    private static List<Predicate<string>?> Steps(string pattern, bool readsSets)
    {
        string[] letters = Letters(pattern);
        List<Predicate<string>?> steps = [];
        for (int at = 0; at < letters.Length; at++)
        {
            string letter = letters[at];
            bool mayOpenSet = readsSets && letter == "[" && at + 2 < letters.Length;
            int close = mayOpenSet ? Array.IndexOf(letters, "]", at + 2) : -1;
            if (close >= 0)
            {
                string[] set = letters[(at + 1)..close];
                steps.Add(other => set is ["!" or "^", _, ..] ? !Holds(set.AsSpan(1), other) : Holds(set, other));
                at = close;
            }
            else
            {
                steps.Add(letter == "*" ? null : other => letter == "?" || other == letter);
            }
        }
        return steps;
    }

    private static bool Holds(ReadOnlySpan<string> set, string letter)
    {
        for (int at = 0; at < set.Length; at++)
        {
            string first = set[at], last = set[at..] is [_, "-", _, ..] ? set[at += 2] : first;
            if (string.CompareOrdinal(first, letter) <= 0 && string.CompareOrdinal(letter, last) <= 0)
                return true;
        }
        return false;
    }

    /// <summary>Each letter with its accents.</summary>
    private static string[] Letters(string text)
    {
        List<string> letters = [];
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(NameKey.Of(text)); each.MoveNext();)
            letters.Add(each.GetTextElement());
        return [.. letters];
    }
}

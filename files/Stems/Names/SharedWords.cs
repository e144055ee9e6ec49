namespace Ussr.Files.Stems.Names;

/// <summary>The words that a song's names have in common, such as its title, and those that tell them apart.</summary>
public static class SharedWords
{
    /// <summary>A name without the whole words that all the others start or end with too.</summary>
    public static string Without(string name, IReadOnlyCollection<string> others) =>
        name[OwnPart(name, others)].Trim(' ', '-', '_', '.', ',');

    /// <summary>Where that part lies. It begins with whatever separates it from the words before.</summary>
    internal static Range OwnPart(string name, IReadOnlyCollection<string> others)
    {
        if (others.Count == 0)
            return ..;
        int start = others.Min(other => name.AsSpan().CommonPrefixLength(other));
        while (start > 0 && !IsWordEdge(name, start))
            start--;
        while (start > 0 && IsSeparator(name[start - 1]))
            start--;
        int end = name.Length - others.Min(other => name.Reverse().Zip(other.Reverse()).TakeWhile(AreSame).Count());
        end = Math.Max(end, start);
        while (end < name.Length && !IsWordEdge(name, end))
            end++;
        return start..end;
    }

    internal static bool IsSeparator(char letter) => letter is ' ' or '-' or '_' or '.' or ',' or '–' or '—';

    private static bool AreSame((char First, char Second) pair) => pair.First == pair.Second;

    private static bool IsWordEdge(string name, int at) =>
        at == 0 || at == name.Length || IsSeparator(name[at - 1]) || IsSeparator(name[at]);
}

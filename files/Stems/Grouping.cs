using Ussr.Files.Stems.Names;

namespace Ussr.Files.Stems;

/// <summary>Puts stems into their groups. A group takes the place of its first member.</summary>
public static class Grouping
{
    /// <summary>Whether a wildcard covers a stem's name, or that of one of its files, or is FOLDER/FILE.</summary>
    public static bool Matches(string pattern, Stem stem)
    {
        var wildcard = new Wildcard(pattern);
        return wildcard.Matches(stem.Name) || stem.Recordings.Any(recording => recording.Origin is { } file
            && (wildcard.Matches(file.Name) || wildcard.Matches(file.BareName) || pattern == file.NameInFolder));
    }

    /// <summary>A name as a pattern. What that would read otherwise, or a terminal not show, is left open.</summary>
    public static string Exactly(string name)
    {
        bool IsPlain(char letter, int at) => letter is not ('|' or '*' or '/' or '\\') && !char.IsControl(letter)
            && (letter != ' ' || (at > 0 && at < name.Length - 1));
        return string.Concat(name.Select((letter, at) => IsPlain(letter, at) ? letter : '?'));
    }

    internal static List<Stem> Apply(
        List<Stem> stems, IReadOnlyList<StemGroup> groups, Dictionary<StemGroup, List<FoundFile>> filesOfGroups)
    {
        bool Holds(StemGroup group, Stem stem) => group.Patterns.Any(pattern => Matches(pattern, stem))
            || (filesOfGroups.TryGetValue(group, out List<FoundFile>? files)
                && stem.Recordings.Any(recording => files.Exists(file => file.Is(recording.Origin))));

        string?[] homes = [.. stems.Select(stem => groups.FirstOrDefault(group => Holds(group, stem))?.Name)];
        foreach (StemGroup group in groups)
        {
            string? fault = !stems.Exists(stem => Holds(group, stem)) ? "matches no stem"
                : !homes.Any(home => home is not null && NameKey.AreAlike(home, group.Name))
                    ? "matches only stems that are in earlier groups"
                    : null;
            if (fault is not null)
            {
                string names = string.Join(", ", stems.Select(stem => stem.Name));
                throw new InputException($"The group {group.Name}={group.Pattern} {fault}. There are: {names}.")
                {
                    Trouble = Trouble.EmptyGroup,
                };
            }
        }
        return [.. stems.Index()
            .GroupBy(each => homes[each.Index] is { } home ? (NameKey.Of(home), -1) : ("", each.Index))
            .Select(members => homes[members.First().Index] is { } home
                ? new Stem(home, []) { Members = [.. members.Select(each => each.Item)] }
                : members.First().Item)];
    }
}

using Ussr.Dsp;
using Ussr.Files.Output;
using Ussr.Files.Stems.Names;

namespace Ussr.Files.Stems;

/// <summary>A song's stems as its files give them. They can be arranged anew without opening any file.</summary>
public sealed class StemParts
{
    private readonly Dictionary<StemGroup, List<FoundFile>> _filesOfGroups;

    internal StemParts(List<Stem> all, Dictionary<StemGroup, List<FoundFile>> filesOfGroups) =>
        (All, _filesOfGroups) = (all, filesOfGroups);

    /// <summary>None is a group, and each has the name that patterns go by.</summary>
    public IReadOnlyList<Stem> All { get; }

    /// <summary>The files that are there only because a group names them by their path.</summary>
    public IReadOnlyList<string> BroughtByGroups { get; internal init; } = [];

    /// <summary>Leaves stems out, groups the others and names them.</summary>
    /// <param name="groups">A stem goes to the first of these that matches it.</param>
    /// <param name="leftOut">Wildcards for those that are not to be taken.</param>
    /// <param name="remarks">Gets what the user should know of it.</param>
    public IReadOnlyList<Stem> Arrange(
        IReadOnlyList<StemGroup> groups, IReadOnlyList<string> leftOut, ICollection<Remark> remarks)
    {
        foreach (string pattern in leftOut.Where(pattern => !All.Any(stem => Grouping.Matches(pattern, stem))))
            remarks.Add(new Remark($"no stem is called {pattern}, so none is left out for that."));
        List<Stem> taken = [.. All.Where(stem => !leftOut.Any(pattern => Grouping.Matches(pattern, stem)))];
        if (taken.Count == 0)
            throw new InputException("Every stem is left out.") { Trouble = Trouble.EmptyGroup };
        List<Stem> stems = Grouping.Apply(taken, groups, _filesOfGroups);

        // Too many stems have yet to be grouped, and patterns go by the names that the files give.
        return stems.Count > Format.MaxStems ? stems : Rename(stems, remarks);
    }

    /// <summary>The parts that one of the arranged stems is made of.</summary>
    public IReadOnlyList<Stem> Of(Stem arranged) => arranged.Members.Count > 0
        ? arranged.Members
        : [All.First(part => ReferenceEquals(part.Recordings, arranged.Recordings))];

    /// <summary>A pattern that matches this part, and no other if its name or its folder can tell them apart.</summary>
    public string PatternOf(Stem part)
    {
        string byName = Grouping.Exactly(part.Name);
        return All.Count(other => Grouping.Matches(byName, other)) > 1 && part.Recordings[0].Origin is { } file
            ? file.NameInFolder
            : byName;
    }

    private static string FaultOf(string name) =>
        SafeNames.Printable(name) != name ? "not plain text"
        : SafeNames.Cut(name, Format.MaxNameBytes) != name ? "too long"
        : "taken";

    private static Stem[] Rename(List<Stem> stems, ICollection<Remark> remarks)
    {
        string[] names = SafeNames.Distinct(
            LongNames.Shorten([.. stems.Select(stem => SafeNames.Printable(stem.Name))]), Format.MaxNameBytes);
        foreach ((Stem stem, string name) in stems.Zip(names).Where(pair => pair.First.Name != pair.Second))
            remarks.Add(new Remark($"{stem.Label}: its name is {FaultOf(stem.Name)}, so it is called \"{name}\"."));
        return [.. stems.Zip(names, (stem, name) => stem with { Name = name })];
    }
}

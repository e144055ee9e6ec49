using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Files.Stems.Names;
using Ussr.Songs.Decode;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Export;

/// <summary>Decides which of a mix's objects go into one file.</summary>
internal static class ObjectGrouping
{
    public static bool AllMatch(IEnumerable<StemGroup> groups, NamedObject[] objects) =>
        groups.All(group => Matches(group, objects).Length > 0);

    /// <summary>The groups that were asked for, in their order. An object goes to the first that matches it.</summary>
    public static ObjectGroup[] Named(IReadOnlyList<StemGroup> groups, NamedObject[] objects)
    {
        HashSet<NamedObject> taken = [];
        (StemGroup Group, NamedObject[] Objects)[] shares =
            [.. groups.Select(group => (group, Array.FindAll(Matches(group, objects), taken.Add)))];
        ObjectGroup[] named =
        [
            .. shares.GroupBy(share => NameKey.Of(share.Group.Name)).Select(alike => new ObjectGroup
            {
                Name = alike.First().Group.Name,
                Objects = [.. alike.SelectMany(share => share.Objects)],
            }),
        ];
        foreach (StemGroup group in groups)
        {
            if (Matches(group, objects).Length == 0)
                throw Empty(group, "matches no object", objects);
            if (named.Any(each => each.Objects.Count == 0 && each.Name == group.Name))
                throw Empty(group, "matches only objects that are in earlier groups", objects);
        }
        return named;
    }

    /// <summary>Each object by itself, and Rest last. Songs in a row share the files of shared names.</summary>
    public static IEnumerable<ObjectGroup> Singly(IEnumerable<NamedObject> objects) => objects
        .GroupBy(item => item.Index == Format.RestIndex ? null : item.Name, StringComparer.OrdinalIgnoreCase)
        .OrderBy(alike => alike.Key is null)
        .Select(alike => new ObjectGroup { Name = alike.Key ?? Section.RestName, Objects = [.. alike] });

    /// <summary>A pattern is a wildcard, or else anything by which a remix knows an object.</summary>
    private static NamedObject[] Matches(StemGroup group, NamedObject[] objects) =>
    [
        .. objects.Intersect(group.Patterns.SelectMany(pattern =>
            Array.FindAll(objects, item => new Wildcard(pattern).Matches(item.Name)) is [_, ..] covered
                ? covered
                : ObjectChoice.Find(pattern, objects))),
    ];

    private static InputException Empty(StemGroup group, string fault, NamedObject[] objects) =>
        new($"The group {group.Name}={group.Pattern} {fault}. There are: {string.Join(", ", objects)}.")
        {
            Trouble = Trouble.EmptyGroup,
        };
}

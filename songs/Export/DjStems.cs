using Ussr.Dsp;
using Ussr.Files.Containers.Mp4;
using Ussr.Files.Stems;
using Ussr.Files.Stems.Names;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Export;

/// <summary>Shares all of a mix's objects out among the four stems of a stem file, so that those sum to it.</summary>
internal static class DjStems
{
    private const int Count = StemFileWriter.StemCount;
    private const string Other = "other";

    /// <summary>In the order of Native Instruments' own files, which DJs' hands are used to.</summary>
    private static readonly string[] Usual = ["drums", "bass", Other, "vocals"];

    /// <summary>
    /// Groups that were asked for take their objects first, and usual stems fill the places that are left. Every
    /// other object goes where its name says, or else into "other", or else into the last stem.
    /// </summary>
    public static ObjectGroup[] Of(IReadOnlyList<StemGroup> asked, NamedObject[] objects)
    {
        ObjectGroup[] given = ObjectGrouping.Named(asked, objects);
        WrongOption.Check(given.Length <= Count, nameof(ExportOptions.Groups), "four names at most here", given.Length);
        string[] names = Names([.. given.Select(group => group.Name)]);
        string? Called(string? wanted) => Array.Find(names, name => NameKey.AreAlike(name, wanted ?? ""));
        string[] title = TitleWords(objects);
        string HomeOf(NamedObject item) => Array.Find(given, group => group.Objects.Contains(item))?.Name
            ?? Called(UsualHome(item, title)) ?? Called(Other) ?? names[^1];
        return Array.ConvertAll(
            names, name => new ObjectGroup { Name = name, Objects = [.. objects.Where(item => HomeOf(item) == name)] });
    }

    /// <summary>If every stem has a usual name it keeps its usual place, unless all four were given.</summary>
    private static string[] Names(string[] given)
    {
        int Place(string name) => Array.FindIndex(Usual, usual => NameKey.AreAlike(usual, name));
        IEnumerable<string> spare = Usual.Where(usual => !given.Any(name => NameKey.AreAlike(name, usual)));
        string[] names = [.. given.Concat(spare.OrderBy(name => name != Other)).Take(Count)];
        return given.Length < Count && names.All(name => Place(name) >= 0) ? [.. names.OrderBy(Place)] : names;
    }

    /// <summary>Words that are in every name, as in "Drum Song - bass", say nothing of the instrument.</summary>
    private static string[] TitleWords(NamedObject[] objects)
    {
        IEnumerable<string>[] words =
            [.. objects.Where(item => item.Index != Format.RestIndex).Select(item => Families.Words(item.Name))];
        return words.Length > 2 ? [.. words.Aggregate((shared, next) => shared.Intersect(next))] : [];
    }

    private static string? UsualHome(NamedObject item, string[] title) =>
        Families.Of([.. Families.Words(item.Name).Except(title)])?.Family switch
        {
            "drums" or "percussion" => "drums",
            "bass" => "bass",
            "vocals" or "backing" => "vocals",
            _ => null,
        };
}

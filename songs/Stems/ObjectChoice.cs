using System.Globalization;
using Ussr.Dsp;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Files.Stems.Names;

namespace Ussr.Songs.Stems;

/// <summary>Works out which objects a name means.</summary>
internal static class ObjectChoice
{
    public static NamedObject[] Of(StemSet set) => [.. set.Names.Select((name, index) => new NamedObject(index, name))];

    /// <summary>
    /// A name in any case comes first, then the name that split gives its file, then a number. After those come the
    /// names that an object had before it was shortened or paired, and the words that tell it from the others.
    /// </summary>
    public static NamedObject[] Find(string name, IEnumerable<NamedObject> objects)
    {
        NamedObject[] all = [.. objects];
        return Named(name, all) is [_, ..] found ? found : PairOf(name, all);
    }

    public static NamedObject[] Require(string name, NamedObject[] all, Work work)
    {
        if (Named(name, all) is [_, ..] found)
            return found;
        if (PairOf(name, all) is not [NamedObject pair, ..] pairs)
            throw WrongOption.Of($"No object is called '{name}'. There are: {string.Join(", ", all)}.");
        work.Warn($"'{name}' is taken to mean {pair.Name}, which is one object with both its sides.");
        return pairs;
    }

    private static NamedObject[] Named(string name, NamedObject[] objects)
    {
        bool Is(string known) => NameKey.AreAlike(known, name);
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        string[] stems = [.. objects.Where(known => known.Index != Format.RestIndex).Select(known => known.Name)];
        string? shortened = LongNames.Find(name.Trim(), stems) is { } index ? stems[index] : null;
        Func<NamedObject, bool>[] readings =
        [
            known => known.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase),
            known => Is(known.Name),
            known => Is(SafeNames.ForFile(known.Name)),
            known => isNumber && known.Index == number - 1,
            known => known.Name == shortened,
        ];
        if (Array.Find(readings, objects.Any) is { } reading)
            return [.. objects.Where(reading)];

        // "Vocals" cannot choose between "11 Vocals" and "12 Vocals".
        return !isNumber && stems.Distinct().Where(stem => TellingWords(stem, stems).Any(Is)).ToArray() is [string only]
            ? [.. objects.Where(known => known.Name == only)]
            : [];
    }

    private static NamedObject[] PairOf(string half, NamedObject[] objects) =>
        [.. objects.Where(known => SideMark.In(half).Any(mark => NameKey.AreAlike(mark.Rest, known.Name)
            && (mark.IsPlain || half.Length > mark.Rest.Length + 1 || char.IsUpper(half[^1]))))];

    /// <summary>A name's own words, with and without a track number before them.</summary>
    private static string[] TellingWords(string name, string[] stems)
    {
        int gap = name.IndexOf(LongNames.Gap, StringComparison.Ordinal);
        string own = gap >= 0
            ? name[(gap + LongNames.Gap.Length)..].TrimStart(' ', '-', '_', '.')
            : SharedWords.Without(name, [.. stems.Where(other => other != name)]);
        return [own, own.TrimStart("0123456789 ._-".ToCharArray())];
    }
}

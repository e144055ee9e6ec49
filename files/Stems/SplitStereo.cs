using Ussr.Files.Stems.Names;

namespace Ussr.Files.Stems;

/// <summary>Joins the mono files that a DAW exports for the two sides of a stereo track.</summary>
internal static class SplitStereo
{
    public static List<Stem> Join(IEnumerable<Stem> singles, IReadOnlyList<string> unpaired, List<Remark> remarks)
    {
        List<Stem> stems = [.. singles];
        bool IsUnpaired(Stem stem) => unpaired.Any(name => NameKey.AreAlike(name, stem.Name));
        List<Stem> free = stems.FindAll(stem => stem.Recordings[0].Format.Channels == 1);

        // Exports that number their tracks give the two halves different numbers, so those get a second look.
        foreach (Func<string, string> key in (Func<string, string>[])[NameKey.Of, WithoutTrackNumber])
        {
            foreach (Stem stem in free.ToArray())
            {
                if (!free.Contains(stem) || OtherHalf(stem, free, key) is not var (mark, other))
                    continue;
                free.RemoveAll(half => half == stem || half == other);
                if (IsUnpaired(stem) || IsUnpaired(other))
                    continue;
                (Stem left, Stem right) = mark.IsLeft ? (stem, other) : (other, stem);
                stems[stems.IndexOf(stem)] = Pair(left, right, key, mark);
                stems.Remove(other);
            }
        }
        remarks.AddRange(free.Where(stem => !IsUnpaired(stem) && SideMark.In(stem.Name).Any(mark => mark.IsPlain))
            .Select(stem => new Remark(
                $"{stem.Label}: the other half of the pair is missing, so this is taken as a mono stem.")));
        return stems;
    }

    private static string WithoutTrackNumber(string name) =>
        NameKey.Of(name).TrimStart("0123456789 ._-".ToCharArray()) is { Length: > 0 } words ? words : name;

    private static (SideMark Mark, Stem Other)? OtherHalf(Stem stem, List<Stem> free, Func<string, string> key)
    {
        foreach (SideMark mark in SideMark.In(stem.Name))
        {
            bool Completes(SideMark other) => other.IsLeft != mark.IsLeft && key(other.Rest) == key(mark.Rest);
            if (free.Find(other => other != stem && FolderOf(other) == FolderOf(stem)
                && SideMark.In(other.Name).Any(Completes)) is { } half)
            {
                return (mark, half);
            }
        }
        return null;
    }

    private static string? FolderOf(Stem stem) => Path.GetDirectoryName(stem.Recordings[0].Origin?.Label);

    private static Stem Pair(Stem left, Stem right, Func<string, string> key, SideMark found)
    {
        string name = SideMark.In(left.Name).First(mark => key(mark.Rest) == key(found.Rest)).Rest;
        return new Stem(
            name.Length > 0 ? name : left.Recordings[0].Origin?.FolderName ?? left.Name,
            [left.Recordings[0] with { Side = Side.Left }, right.Recordings[0] with { Side = Side.Right }]);
    }
}

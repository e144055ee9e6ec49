using System.Globalization;
using System.Text;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Mp4;

/// <summary>Writes tags as the items of an MP4 file's list, in the layout that iTunes set.</summary>
internal static class Mp4Tags
{
    public const string KeywordsId = "keyw";

    /// <summary>
    /// What comes before an item's only value: the header of its data box, its type and its language.
    /// </summary>
    public const int ValueStart = 16;

    private const byte Implied = 0, Utf8 = 1, Jpeg = 13, Png = 14, Integer = 21;

    private static readonly Dictionary<string, string> TextIds = new()
    {
        ["TITLE"] = "©nam",
        ["ARTIST"] = "©ART",
        ["ALBUM"] = "©alb",
        ["ALBUMARTIST"] = "aART",
        ["COMPOSER"] = "©wrt",
        ["COPYRIGHT"] = "cprt",
        ["COMMENT"] = "©cmt",
        ["LYRICS"] = "©lyr",
        ["DATE"] = "©day",
        ["GENRE"] = "©gen",
        ["GROUPING"] = "©grp",
        ["DESCRIPTION"] = "desc",
        ["KEYWORDS"] = KeywordsId,
        ["TITLESORT"] = "sonm",
        ["ARTISTSORT"] = "soar",
        ["ALBUMSORT"] = "soal",
    };

    public static IEnumerable<byte[]> Items(AudioTags tags)
    {
        foreach (IGrouping<string, string> field in tags.Fields.GroupBy(f => f.Key.ToUpperInvariant(), f => f.Value))
            yield return Item(field.Key, [.. field]);
        if (tags.Covers.Count > 0)
            yield return Box.Serialise("covr", [.. tags.Covers.SelectMany(CoverValue)]);
    }

    /// <summary>One value of an item.</summary>
    public static byte[] Text(byte[] utf8) => Value(Utf8, utf8);

    private static byte[] CoverValue(Cover cover) => Value(cover.MediaType == "image/png" ? Png : Jpeg, cover.Image);

    private static byte[] Item(string key, string[] values)
    {
        byte[] texts = [.. values.SelectMany(value => Text(Encoding.UTF8.GetBytes(value)))];
        byte[]?[] numbers = [.. values[0].Split('/', 2).Select(Number)];
        return (key, numbers) switch
        {
            _ when TextIds.TryGetValue(key, out string? id) => Box.Serialise(id, texts),
            ("TRACKNUMBER" or "DISCNUMBER", [{ } place, ..]) => Box.Serialise(
                key == "TRACKNUMBER" ? "trkn" : "disk",
                Value(Implied, [0, 0, .. place, .. numbers.ElementAtOrDefault(1) ?? [0, 0], 0, 0])),
            ("BPM", [{ } tempo]) => Box.Serialise("tmpo", Value(Integer, tempo)),
            ("COMPILATION", [[0, byte flag]]) => Box.Serialise("cpil", Value(Integer, [flag])),
            _ => Box.Serialise("----", [.. Label("mean", "com.apple.iTunes"), .. Label("name", key), .. texts]),
        };
    }

    private static byte[]? Number(string text) =>
        ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort value)
            ? [(byte)(value >> 8), (byte)value]
            : null;

    private static byte[] Label(string id, string text) =>
        Box.Serialise(id, [0, 0, 0, 0, .. Encoding.UTF8.GetBytes(text)]);

    private static byte[] Value(byte type, byte[] value) =>
        Box.Serialise("data", [0, 0, 0, type, 0, 0, 0, 0, .. value]);
}

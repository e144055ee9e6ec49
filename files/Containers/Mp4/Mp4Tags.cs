using System.Globalization;
using System.Text;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Mp4;

/// <summary>Tags as the items of an MP4 file's list, in the layout that iTunes set.</summary>
internal static class Mp4Tags
{
    public const string KeywordsId = "keyw";

    /// <summary>The key, and the item, with which Native Instruments marks a stem file.</summary>
    public const string StemKey = "TAUT";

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
        [StemKey] = StemKey,
    };

    public static IEnumerable<byte[]> Items(AudioTags tags)
    {
        foreach (IGrouping<string, string> field in tags.ByKey)
            yield return Item(field.Key, [.. field]);
        if (tags.Covers.Count > 0)
            yield return Box.Serialise("covr", [.. tags.Covers.SelectMany(CoverValue)]);
    }

    /// <summary>Reads what ffmpeg leaves out or changes: the tempo, every cover, and free-form names.</summary>
    public static void ReadSome(Stream file, AudioTags tags)
    {
        foreach (Box item in ItemsOf(file).Where(item => item.Id is "covr" or "tmpo" or "----"))
            ReadItem(file, item, tags);
    }

    /// <summary>iTunes keeps notes on the coding under these names, which would be untrue of another file.</summary>
    public static bool IsItunesNote(string key) => key.StartsWith("iTun", StringComparison.OrdinalIgnoreCase);

    /// <summary>One value of an item.</summary>
    public static byte[] Text(byte[] utf8) => Value(Utf8, utf8);

    private static byte[] CoverValue(Cover cover) => Value(cover.MediaType == "image/png" ? Png : Jpeg, cover.Image);

    private static byte[] Item(string name, string[] values)
    {
        string key = name.ToUpperInvariant();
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
            _ => Box.Serialise("----", [.. Label("mean", "com.apple.iTunes"), .. Label("name", Spelt(name)), .. texts]),
        };
    }

    /// <summary>Here case counts, and players look for these in small letters. Others stay as they came.</summary>
    private static string Spelt(string name) => name.ToLowerInvariant() is var small
        && (small == "initialkey" || small.StartsWith("replaygain_", StringComparison.Ordinal)) ? small : name;

    private static IEnumerable<Box> ItemsOf(Stream file)
    {
        const int VersionBytes = 4;
        return Box.List(file) is [{ Id: "ftyp" }, ..] top && top.Find(box => box.Id == "moov") is { } movie
            ? movie.Find(file, "udta", "meta").Take(1)
                .SelectMany(meta => (meta with { Start = meta.Start + VersionBytes }).Find(file, "ilst").Take(1))
                .SelectMany(list => list.Children(file))
            : [];
    }

    private static void ReadItem(Stream file, Box item, AudioTags tags)
    {
        byte[]? Content(Box box, int skipped) =>
            box.End - box.Start >= skipped ? tags.Take(file, box.Start + skipped, box.End - box.Start - skipped) : null;
        byte[]? label = item.Find(file, "name").Select(box => Content(box, 4)).FirstOrDefault();
        string name = Encoding.UTF8.GetString(label ?? []);
        foreach (byte[]? value in item.Find(file, "data").Select(box => Content(box, 0)))
        {
            switch (item.Id, value)
            {
                case ("covr", [_, _, _, _, _, _, _, _, .. byte[] image]):
                    tags.AddCover(new Cover(tags.Covers.Count == 0 ? Cover.Front : 0, Cover.TypeOf(image), "", image));
                    break;
                case ("tmpo", [_, _, _, _, _, _, _, _, byte high, byte low]) when high + low > 0:
                    tags.AddField("BPM", (high << 8 | low).ToString(CultureInfo.InvariantCulture));
                    break;
                case ("----", [0, 0, 0, Utf8, _, _, _, _, .. byte[] text]) when !IsItunesNote(name):
                    tags.AddField(name, Encoding.UTF8.GetString(text));
                    break;
            }
        }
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

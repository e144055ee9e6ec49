using System.Text;
using System.Text.RegularExpressions;

namespace Ussr.Files.Tags;

/// <summary>Turns the frames of ID3 2.4 into those of 2.3, since some taggers drop a newer tag whole.</summary>
internal static partial class Id3Version3
{
    private const int Version = 3;

    /// <summary>Whether a frame can be turned with no loss. Chapters hold frames, and credits are pairs.</summary>
    public static bool Takes(string id, ReadOnlySpan<byte> content) => id switch
    {
        "CHAP" or "CTOC" or "TIPL" or "TMCL" => false,
        "SYLT" or "USER" or "OWNE" or "COMR" => content is [Id3Text.Latin1 or Id3Text.Utf16, ..],
        _ => !content.IsEmpty,
    };

    /// <summary>The whole frames that stand for one that it takes.</summary>
    public static byte[] Of(string id, ReadOnlySpan<byte> content)
    {
        if (id == "TDRC" && Date().Match(Id3Text.First(content)) is { Success: true, Groups: var date })
        {
            string day = $"{date["day"]}{date["month"]}";
            return [.. TextFrame("TYER", date["year"].Value), .. day is "" ? [] : TextFrame("TDAT", day)];
        }
        return Id3Layout.Frame(Version, id, id switch
        {
            "TXXX" => Recoded(content, prefixBytes: 0, names: 1, endsInText: true),
            ['T', ..] => Recoded(content, prefixBytes: 0, names: 0, endsInText: true),
            "COMM" or "USLT" => Recoded(content, prefixBytes: 3, names: 1, endsInText: true),
            "WXXX" => Recoded(content, prefixBytes: 0, names: 1, endsInText: false),
            "APIC" => Recoded(content, MediaTypeBytes(content) + 1, names: 1, endsInText: false),
            "GEOB" => Recoded(content, MediaTypeBytes(content), names: 2, endsInText: false),
            _ => content,
        });
    }

    private static byte[] TextFrame(string id, string text) =>
        Id3Layout.Frame(Version, id, [Id3Text.Latin1, .. Encoding.Latin1.GetBytes(text)]);

    private static int MediaTypeBytes(ReadOnlySpan<byte> content) => content[1..].IndexOf((byte)0) + 1;

    /// <summary>After its coding a frame has some plain bytes, some names, and then either values or a file.</summary>
    private static byte[] Recoded(ReadOnlySpan<byte> content, int prefixBytes, int names, bool endsInText)
    {
        ReadOnlySpan<byte> prefix = content[1..Math.Min(1 + prefixBytes, content.Length)];
        ReadOnlySpan<byte> rest = content[(1 + prefix.Length)..];
        List<string> texts = [], values = [];
        while (texts.Count < names)
            texts.Add(Id3Text.Next(ref rest, content[0]) + '\0');
        while (endsInText && !rest.IsEmpty)
            values.Add(Id3Text.Next(ref rest, content[0]));
        if (endsInText)
            texts.Add(string.Join('/', values.Where(value => value.Length > 0)));
        if (texts.TrueForAll(Id3Text.IsLatin1))
            return [Id3Text.Latin1, .. prefix, .. Encoding.Latin1.GetBytes(string.Concat(texts)), .. rest];
        string withOrderMarks = string.Concat(texts.Select(text => '\uFEFF' + text));
        return [Id3Text.Utf16, .. prefix, .. Encoding.Unicode.GetBytes(withOrderMarks), .. rest];
    }

    [GeneratedRegex("^(?<year>[0-9]{4})(-(?<month>[0-9]{2})-(?<day>[0-9]{2}))?$")]
    private static partial Regex Date();
}

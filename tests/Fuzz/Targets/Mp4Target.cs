using System.Text;
using Ussr.Files.Codecs.Ffmpeg;
using Ussr.Files.Containers.Mp4;
using Ussr.Files.Tags;

namespace Ussr.Fuzz.Targets;

/// <summary>The boxes of a stem file, and the list of tags that ffmpeg prints for one.</summary>
public sealed class Mp4Target : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds()
    {
        byte[] track = Box("trak", Box("mdia", Box("hdlr", [.. new byte[8], .. "soun"u8])));
        byte[] names = Box("udta", Box("stem", [.. """{"stems":[{"name":"Drums"},{"name":"B\u00e4ss"},{}]}"""u8]));
        byte[] longBox = [0, 0, 0, 1, .. "mdat"u8, .. new byte[7], 17, 0];
        yield return [.. Box("ftyp", [.. "M4A "u8]), .. longBox, .. Box("moov", [.. track, .. track, .. names])];
        var tags = new AudioTags();
        tags.AddField("BPM", "128");
        tags.AddField("INITIALKEY", "Am");
        tags.AddCover(new Cover(Cover.Front, "image/jpeg", "", [0xFF, 0xD8]));
        byte[] items = [.. Mp4Tags.Items(tags).SelectMany(item => item)];
        byte[] meta = Box("meta", [0, 0, 0, 0, .. Box("ilst", items)]);
        yield return [.. Box("ftyp", [.. "M4A "u8]), .. Box("moov", Box("udta", meta))];
        yield return [.. ";FFMETADATA1\ntitle=a\\=b\\\nc\ntrack=3/9\n"u8];
    }

    protected override void Run(byte[] input)
    {
        Require(!(Mp4Tracks.Read(new MemoryStream(input))?.Count > input.Length / 20), "Tracks came from nowhere.");
        var tags = new AudioTags();
        Mp4Tags.ReadSome(new MemoryStream(input), tags);
        FfmpegTags.ReadFields(Encoding.UTF8.GetString(input), tags);
        Require(tags.Fields.All(field => !field.Key.Contains('=')), "A key would not survive in a comment.");
    }

    private static byte[] Box(string id, byte[] content) =>
        [.. BitConverter.GetBytes(8 + content.Length).Reverse(), .. Encoding.ASCII.GetBytes(id), .. content];
}

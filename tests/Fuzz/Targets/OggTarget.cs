using System.Text;
using Ussr.Files.Codecs;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Ogg;
using Ussr.Files.Tags;

namespace Ussr.Fuzz.Targets;

/// <summary>Ogg's pages, comments and Opus headers. Check sums are ignored, so that mutations get through.</summary>
public class OggTarget : AudioTarget
{
    public override IEnumerable<byte[]> Seeds()
    {
        AudioTags tags = SomeTags();
        tags.AddField("METADATA_BLOCK_PICTURE", Convert.ToBase64String(tags.Covers[0].ToBlock()));
        byte[] comments = [.. "OpusTags"u8, .. VorbisComments.Write(tags)], silence = [0xFC, 0xFF, 0xFE];
        byte[] head = [.. "OpusHead"u8, 1, 2, 56, 1, 0x80, 0xBB, 0, 0, 0, 0, 0];
        byte[] rest = [.. Page(0, 1, 0, comments), .. Page(0, 2, 960, silence), .. Page(4, 3, 1500, silence)];
        yield return [.. Page(2, 0, 0, head), .. rest];
        yield return [.. Page(2, 0, 0, [.. head[..9], 3, .. head[10..^1], 255, 1, 1, 0, 1, 255]), .. rest];
        yield return [OggFile.PlainMogg, 0, 0, 0, 8, 0, 0, 0, .. Page(2, 0, 0, head), .. rest];
        yield return [.. Page(2, 0, 0, Encoding.Latin1.GetBytes("\u0001vorbis\0\0\0\0\u0002\u0080\u00BB")), .. rest];
    }

    private protected override ISampleSource Open(Stream stream)
    {
        bool isOgg = stream.ReadId() == "OggS";
        stream.Position = 0;
        return isOgg ? OggFile.Open(stream, testsCheckSums: false) : base.Open(stream);
    }

    protected static byte[] Page(byte flags, int number, long granule, byte[] packet) =>
    [
        .. "OggS\0"u8, flags, .. BitConverter.GetBytes(granule), 7, 0, 0, 0, .. BitConverter.GetBytes(number),
        0, 0, 0, 0, (byte)(packet.Length / 255 + 1), .. Enumerable.Repeat(byte.MaxValue, packet.Length / 255),
        (byte)(packet.Length % 255), .. packet,
    ];
}

using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Pcm;

/// <summary>What Broadcast WAV adds: the "bext" chunk, and the XML in which mastering programs keep an ISRC.</summary>
internal static partial class BroadcastChunks
{
    // EBU Tech 3285, section 2.3.
    private const string ExtensionId = "bext";
    private const int TimeStampAt = 338, ExtensionBytes = 602;

    public static void Read(string id, ReadOnlySpan<byte> chunk, AudioTags tags)
    {
        if (id == "axml" && Isrc().Match(Encoding.UTF8.GetString(chunk)) is { Success: true } found)
            tags.AddField("ISRC", found.Groups[1].Value.Replace("-", "", StringComparison.Ordinal));
        if (id != ExtensionId || chunk.Length < TimeStampAt + sizeof(ulong))
            return;
        tags.AddField("DESCRIPTION", PlainText.Of(chunk[..256]));
        tags.AddField("ORIGINATOR", PlainText.Of(chunk[256..288]));
        tags.AddField("ORIGINATOR_REFERENCE", PlainText.Of(chunk[288..320]));
        ulong stamp = BinaryPrimitives.ReadUInt64LittleEndian(chunk[TimeStampAt..]);
        tags.AddField(AudioTags.TimeStampKey, stamp.ToString(CultureInfo.InvariantCulture));
    }

    public static (string Id, byte[] Content) OfTimeStamp(long samples)
    {
        (string, byte[]) chunk = (ExtensionId, new byte[ExtensionBytes]);
        SetTimeStamp(chunk, samples);
        return chunk;
    }

    /// <summary>Leaves any other kind of chunk alone.</summary>
    public static void SetTimeStamp((string Id, byte[] Content) chunk, long samples)
    {
        if (chunk is { Id: ExtensionId, Content.Length: >= TimeStampAt + sizeof(long) })
            BinaryPrimitives.WriteInt64LittleEndian(chunk.Content.AsSpan(TimeStampAt), samples);
    }

    // As in <dc:identifier>ISRC:NOX001212345</dc:identifier>.
    [GeneratedRegex(@">\s*ISRC:\s*([A-Z]{2}-?[A-Z0-9]{3}-?[0-9]{2}-?[0-9]{5})\s*<")]
    private static partial Regex Isrc();
}

using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Tags as WAV and AIFF chunks hold them.</summary>
internal static class ChunkTags
{
    /// <summary>The chunk of embedded data.</summary>
    public const string DataId = "ussr";

    private const string Id3Id = "id3 ", ListId = "LIST";

    // Structure, padding, and facts about the samples that encoding makes untrue.
    private static readonly string[] NotCarried =
    [
        "RIFF", "RF64", "ds64", "fmt ", "fact", "data", "JUNK", "junk", "FLLR", "PAD ", "PEAK", "levl", "MD5 ", DataId,
    ];

    public static bool IsCarried(string id) => !NotCarried.Contains(id);

    public static AudioTags ReadWav(Stream stream, List<Chunk> chunks, bool bigEndian)
    {
        var tags = new AudioTags();
        // Of a big-endian file's chunks, only those without numbers in its byte order can move to a usual one.
        foreach (Chunk chunk in chunks.Where(c => bigEndian ? IsId3(c.Id) || c.Id == "iXML" : IsCarried(c.Id)))
        {
            if (tags.Take(stream, chunk.Start, chunk.Size) is not { } content)
                continue;
            DataMark.Erase(content);
            tags.WavChunks.Add((chunk.Id, content));
            if (IsId3(chunk.Id))
                Id3Tag.Read(content, tags);
            else if (IsInfoList((chunk.Id, content)))
                ReadInfoList(content.AsSpan(4), tags);
            else if (chunk.Id == "bext")
                ReadBroadcastExtension(content, tags);
        }
        return tags;
    }

    public static AudioTags ReadAiff(Stream stream, List<Chunk> chunks)
    {
        var tags = new AudioTags();
        foreach (Chunk chunk in chunks)
        {
            string? key = FieldNames.Find(names => names.Aiff == chunk.Id)?.Key;
            if ((key is null && !IsId3(chunk.Id)) || tags.Take(stream, chunk.Start, chunk.Size) is not { } content)
                continue;
            if (key is not null)
            {
                tags.AddField(key, PlainText.Of(content));
                continue;
            }
            tags.WavChunks.Add((Id3Id, content));
            Id3Tag.Read(content, tags);
        }
        return tags;
    }

    /// <summary>The chunks for a WAV file. Fields from a file that had no chunks are written for both camps.</summary>
    public static List<(string Id, byte[] Content)> ForWav(AudioTags tags)
    {
        if (tags.WavChunks.Count > 0 && tags.Covers.Count > 0 && !tags.WavChunks.Exists(chunk => IsId3(chunk.Id)))
            return [.. tags.WavChunks, (Id3Id, Id3Tag.Write(tags))];
        if (tags.WavChunks.Count > 0 || tags.Fields.Count + tags.Covers.Count == 0)
            return tags.WavChunks;
        using var list = new MemoryStream();
        list.WriteId("INFO");
        foreach ((string key, string value) in tags.Fields)
        {
            if (tags.NamesOf(key)?.Info is { } id)
                list.Write(Chunk.Serialise(id, Encoding.UTF8.GetBytes(value + '\0')));
        }
        (string, byte[]) id3 = (Id3Id, Id3Tag.Write(tags));
        return list.Length > 4 ? [(ListId, list.ToArray()), id3] : [id3];
    }

    private static bool IsId3(string id) => id.Equals(Id3Id, StringComparison.OrdinalIgnoreCase);

    private static bool IsInfoList((string Id, byte[] Content) chunk) =>
        chunk.Id == ListId && chunk.Content.AsSpan().StartsWith("INFO"u8);

    private static void ReadInfoList(ReadOnlySpan<byte> list, AudioTags tags)
    {
        while (list.Length >= Chunk.HeaderBytes)
        {
            string id = Encoding.Latin1.GetString(list[..4]);
            int size = (int)Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(list[4..]), list.Length - 8);
            if (FieldNames.Find(names => names.Info == id) is { } field)
                tags.AddField(field.Key, PlainText.Of(list.Slice(Chunk.HeaderBytes, size)));
            list = list[Math.Min(list.Length, Chunk.HeaderBytes + size + size % 2)..];
        }
    }

    // EBU Tech 3285, section 2.3.
    public static void ReadBroadcastExtension(ReadOnlySpan<byte> chunk, AudioTags tags)
    {
        if (chunk.Length < 346)
            return;
        tags.AddField("DESCRIPTION", PlainText.Of(chunk[..256]));
        tags.AddField("ORIGINATOR", PlainText.Of(chunk[256..288]));
        tags.AddField("ORIGINATOR_REFERENCE", PlainText.Of(chunk[288..320]));
        ulong timeReference = BinaryPrimitives.ReadUInt64LittleEndian(chunk[338..]);
        tags.AddField(AudioTags.TimeStampKey, timeReference.ToString(CultureInfo.InvariantCulture));
    }
}

using System.Buffers.Binary;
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
            content = Carry(chunk.Id, content, tags);
            if (IsId3(chunk.Id))
                Id3Tag.Read(content, tags);
            else if (IsInfoList((chunk.Id, content)))
                ReadInfoList(content.AsSpan(4), tags);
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
            Id3Tag.Read(Carry(Id3Id, content, tags), tags);
        }
        return tags;
    }

    /// <summary>Keeps a chunk without any old data or mark, and returns that. BWF's facts become fields too.</summary>
    public static byte[] Carry(string id, byte[] content, AudioTags tags)
    {
        content = IsId3(id) ? Id3Tag.WithoutData(content) : content;
        DataMark.Erase(content);
        tags.WavChunks.Add((id, content));
        BroadcastChunks.Read(id, content, tags);
        return content;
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
        List<(string Id, byte[] Content)> chunks = [];
        if (tags.TimeStamp is { } stamp)
            chunks.Add(BroadcastChunks.OfTimeStamp(stamp));
        if (list.Length > 4)
            chunks.Add((ListId, list.ToArray()));
        return [.. chunks, (Id3Id, Id3Tag.Write(tags))];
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
}

using System.Buffers.Binary;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>WAV and RF64 hold the data in a chunk after the samples.</summary>
internal sealed class WavCarrier(Stream file) : Carrier(file)
{
    private const int FileHeaderBytes = 12;

    private readonly List<Chunk> _chunks = WavHeader.ListChunks(file);

    public override (string Name, string[] Extensions) Kind => ("WAV", [".wav", ".wave", ".bwf", ".rf64"]);

    public override bool HasMark() => DataMark.IsIn(Read(_chunks.Where(IsInfoList).Select(ExtentOf)).Span);

    public override void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output)
    {
        // What only looks like a last chunk, such as an old ID3 tag, stays at the end.
        Chunk tail = _chunks.Find(chunk => chunk.Size > File.Length - chunk.Start && chunk.Id != ChunkTags.DataId);
        Chunk[] kept = [.. _chunks.Where(chunk => chunk.Id != ChunkTags.DataId && chunk != tail)];
        if (!Array.Exists(kept, chunk => chunk.Id == "data"))
            throw new EndOfStreamException();
        bool isLong = kept is [{ Id: "ds64", Size: >= 16 }, ..];
        Chunk info = Array.Find(kept, IsInfoList);
        Copy(new Extent(0, FileHeaderBytes), output);
        foreach (Chunk chunk in kept)
        {
            if (chunk == info)
                output.Write(MarkedList(Read(ExtentOf(info)).Span[4..]));
            else
                CopyChunk(chunk, isLong && chunk.Id == "data" ? uint.MaxValue : chunk.Size, output);
        }
        if (info == default)
            output.Write(MarkedList([]));
        output.WriteId(ChunkTags.DataId);
        output.WriteUnsigned(data.Length, 4);
        output.Write(data);
        output.Write(new byte[data.Length % 2]);

        long riffBytes = output.Position - Chunk.HeaderBytes;
        if (!isLong && riffBytes >= uint.MaxValue)
            throw new InvalidDataException("with the data it would pass the 4 GB of a plain WAV file");
        if (tail != default)
            CopyRest(tail.Start - Chunk.HeaderBytes, output);
        output.Position = isLong ? FileHeaderBytes + Chunk.HeaderBytes : 4;
        output.WriteUnsigned(riffBytes, isLong ? 8 : 4);

        // A file that was written to a pipe does not say where its samples end, and would take the data for more.
        if (isLong)
            output.WriteUnsigned(Chunk.Find(_chunks, "data", minSize: 0).Size, 8);
    }

    protected override IEnumerable<Extent> FindHolder() =>
        _chunks.Where(chunk => chunk.Id == ChunkTags.DataId).Take(1).Select(ExtentOf);

    private static Extent ExtentOf(Chunk chunk) => new(chunk.Start, chunk.Size);

    /// <summary>An INFO list of these items, with the mark among its keywords.</summary>
    private static byte[] MarkedList(ReadOnlySpan<byte> items)
    {
        List<byte> list = [.. "INFO"u8];
        ReadOnlySpan<byte> keywords = [];
        while (items.Length >= Chunk.HeaderBytes)
        {
            int size = (int)Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(items[4..]), items.Length - 8);
            ReadOnlySpan<byte> item = items[..Math.Min(items.Length, Chunk.HeaderBytes + size + size % 2)];
            if (item.StartsWith("IKEY"u8))
                keywords = item[Chunk.HeaderBytes..].TrimEnd("\0 "u8);
            else
                list.AddRange([.. item, .. new byte[item.Length % 2]]);
            items = items[item.Length..];
        }
        return Chunk.Serialise("LIST", [.. list, .. Chunk.Serialise("IKEY", [.. DataMark.AddedTo(keywords), 0])]);
    }

    private bool IsInfoList(Chunk chunk) =>
        chunk is { Id: "LIST", Size: >= 4 } && Read(new Extent(chunk.Start, 4)).Span.SequenceEqual("INFO"u8);

    private void CopyChunk(Chunk chunk, long statedSize, Stream output)
    {
        output.WriteId(chunk.Id);
        output.WriteUnsigned(statedSize, 4);
        Copy(ExtentOf(chunk), output);
        output.Write(new byte[chunk.Size % 2]);
    }
}

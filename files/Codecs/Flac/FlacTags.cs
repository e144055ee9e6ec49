using System.Buffers.Binary;
using System.Text;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Flac;

/// <summary>
/// Tags as FLAC's metadata blocks hold them (RFC 9639, section 8). WAV chunks travel one to an application block,
/// in the layout that "flac --keep-foreign-metadata" restores.
/// </summary>
internal static class FlacTags
{
    public const int Application = 2, Comments = 4;
    private const int CueSheet = 5, Picture = 6;

    public static AudioTags Read(Stream stream, List<FlacBlock> blocks)
    {
        var tags = new AudioTags();
        // Comments are charged one by one, so that old data among them takes no room from the others.
        foreach (FlacBlock block in blocks.Where(block => block.Type == Comments).Take(1))
        {
            stream.Position = block.Start;
            VorbisComments.Read(stream.ReadBytes(Math.Min(block.Size, stream.Length - block.Start)), tags);
        }
        foreach (FlacBlock block in blocks.Where(block => block.Type is Application or CueSheet or Picture))
        {
            if (block.Type == Application && !HoldsWavChunk(stream, block))
                continue;
            if (tags.Take(stream, block.Start, block.Size) is not { } content)
                continue;
            if (block.Type == Picture)
                tags.AddCover(Cover.FromBlock(content));
            else if (block.Type == CueSheet)
                tags.FlacBlocks.Add((block.Type, content));
            else
                ReadWavChunk(content.AsSpan(4), tags);
        }
        return tags;
    }

    /// <summary>The blocks that follow STREAMINFO. Their sizes do not depend on the length.</summary>
    public static List<(int Type, byte[] Content)> Blocks(AudioTags tags, AudioFormat format, long length)
    {
        List<byte[]> wavPieces = tags.WavChunks.Count > 0 ? WavWriter.HeaderPieces(format, tags.WavChunks, length) : [];
        return
        [
            (Comments, VorbisComments.Write(tags)),
            .. tags.Covers.Select(cover => (Picture, cover.ToBlock())),
            .. tags.FlacBlocks,
            .. wavPieces.Select(piece => (Application, (byte[])[.. "riff"u8, .. piece])),
        ];
    }

    private static bool HoldsWavChunk(Stream stream, FlacBlock block)
    {
        stream.Position = block.Start;
        return block.Size >= 4 && stream.ReadId() == "riff";
    }

    private static void ReadWavChunk(ReadOnlySpan<byte> chunk, AudioTags tags)
    {
        if (chunk.Length < Chunk.HeaderBytes || chunk[..4].ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            return;
        string id = Encoding.Latin1.GetString(chunk[..4]);
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(chunk[4..]);
        if (!ChunkTags.IsCarried(id) || size > chunk.Length - Chunk.HeaderBytes)
            return;
        ChunkTags.Carry(id, chunk.Slice(Chunk.HeaderBytes, (int)size).ToArray(), tags);
    }
}

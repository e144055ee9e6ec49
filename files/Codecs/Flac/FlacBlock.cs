using Ussr.Files.Containers;

namespace Ussr.Files.Codecs.Flac;

/// <summary>Where the content of a metadata block lies in a FLAC file (RFC 9639, section 8.1).</summary>
internal readonly record struct FlacBlock(int Type, long Start, int Size)
{
    public const int StreamInfoType = 0, StreamInfoBytes = 34;
    private const int MaxBlocks = 8192, LastFlag = 0x80;

    /// <summary>Lists the blocks from the stream's position on, and leaves it at the first frame.</summary>
    public static List<FlacBlock> List(Stream stream)
    {
        List<FlacBlock> blocks = [];
        for (int type = 0; type < LastFlag;)
        {
            if (blocks.Count == MaxBlocks)
                throw new InvalidDataException($"it has more than {MaxBlocks} metadata blocks");
            type = (int)stream.ReadUnsigned(1, bigEndian: true);
            int size = (int)stream.ReadUnsigned(3, bigEndian: true);
            if (size > stream.Length - stream.Position)
                throw new EndOfStreamException();
            blocks.Add(new FlacBlock(type & ~LastFlag, stream.Position, size));
            stream.Position += size;
        }
        return blocks;
    }

    public static void Write(Stream stream, List<(int Type, byte[] Content)> blocks)
    {
        foreach ((int index, (int type, byte[] content)) in blocks.Index())
        {
            stream.WriteByte((byte)(index == blocks.Count - 1 ? type | LastFlag : type));
            stream.WriteUnsigned(content.Length, 3, bigEndian: true);
            stream.Write(content);
        }
    }
}

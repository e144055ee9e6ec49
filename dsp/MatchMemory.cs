using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ussr.Dsp.Match;

namespace Ussr.Dsp;

/// <summary>
/// What has been learnt of a song's stems and mastering chain, to carry from a <see cref="Matcher"/> to an
/// <see cref="Encoder"/>, or to keep in a project. It holds no audio.
/// </summary>
public sealed class MatchMemory
{
    private const int HeaderBytes = 2 * sizeof(int), ChecksumBytes = sizeof(uint);

    /// <summary>Makes an empty one, with all the room that it will need.</summary>
    public MatchMemory() => Values = new float[MatchRecord.MostLength];

    /// <summary>
    /// The sample rate at which it was learnt, which is the only one that it suits; 0 if it is empty.
    /// </summary>
    public int SampleRate { get; internal set; }

    internal float[] Values { get; }

    /// <summary>How many of them are in use.</summary>
    internal int Length { get; set; }

    /// <summary>Reads what <see cref="ToBytes"/> gave.</summary>
    /// <returns>Null if the bytes are damaged, or of another version. The chain then has to be learnt again.</returns>
    public static MatchMemory? Parse(ReadOnlySpan<byte> bytes)
    {
        var memory = new MatchMemory();
        if (bytes.IsEmpty)
            return memory;
        memory.Length = (bytes.Length - HeaderBytes - ChecksumBytes) / sizeof(float);
        if (bytes.Length != memory.ByteCount
            || memory.Version == 0
            || BinaryPrimitives.ReadInt32LittleEndian(bytes) != memory.Version
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes[^ChecksumBytes..]) != Checksum(bytes))
        {
            return null;
        }
        memory.SampleRate = BinaryPrimitives.ReadInt32LittleEndian(bytes[sizeof(int)..]);
        bytes[HeaderBytes..^ChecksumBytes].CopyTo(MemoryMarshal.AsBytes(memory.Values.AsSpan()));
        return Array.TrueForAll(memory.Values, float.IsFinite) ? memory : null;
    }

    /// <summary>
    /// Gives about 40 kB to store and 8 kB more for each stem with a filter of its own, or nothing if it is empty.
    /// </summary>
    public byte[] ToBytes()
    {
        if (SampleRate == 0)
            return [];
        byte[] bytes = new byte[ByteCount];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, Version);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(sizeof(int)), SampleRate);
        MemoryMarshal.AsBytes(Values.AsSpan(0, Length)).CopyTo(bytes.AsSpan(HeaderBytes));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^ChecksumBytes), Checksum(bytes));
        return bytes;
    }

    /// <summary>The version that has this many values, or 0 if none has.</summary>
    private int Version => Length == MatchRecord.Version1Length ? 1
        : Length >= MatchRecord.LeastVersion2Length && Length <= MatchRecord.MostLength ? 2 : 0;

    private int ByteCount => HeaderBytes + sizeof(float) * Length + ChecksumBytes;

    private static uint Checksum(ReadOnlySpan<byte> bytes) => Crc32.HashToUInt32(bytes[..^ChecksumBytes]);
}

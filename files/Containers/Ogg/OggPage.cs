using System.Buffers.Binary;

namespace Ussr.Files.Containers.Ogg;

/// <summary>One page of an Ogg file (RFC 3533, section 6). The same object holds each page in turn.</summary>
internal sealed class OggPage(bool testsCheckSums)
{
    public const int MaxBytes = HeaderBytes + 255 + 255 * 255;
    public const int NumberStart = 18, CheckSumStart = 22;
    private const int HeaderBytes = 27;

    private static readonly uint[] CheckSumOfByte = [.. Enumerable.Range(0, 256).Select(value => Enumerable.Range(0, 8)
        .Aggregate((uint)value << 24, (sum, _) => sum << 1 ^ (sum >> 31) * 0x04C11DB7))];

    private readonly byte[] _bytes = new byte[MaxBytes];
    private int _bodyBytes;

    public bool ContinuesPacket => (_bytes[5] & 1) != 0;

    public bool IsFirst => (_bytes[5] & 2) != 0;

    public bool IsLast => (_bytes[5] & 4) != 0;

    /// <summary>The samples up to the end of its last whole packet; negative if no packet ends in it.</summary>
    public long Granule => BinaryPrimitives.ReadInt64LittleEndian(_bytes.AsSpan(6));

    public uint Serial => BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(14));

    public uint Number => BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(NumberStart));

    /// <summary>The size of each piece of the body. A piece of less than 255 bytes ends a packet.</summary>
    public ReadOnlySpan<byte> Pieces => _bytes.AsSpan(HeaderBytes, _bytes[HeaderBytes - 1]);

    public ReadOnlySpan<byte> Body => _bytes.AsSpan(HeaderBytes + Pieces.Length, _bodyBytes);

    /// <summary>The whole page.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, HeaderBytes + Pieces.Length + _bodyBytes);

    /// <summary>That of a whole page, whose own field for it counts as zeros.</summary>
    public static uint CheckSum(ReadOnlySpan<byte> page)
    {
        uint sum = 0;
        for (int i = 0; i < page.Length; i++)
            sum = sum << 8 ^ CheckSumOfByte[sum >> 24 ^ (i is >= CheckSumStart and < CheckSumStart + 4 ? 0u : page[i])];
        return sum;
    }

    /// <summary>Reads the next sound page from the stream's position on, or returns false at the end.</summary>
    public bool ReadNext(Stream stream)
    {
        for (long position = stream.Position; position + HeaderBytes <= stream.Length; stream.Position = ++position)
        {
            if (stream.ReadByte() == 'O' && TryRead(stream, position))
                return true;
        }
        _bodyBytes = _bytes[HeaderBytes - 1] = 0;
        return false;
    }

    private bool TryRead(Stream stream, long position)
    {
        bool Fill(int start, int count) =>
            stream.ReadAtLeast(_bytes.AsSpan(start, count), count, throwOnEndOfStream: false) == count;

        stream.Position = position;
        if (!Fill(0, HeaderBytes) || !_bytes.AsSpan().StartsWith("OggS\0"u8) || !Fill(HeaderBytes, Pieces.Length))
            return false;
        _bodyBytes = 0;
        foreach (byte piece in Pieces)
            _bodyBytes += piece;
        return Fill(HeaderBytes + Pieces.Length, _bodyBytes)
            && (!testsCheckSums || CheckSum(Bytes) == BinaryPrimitives.ReadUInt32LittleEndian(Bytes[CheckSumStart..]));
    }
}

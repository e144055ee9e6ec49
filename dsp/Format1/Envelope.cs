using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Ussr.Dsp.Format1;

/// <summary>
/// The bits that a watermarked frame carries: 12 of length, 4 of version, the payload, and a CRC-32. The check sum
/// also covers the sample rate, which is not sent: at another rate the bands would be misread.
/// </summary>
internal sealed class Envelope
{
    public const int OverheadBytes = HeadBytes + CheckBytes, MostBitsAtOnce = 56;

    private const int Version = 1;
    private const int RateBytes = 4, HeadBytes = 2, CheckBytes = 4, LengthBits = 12;
    private const int PayloadStart = RateBytes + HeadBytes;

    private readonly byte[] _bytes = new byte[RateBytes + (1 << LengthBits) + OverheadBytes + sizeof(ulong)];

    public Envelope(int sampleRate) => BinaryPrimitives.WriteInt32LittleEndian(_bytes, sampleRate);

    public static int PayloadBytesWithin(int capacityBits) => Math.Max(capacityBits / 8 - OverheadBytes, 0);

    public void Clear() => _bytes.AsSpan(RateBytes).Clear();

    /// <summary>Wraps a payload, and returns how many bits must be carried. Zeros follow them.</summary>
    public int Seal(ReadOnlySpan<byte> payload)
    {
        Clear();
        if (payload.IsEmpty)
            return 0;
        BinaryPrimitives.WriteUInt16LittleEndian(
            _bytes.AsSpan(RateBytes), (ushort)(Version << LengthBits | payload.Length));
        payload.CopyTo(_bytes.AsSpan(PayloadStart));
        int end = PayloadStart + payload.Length;
        BinaryPrimitives.WriteUInt32LittleEndian(_bytes.AsSpan(end), Crc32.HashToUInt32(_bytes.AsSpan(0, end)));
        return 8 * (payload.Length + OverheadBytes);
    }

    /// <summary>Finds the payload among the bits put in, and gives its version; null if the check fails.</summary>
    public int? Open(out ReadOnlyMemory<byte> payload)
    {
        int head = BinaryPrimitives.ReadUInt16LittleEndian(_bytes.AsSpan(RateBytes));
        payload = _bytes.AsMemory(PayloadStart, head & ((1 << LengthBits) - 1));
        int end = PayloadStart + payload.Length;
        if (BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(end)) != Crc32.HashToUInt32(_bytes.AsSpan(0, end)))
            return null;
        return head >> LengthBits;
    }

    public int Get(int bitOffset, int count) =>
        (int)(BinaryPrimitives.ReadUInt32LittleEndian(WordAt(bitOffset)) >> (bitOffset & 7)) & ((1 << count) - 1);

    /// <summary>Appends bits. Everything from the offset on must still be clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(ref int bitOffset, ulong bits, int count)
    {
        Span<byte> word = WordAt(bitOffset);
        BinaryPrimitives.WriteUInt64LittleEndian(word, word[0] | bits << (bitOffset & 7));
        bitOffset += count;
    }

    private Span<byte> WordAt(int bitOffset) => _bytes.AsSpan(RateBytes + (bitOffset >> 3), sizeof(ulong));
}

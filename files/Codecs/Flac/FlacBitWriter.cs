using System.Buffers.Binary;

namespace Ussr.Files.Codecs.Flac;

/// <summary>Writes bits, highest first, into a buffer with eight bytes to spare.</summary>
internal ref struct FlacBitWriter(Span<byte> bytes)
{
    private readonly Span<byte> _bytes = bytes;
    private ulong _recent;
    private int _wholeBytes, _looseBits;

    /// <summary>The whole bytes written so far.</summary>
    public readonly ReadOnlySpan<byte> Written => _bytes[.._wholeBytes];

    /// <summary>Writes the low 1 to 56 bits of a value.</summary>
    public void Write(long value, int bits)
    {
        _recent = _recent << bits | (ulong)value & ((1UL << bits) - 1);
        _looseBits += bits;
        BinaryPrimitives.WriteUInt64BigEndian(_bytes[_wholeBytes..], _recent << (64 - _looseBits));
        _wholeBytes += _looseBits >> 3;
        _looseBits &= 7;
    }

    public void WriteRice(uint folded, int parameter)
    {
        int zeros = (int)(folded >> parameter);
        for (; zeros > 24; zeros -= 24)
            Write(0, 24);
        Write(1L << parameter | folded & ((1L << parameter) - 1), zeros + 1 + parameter);
    }

    public void AlignToByte()
    {
        if (_looseBits > 0)
            Write(0, 8 - _looseBits);
    }
}

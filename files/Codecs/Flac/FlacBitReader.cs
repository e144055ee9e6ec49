using System.Buffers.Binary;
using System.Numerics;

namespace Ussr.Files.Codecs.Flac;

/// <summary>Reads bits, highest first. Reading past the end is an <see cref="EndOfStreamException"/>.</summary>
internal ref struct FlacBitReader(ReadOnlySpan<byte> bytes)
{
    private const int WindowBits = 56;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private int _position;

    /// <summary>The bytes that have been read, wholly or in part.</summary>
    public readonly ReadOnlySpan<byte> Consumed => _bytes[..((_position + 7) / 8)];

    public void AlignToByte() => _position = (_position + 7) & ~7;

    public int Read(int bits) => (int)(Take(bits) >> 1 >> (63 - bits));

    public long ReadSigned(int bits) => bits == 0 ? 0 : (long)Take(bits) >> (64 - bits);

    /// <summary>Counts the zeros before the next one.</summary>
    public int ReadUnary()
    {
        for (int zeros = 0; ; zeros += WindowBits)
        {
            int run = BitOperations.LeadingZeroCount(Take(0));
            Take(Math.Min(run + 1, WindowBits));
            if (run < WindowBits)
                return zeros + run;
        }
    }

    /// <summary>Reads signed Rice codes (RFC 9639, section 9.2.7.2).</summary>
    public void ReadRice(int parameter, Span<long> values)
    {
        for (int i = ReadShortRiceCodes(parameter, values); i < values.Length;)
        {
            values[i++] = Unfold((long)ReadUnary() << parameter | (uint)Read(parameter));
            i += ReadShortRiceCodes(parameter, values[i..]);
        }
    }

    private static long Unfold(long folded) => (folded >> 1) ^ -(folded & 1);

    // The hot loop: a window of bits stays in a register. Stops at a code longer than that, or near the end.
    private int ReadShortRiceCodes(int parameter, Span<long> values)
    {
        ReadOnlySpan<byte> bytes = _bytes;
        int next = _position / 8, i = 0;
        if (next > bytes.Length - 16)
            return 0;
        ulong window = BinaryPrimitives.ReadUInt64BigEndian(bytes[next..]) << (_position % 8);
        int held = WindowBits - _position % 8;
        for (next += WindowBits / 8; i < values.Length && next <= bytes.Length - 8; i++)
        {
            window |= BinaryPrimitives.ReadUInt64BigEndian(bytes.Slice(next, 8)) >> held;
            next += (63 - held) >> 3;
            held |= WindowBits;
            int zeros = BitOperations.LeadingZeroCount(window), length = zeros + 1 + parameter;
            if (length > held)
                break;
            // The code's stop bit is read with its low bits, and counts for one of the zeros.
            values[i] = Unfold(((long)(zeros - 1) << parameter) + (long)(window >> (64 - length)));
            window <<= length;
            held -= length;
        }
        _position = 8 * next - held;
        return i;
    }

    /// <summary>Moves on, and returns a word that starts with the bits passed over.</summary>
    private ulong Take(int bits)
    {
        ReadOnlySpan<byte> rest = _bytes[(_position / 8)..];
        int skip = _position % 8;
        if (skip + bits > 8L * rest.Length)
            throw new EndOfStreamException();
        _position += bits;
        if (rest.Length >= 8)
            return BinaryPrimitives.ReadUInt64BigEndian(rest) << skip;
        ulong word = 0;
        for (int i = 0; i < rest.Length; i++)
            word |= (ulong)rest[i] << (56 - 8 * i);
        return word << skip;
    }
}

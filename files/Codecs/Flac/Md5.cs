using System.Buffers.Binary;
using System.Numerics;

namespace Ussr.Files.Codecs.Flac;

/// <summary>The signature of a FLAC file's samples (RFC 1321). The runtime's own needs OpenSSL on Linux.</summary>
internal sealed class Md5
{
    private const int BlockBytes = 64;

    private static readonly uint[] Sines =
        [.. Enumerable.Range(1, 64).Select(i => (uint)Math.ScaleB(Math.Abs(Math.Sin(i)), 32))];

    private readonly uint[] _state = [0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476];
    private readonly byte[] _block = new byte[BlockBytes];
    private long _length;

    private static ReadOnlySpan<byte> Rotations => [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

    public void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int held = (int)(_length % BlockBytes), count = Math.Min(bytes.Length, BlockBytes - held);
            bytes[..count].CopyTo(_block.AsSpan(held));
            bytes = bytes[count..];
            _length += count;
            if (held + count == BlockBytes)
                Compress();
        }
    }

    public byte[] Finish()
    {
        byte[] padding = new byte[BlockBytes - (_length + 8) % BlockBytes + 8];
        padding[0] = 0x80;
        BinaryPrimitives.WriteInt64LittleEndian(padding.AsSpan(^8), 8 * _length);
        Append(padding);
        return [.. _state.SelectMany(BitConverter.GetBytes)];
    }

    private void Compress()
    {
        (uint a, uint b, uint c, uint d) = (_state[0], _state[1], _state[2], _state[3]);
        for (int step = 0; step < 64; step++)
        {
            (uint mixed, int word) = step switch
            {
                < 16 => (b & c | ~b & d, step),
                < 32 => (d & b | ~d & c, 5 * step + 1),
                < 48 => (b ^ c ^ d, 3 * step + 5),
                _ => (c ^ (b | ~d), 7 * step),
            };
            uint sum = a + Sines[step] + BitConverter.ToUInt32(_block, 4 * (word & 15)) + mixed;
            (a, d, c, b) = (d, c, b, b + BitOperations.RotateLeft(sum, Rotations[step >> 4 << 2 | step & 3]));
        }
        (_state[0], _state[1], _state[2], _state[3]) = (_state[0] + a, _state[1] + b, _state[2] + c, _state[3] + d);
    }
}

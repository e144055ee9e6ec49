using System.Numerics;

namespace Ussr.Files.Digests;

/// <summary>The signature of a FLAC file's samples, and what pressing plants ask for (RFC 1321).</summary>
public sealed class Md5() : Digest([0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476], isBigEndian: false)
{
    private static readonly uint[] Sines =
        [.. Enumerable.Range(1, 64).Select(i => (uint)Math.ScaleB(Math.Abs(Math.Sin(i)), 32))];

    private static ReadOnlySpan<byte> Rotations => [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

    private protected override void Compress(byte[] block, uint[] state)
    {
        (uint a, uint b, uint c, uint d) = (state[0], state[1], state[2], state[3]);
        for (int step = 0; step < 64; step++)
        {
            (uint mixed, int word) = step switch
            {
                < 16 => (b & c | ~b & d, step),
                < 32 => (d & b | ~d & c, 5 * step + 1),
                < 48 => (b ^ c ^ d, 3 * step + 5),
                _ => (c ^ (b | ~d), 7 * step),
            };
            uint sum = a + Sines[step] + BitConverter.ToUInt32(block, 4 * (word & 15)) + mixed;
            (a, d, c, b) = (d, c, b, b + BitOperations.RotateLeft(sum, Rotations[step >> 4 << 2 | step & 3]));
        }
        (state[0], state[1], state[2], state[3]) = (state[0] + a, state[1] + b, state[2] + c, state[3] + d);
    }
}

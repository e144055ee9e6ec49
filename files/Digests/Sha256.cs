using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace Ussr.Files.Digests;

/// <summary>SHA-256 (FIPS 180-4).</summary>
public sealed class Sha256() : Digest(Fractions(8, Math.Sqrt), isBigEndian: true)
{
    private const int Rounds = 64;

    private static readonly uint[] Constants = Fractions(Rounds, Math.Cbrt);

    private readonly uint[] _words = new uint[Rounds];

    private protected override void Compress(byte[] block, uint[] state)
    {
        Expand(block);
        (uint a, uint b, uint c, uint d) = (state[0], state[1], state[2], state[3]);
        (uint e, uint f, uint g, uint h) = (state[4], state[5], state[6], state[7]);
        for (int round = 0; round < Rounds; round++)
        {
            uint chosen = h + (RotateRight(e, 6) ^ RotateRight(e, 11) ^ RotateRight(e, 25)) + (e & f ^ ~e & g)
                + Constants[round] + _words[round];
            uint majority = (RotateRight(a, 2) ^ RotateRight(a, 13) ^ RotateRight(a, 22)) + (a & b ^ a & c ^ b & c);
            (h, g, f, e, d, c, b, a) = (g, f, e, d + chosen, c, b, a, chosen + majority);
        }
        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int word = 0; word < mixed.Length; word++)
            state[word] += mixed[word];
    }

    /// <summary>The first 32 bits after the point, in a root of each of the first primes.</summary>
    private static uint[] Fractions(int count, Func<double, double> root) => [.. Enumerable.Range(2, 310)
        .Where(number => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0))
        .Take(count).Select(prime => (uint)Math.ScaleB(root(prime) % 1, 32))];

    private void Expand(ReadOnlySpan<byte> block)
    {
        for (int round = 0; round < 16; round++)
            _words[round] = BinaryPrimitives.ReadUInt32BigEndian(block[(4 * round)..]);
        for (int round = 16; round < Rounds; round++)
        {
            (uint early, uint late) = (_words[round - 15], _words[round - 2]);
            _words[round] = _words[round - 16] + (RotateRight(early, 7) ^ RotateRight(early, 18) ^ early >> 3)
                + _words[round - 7] + (RotateRight(late, 17) ^ RotateRight(late, 19) ^ late >> 10);
        }
    }
}

using System.Buffers.Binary;
using static Ussr.Files.Codecs.Vorbis.PacketBits;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>A Huffman code, and perhaps a vector for each of its entries (Vorbis I, section 3).</summary>
internal sealed class Codebook
{
    private const int Mark = 0x564342, LongestCode = 32, Lattice = 1, Listed = 2;

    private readonly byte[] _lengths;

    // The codes in order, each filled up with zeros to 32 bits, and their entries.
    private readonly uint[] _codes;
    private readonly int[] _entries;
    private readonly float[] _vectors;

    /// <param name="bits">The setup header, at a codebook.</param>
    /// <param name="valuesLeft">A few bytes can claim gigabytes of tables, so all the books share an allowance.</param>
    public Codebook(PacketBits bits, ref long valuesLeft)
    {
        const int ValuesForCode = 3;
        Require(bits.Read(24) == Mark);
        Dimensions = bits.Read(16);
        int count = bits.Read(24);
        valuesLeft -= (long)count * (Dimensions + ValuesForCode);
        Require(valuesLeft >= 0 && Dimensions > 0 && count > 0);
        _lengths = bits.ReadFlag() ? ReadOrderedLengths(bits, count) : ReadLengths(bits, count);
        _entries = [.. Enumerable.Range(0, count).Where(entry => _lengths[entry] > 0)];
        _codes = AssignCodes();
        Array.Sort(_codes, _entries);
        _vectors = ReadVectors(bits, count);
    }

    public int Dimensions { get; }

    public bool HasVectors => _vectors.Length > 0;

    /// <summary>The next entry, or -1 at the packet's end.</summary>
    public int ReadEntry(PacketBits bits)
    {
        if (_codes.Length == 0)
            return -1;
        int found = _codes.AsSpan().BinarySearch(Reversed(bits.Peek()));
        int entry = _entries[found >= 0 ? found : ~found - 1];
        bits.Skip(_lengths[entry]);
        return bits.HasEnded ? -1 : entry;
    }

    /// <summary>The next entry's vector, or none at the packet's end.</summary>
    public ReadOnlySpan<float> ReadVector(PacketBits bits) =>
        ReadEntry(bits) is >= 0 and int entry ? _vectors.AsSpan(entry * Dimensions, Dimensions) : [];

    private static uint Reversed(uint bits)
    {
        bits = (bits & 0x55555555) << 1 | bits >> 1 & 0x55555555;
        bits = (bits & 0x33333333) << 2 | bits >> 2 & 0x33333333;
        bits = (bits & 0x0F0F0F0F) << 4 | bits >> 4 & 0x0F0F0F0F;
        return BinaryPrimitives.ReverseEndianness(bits);
    }

    private static byte[] ReadLengths(PacketBits bits, int count)
    {
        bool isSparse = bits.ReadFlag();
        byte[] lengths = new byte[count];
        for (int entry = 0; entry < count; entry++)
            lengths[entry] = (byte)(isSparse && !bits.ReadFlag() ? 0 : bits.Read(5) + 1);
        return lengths;
    }

    private static byte[] ReadOrderedLengths(PacketBits bits, int count)
    {
        byte[] lengths = new byte[count];
        for (int done = 0, length = bits.Read(5) + 1; done < count; length++)
        {
            int run = bits.Read(Width(count - done));
            Require(length <= LongestCode && run <= count - done);
            lengths.AsSpan(done, run).Fill((byte)length);
            done += run;
        }
        return lengths;
    }

    private static float ReadFloat(PacketBits bits)
    {
        int mantissa = bits.Read(21), exponent = bits.Read(10);
        return MathF.ScaleB(bits.ReadFlag() ? -mantissa : mantissa, exponent - 788);
    }

    /// <summary>Each entry in turn takes the lowest free code of its length.</summary>
    private uint[] AssignCodes()
    {
        // At most one branch is free at each depth of the tree, and a deeper one is a lower one.
        uint?[] free = [0, .. new uint?[LongestCode]];
        uint[] codes = new uint[_entries.Length];
        for (int i = 0; i < codes.Length; i++)
        {
            int length = _lengths[_entries[i]], depth = Array.FindLastIndex(free, length, code => code is not null);
            Require(depth >= 0);
            codes[i] = free[depth].GetValueOrDefault();
            free[depth] = null;
            while (++depth <= length)
                free[depth] = codes[i] + (1u << LongestCode - depth);
        }
        return codes;
    }

    private float[] ReadVectors(PacketBits bits, int count)
    {
        int kind = bits.Read(4);
        if (kind == 0)
            return [];
        Require(kind is Lattice or Listed);
        float least = ReadFloat(bits), step = ReadFloat(bits);
        int valueBits = bits.Read(4) + 1;
        bool accumulates = bits.ReadFlag();
        ushort[] steps = new ushort[kind == Listed ? count * Dimensions : LatticeSide(count)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = (ushort)bits.Read(valueBits);

        float[] vectors = new float[count * Dimensions];
        for (int entry = 0, at = 0; entry < count; entry++)
        {
            // A lattice's entry is a number whose digits choose the values.
            for (int axis = 0, digits = entry; axis < Dimensions; axis++, at++, digits /= steps.Length)
            {
                float before = accumulates && axis > 0 ? vectors[at - 1] : 0;
                vectors[at] = steps[kind == Listed ? at : digits % steps.Length] * step + least + before;
            }
        }
        return vectors;
    }

    private int LatticeSide(int count)
    {
        int side = 1;
        while (Math.Pow(side + 1, Dimensions) <= count)
            side++;
        return side;
    }
}

using System.Numerics;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>Reads a packet from each byte's lowest bit up. Past its end it reads zeros.</summary>
internal sealed class PacketBits(byte[] bytes)
{
    private long _position;

    /// <summary>Whether more was read than there is. An audio packet may rightly end early.</summary>
    public bool HasEnded => _position > 8L * bytes.Length;

    /// <summary>The bits that a number needs: the specification's ilog.</summary>
    public static int Width(int number) => 32 - BitOperations.LeadingZeroCount((uint)number);

    /// <summary>Refuses a header that breaks a rule.</summary>
    public static void Require(bool isSound)
    {
        if (!isSound)
            throw new NotSupportedException("it is Vorbis with headers that are not understood");
    }

    /// <summary>The next 32 bits, which stay unread.</summary>
    public uint Peek()
    {
        ulong window = 0;
        for (long first = _position / 8, at = Math.Min(first + 4, bytes.Length - 1); at >= first; at--)
            window = window << 8 | bytes[at];
        return (uint)(window >> (int)(_position % 8));
    }

    public void Skip(int count) => _position += count;

    public int Read(int count)
    {
        int value = (int)(Peek() & (1UL << count) - 1);
        Skip(count);
        return value;
    }

    public bool ReadFlag() => Read(1) == 1;

    /// <summary>Reads an index into a header's list.</summary>
    public T ReadOneOf<T>(T[] items, int bits = 8)
    {
        int index = Read(bits);
        Require(index < items.Length);
        return items[index];
    }

    /// <summary>Reads a count less one, and then so many items of a header.</summary>
    public T[] ReadList<T>(int countBits, Func<T> readItem)
    {
        T[] items = [.. Enumerable.Range(0, Read(countBits) + 1).Select(_ => readItem())];
        Require(!HasEnded);
        return items;
    }
}

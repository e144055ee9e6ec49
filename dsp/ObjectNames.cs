using System.IO.Hashing;
using System.Text;
using Ussr.Dsp.Notes;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp;

/// <summary>The objects' names, in storage that never grows, so that the audio thread can change them.</summary>
public sealed class ObjectNames
{
    private const int SlotBytes = 1 + MaxNameBytes;

    // Each slot is a length, then the name, then zeros.
    private readonly byte[] _slots = new byte[MaxObjects * SlotBytes];

    /// <summary>Changes whenever a name does.</summary>
    public int Revision { get; private set; }

    /// <summary>A byte that nearly always differs between two sets of names.</summary>
    internal int Tag => (int)(Crc32.HashToUInt32(_slots) & 0xFF);

    /// <summary>A name as text that is safe to show, or the object's number when it has none. Allocates.</summary>
    public static string Display(int index, ReadOnlySpan<byte> utf8) =>
        PlainText.Of(utf8) is { Length: > 0 } name ? name : index == RestIndex ? "Rest" : $"Object {index + 1}";

    /// <inheritdoc cref="Display(int, ReadOnlySpan{byte})"/>
    public string Display(int index) => Display(index, Utf8(index));

    /// <summary>
    /// A name's bytes; empty when it has none. In a decoder they come from the file, and may be anything.
    /// </summary>
    public ReadOnlySpan<byte> Utf8(int index) => _slots.AsSpan(index * SlotBytes + 1, _slots[index * SlotBytes]);

    /// <summary>Names an object. A name over <see cref="MaxNameBytes"/> is cut between two characters.</summary>
    public void Set(int index, ReadOnlySpan<byte> utf8)
    {
        int length = Math.Min(utf8.Length, MaxNameBytes);
        while (length > 0 && length < utf8.Length && (utf8[length] & 0xC0) == 0x80)
            length--;
        if (utf8[..length].SequenceEqual(Utf8(index)))
            return;
        Span<byte> slot = _slots.AsSpan(index * SlotBytes, SlotBytes);
        utf8[..length].CopyTo(slot[1..]);
        slot[(1 + length)..].Clear();
        slot[0] = (byte)length;
        Revision++;
    }

    /// <summary>Names an object. Allocates.</summary>
    public void Set(int index, string name) => Set(index, Encoding.UTF8.GetBytes(name));

    internal void Clear()
    {
        for (int index = 0; index < MaxObjects; index++)
            Set(index, []);
    }
}

using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ussr.Dsp.Format1;

/// <summary>
/// The share of the range coder's slots that each class of <see cref="Magnitudes"/> has. A reader cannot start on a
/// value before it has the last one, so its speed is the length of that chain. Hence all that follows from a class is
/// one load away, and the whole is a power of two in size.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = 256)]
internal readonly struct Distribution
{
    /// <summary>Half of an entry's size.</summary>
    private const int BytesPerBit = 4;

    private readonly Vector256<short> _lastSlots;
    private readonly Entries _entries;

    public Distribution(ReadOnlySpan<short> lastSlots)
    {
        _lastSlots = Vector256.Create(lastSlots);
        for (int index = 0, start = 0; index < Magnitudes.Classes; start = lastSlots[index++] + 1)
        {
            _entries[index] = new MagnitudeClass(
                (ushort)start, (ushort)(lastSlots[index] + 1 - start), Magnitudes.Smallest[index],
                Magnitudes.PlainBits[index]);
        }
    }

    public ref readonly MagnitudeClass this[int index]
    {
        [UnscopedRef]
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _entries[index];
    }

    /// <summary>The class whose interval holds a slot.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly MagnitudeClass At(short slot)
    {
        // Each class below sets two bits. No slot lies past the last class's, so at most 15 are below.
        uint below = Vector256.LessThan(_lastSlots, Vector256.Create(slot)).AsByte().ExtractMostSignificantBits();
        nuint bits = (uint)BitOperations.PopCount(below);
        return ref Unsafe.AddByteOffset(ref Unsafe.AsRef(in _entries[0]), bits * BytesPerBit);
    }

    [InlineArray(Magnitudes.Classes)]
    private struct Entries
    {
        private MagnitudeClass _first;
    }
}

/// <summary>One class in one distribution: its slots, and what <see cref="Magnitudes"/> says of it.</summary>
[StructLayout(LayoutKind.Sequential, Size = 8)]
internal readonly record struct MagnitudeClass(ushort Start, ushort Size, byte Smallest, byte PlainBits);

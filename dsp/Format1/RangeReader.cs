using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Ussr.Dsp.Format1;

/// <summary>
/// Reads what <see cref="RangeWriter"/> wrote. Any bytes at all give values within the syntax's bounds.
/// </summary>
internal struct RangeReader : ISymbolCoder
{
    private readonly byte[] _front, _back;
    private readonly Distribution[] _distributions = Magnitudes.All;
    private readonly int _length;
    private ulong _offset, _range = ulong.MaxValue;
    private int _frontBytes = sizeof(ulong), _backBits;

    public RangeReader(ReadOnlySpan<byte> message, CoderStorage storage)
    {
        _front = storage.Front;
        _back = storage.Back;
        _length = message.Length;
        message.CopyTo(_front);
        message.CopyTo(_back);
        _back.AsSpan(0, _length).Reverse();
        _front.AsSpan(_length, sizeof(ulong)).Clear();
        _back.AsSpan(_length, sizeof(ulong)).Clear();
        _offset = BinaryPrimitives.ReadUInt64BigEndian(_front);
    }

    /// <summary>Whether more was read than any writer can have put into a message of this length.</summary>
    public readonly bool Overran => _frontBytes - sizeof(ulong) + (_backBits + 7) / 8 > _length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bits(int count, int value)
    {
        uint word = BinaryPrimitives.ReadUInt32LittleEndian(_back.AsSpan(Math.Min(_backBits >> 3, _length), 4));
        word >>= _backBits & 7;
        _backBits += count;
        return (int)word & ~(-1 << count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Signed(float spread, int value)
    {
        ulong unit = _range >> Magnitudes.ProbabilityBits;
        ref readonly MagnitudeClass its = ref _distributions[Magnitudes.TableFor(spread)].At((short)(_offset / unit));
        _offset -= unit * its.Start;
        _range = unit * its.Size;
        if (_range >> 32 == 0)
        {
            uint next = BinaryPrimitives.ReadUInt32BigEndian(_front.AsSpan(Math.Min(_frontBytes, _length)));
            _offset = _offset << 32 | next;
            _frontBytes += 4;
            _range <<= 32;
        }
        int plain = Bits(its.PlainBits, 0), sign = -(plain & 1);
        return ((its.Smallest + (plain >> 1)) ^ sign) - sign;
    }
}

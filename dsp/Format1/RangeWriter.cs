using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Ussr.Dsp.Format1;

/// <summary>
/// Writes range-coded classes from the front of a message and plain bits from its back. Once its storage is full it
/// goes on counting, so that <see cref="Bytes"/> tells rate control by how much a trial missed.
/// </summary>
internal struct RangeWriter(CoderStorage storage) : ISymbolCoder
{
    private readonly byte[] _front = storage.Front, _back = storage.Back;
    private readonly Distribution[] _distributions = Magnitudes.All;
    private ulong _low, _range = ulong.MaxValue, _pendingBits;
    private int _frontBytes, _backBytes, _pendingCount;

    /// <summary>The length that <see cref="Finish"/> would give.</summary>
    public readonly int Bytes => _frontBytes + ClosingBytes + _backBytes + (_pendingCount + 7) / 8;

    /// <summary>The fewest bytes that pin a value inside the interval, whatever bytes come after them.</summary>
    private readonly int ClosingBytes => (int)(ulong.LeadingZeroCount(_range) + 9) / 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bits(int count, int value)
    {
        _pendingBits |= (ulong)(uint)value << _pendingCount;
        _pendingCount += count;
        if (_pendingCount >= 32)
        {
            if (_backBytes < CoderStorage.MaxBytes)
                BinaryPrimitives.WriteUInt32LittleEndian(_back.AsSpan(_backBytes), (uint)_pendingBits);
            _backBytes += 4;
            _pendingBits >>= 32;
            _pendingCount -= 32;
        }
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Signed(float spread, int value)
    {
        int sign = value >> 31, magnitude = (value ^ sign) - sign;
        int table = Magnitudes.TableFor(spread);
        ref readonly MagnitudeClass its = ref _distributions[table][Magnitudes.ClassOf(magnitude)];
        ulong unit = _range >> Magnitudes.ProbabilityBits;
        Raise(unit * its.Start);
        _range = unit * its.Size;
        if (_range >> 32 == 0)
        {
            if (_frontBytes < CoderStorage.MaxBytes)
                BinaryPrimitives.WriteUInt32BigEndian(_front.AsSpan(_frontBytes), (uint)(_low >> 32));
            _frontBytes += 4;
            _low <<= 32;
            _range <<= 32;
        }
        Bits(its.PlainBits, (magnitude - its.Smallest) * 2 - sign);
        return value;
    }

    /// <summary>Joins the two ends into <paramref name="message"/>, which must hold <see cref="Bytes"/>.</summary>
    public int Finish(Span<byte> message)
    {
        int length = Bytes, frontLength = _frontBytes + ClosingBytes;
        Raise(ulong.MaxValue >> (8 * ClosingBytes));
        BinaryPrimitives.WriteUInt64BigEndian(_front.AsSpan(_frontBytes), _low);
        BinaryPrimitives.WriteUInt64LittleEndian(_back.AsSpan(_backBytes), _pendingBits);
        _front.AsSpan(0, frontLength).CopyTo(message);
        _back.AsSpan(0, length - frontLength).CopyTo(message[frontLength..]);
        message[frontLength..length].Reverse();
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(ulong amount)
    {
        _low += amount;
        if (_low < amount)
            Carry(_front.AsSpan(0, Math.Min(_frontBytes, CoderStorage.MaxBytes)));
    }

    private static void Carry(Span<byte> written)
    {
        int last = written.Length - 1;
        while (last >= 0 && ++written[last] == 0)
            last--;
    }
}

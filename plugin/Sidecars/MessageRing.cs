using System.Runtime.InteropServices;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sidecars;

/// <summary>What the audio thread says of a sidecar. A pass is a start, records, and one of the endings.</summary>
internal enum MessageKind { Start, Record, Silence, Finish, FinishFlawed, FinishEarly, Discard, Overflow, Abort }

/// <summary>Messages from one thread to another, in a ring of native memory. Neither thread waits.</summary>
internal sealed class MessageRing : IDisposable
{
    /// <summary>The room that a message takes besides its body.</summary>
    public const int HeadBytes = 8;

    private readonly NativeBytes _memory;
    private readonly int _capacity;
    private long _written;
    private long _read;

    public MessageRing(int capacityBytes)
    {
        _capacity = capacityBytes;
        _memory = new NativeBytes(capacityBytes);

        // Touched now, so that the system does not first map each page under the audio thread.
        _memory.GetSpan().Clear();
    }

    /// <summary>Adds a message unless that would leave less than some bytes free.</summary>
    public bool TryWrite(MessageKind kind, ReadOnlySpan<byte> body, int keepFreeBytes)
    {
        long end = _written + HeadBytes + body.Length;
        if (end + keepFreeBytes - Volatile.Read(ref _read) > _capacity) return false;
        Ring.Write(_memory.GetSpan(), _written, MemoryMarshal.AsBytes<int>([(int)kind, body.Length]));
        Ring.Write(_memory.GetSpan(), _written + HeadBytes, body);
        Volatile.Write(ref _written, end);
        return true;
    }

    public bool TryRead(Span<byte> body, out MessageKind kind, out int length)
    {
        (kind, length) = (default, 0);
        if (_read == Volatile.Read(ref _written)) return false;
        Span<int> head = stackalloc int[2];
        Ring.Read(_memory.GetSpan(), _read, MemoryMarshal.AsBytes(head));
        (kind, length) = ((MessageKind)head[0], head[1]);
        Ring.Read(_memory.GetSpan(), _read + HeadBytes, body[..length]);
        Volatile.Write(ref _read, _read + HeadBytes + length);
        return true;
    }

    public void Dispose() => _memory.Free();
}

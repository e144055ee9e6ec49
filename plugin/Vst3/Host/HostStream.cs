namespace Ussr.Plugin.Vst3;

/// <summary>IBStream, read or written from wherever the host left it. Valid only during the host's call.</summary>
internal sealed unsafe class HostStream(HostObject stream)
{
    private const int ReadSlot = 3, WriteSlot = 4;

    /// <summary>The next byte, or -1 at the end.</summary>
    public int ReadByte()
    {
        byte value = 0;
        return Transfer(ReadSlot, &value, 1) == 1 ? value : -1;
    }

    /// <summary>Throws unless the host takes it all.</summary>
    public bool Write(ReadOnlySpan<byte> buffer)
    {
        for (int written; !buffer.IsEmpty; buffer = buffer[written..])
        {
            fixed (byte* bytes = buffer) written = Transfer(WriteSlot, bytes, buffer.Length);
            if (written == 0) throw new IOException("The host did not take all of the state.");
        }
        return true;
    }

    private int Transfer(int slot, byte* bytes, int count)
    {
        int moved = 0;
        var transfer = (delegate* unmanaged<nint, byte*, int, int*, int>)stream[slot];
        return transfer(stream.Pointer, bytes, count, &moved) == Result.Ok ? Math.Clamp(moved, 0, count) : 0;
    }
}

namespace Ussr.Files.Digests;

/// <summary>A check sum that works through blocks of 64 bytes. The runtime's own need OpenSSL on Linux.</summary>
/// <param name="state">Its words before the first block.</param>
/// <param name="isBigEndian">The order of the bytes in the length that ends the last block, and in the sum.</param>
public abstract class Digest(uint[] state, bool isBigEndian)
{
    private const int BlockBytes = 64;

    private readonly byte[] _block = new byte[BlockBytes];
    private long _length;

    /// <summary>Takes the next bytes.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int held = (int)(_length % BlockBytes), count = Math.Min(bytes.Length, BlockBytes - held);
            bytes[..count].CopyTo(_block.AsSpan(held));
            bytes = bytes[count..];
            _length += count;
            if (held + count == BlockBytes)
                Compress(_block, state);
        }
    }

    /// <summary>Gives the sum, once.</summary>
    public byte[] Finish()
    {
        byte[] padding = new byte[BlockBytes - (_length + 8) % BlockBytes];
        padding[0] = 0x80;
        Append([.. padding, .. InOrder(BitConverter.GetBytes(8 * _length))]);
        return [.. state.SelectMany(word => InOrder(BitConverter.GetBytes(word)))];
    }

    private protected abstract void Compress(byte[] block, uint[] state);

    private IEnumerable<byte> InOrder(IEnumerable<byte> littleEndian) =>
        isBigEndian ? littleEndian.Reverse() : littleEndian;
}

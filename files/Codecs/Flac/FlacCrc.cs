namespace Ussr.Files.Codecs.Flac;

/// <summary>The check sums of a FLAC frame (RFC 9639, sections 9.1.8 and 9.3).</summary>
internal static class FlacCrc
{
    // Row n holds the effect of a byte that n more bytes follow, so that eight can be taken at once.
    private static readonly ushort[] Table = BuildTable();

    public static byte OfHeader(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc << 1) ^ (crc >> 7) * 0x107;
        }
        return (byte)crc;
    }

    public static ushort OfFrame(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<ushort> table = Table.AsSpan(0, 8 * 256);
        int crc = 0;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            crc = table[5 * 256 + bytes[2]] ^ table[4 * 256 + bytes[3]] ^ table[3 * 256 + bytes[4]] ^
                table[2 * 256 + bytes[5]] ^ table[256 + bytes[6]] ^ table[bytes[7]] ^
                table[7 * 256 + (byte)(bytes[0] ^ crc >> 8)] ^ table[6 * 256 + (byte)(bytes[1] ^ crc)];
        }
        foreach (byte value in bytes)
            crc = (ushort)(crc << 8) ^ table[value ^ crc >> 8];
        return (ushort)crc;
    }

    private static ushort[] BuildTable()
    {
        ushort[] table = new ushort[8 * 256];
        for (int i = 0; i < table.Length; i++)
        {
            int crc = i < 256 ? i << 8 : table[i - 256];
            for (int bit = 0; bit < 8; bit++)
                crc = (crc << 1) ^ (crc >> 15) * 0x18005;
            table[i] = (ushort)crc;
        }
        return table;
    }
}

using System.Text;

namespace Ussr.Files.Containers;

/// <summary>Reads and writes the fields that file headers are made of.</summary>
internal static class StreamFields
{
    public static string ReadId(this Stream stream) => Encoding.Latin1.GetString(stream.ReadBytes(4));

    public static void WriteId(this Stream stream, string id) => stream.Write(Encoding.Latin1.GetBytes(id));

    public static ulong ReadUnsigned(this Stream stream, int bytes, bool bigEndian)
    {
        Span<byte> field = stackalloc byte[bytes];
        stream.ReadExactly(field);
        ulong value = 0;
        for (int i = 0; i < bytes; i++)
            value = value << 8 | field[bigEndian ? i : bytes - 1 - i];
        return value;
    }

    public static void WriteUnsigned(this Stream stream, long value, int bytes, bool bigEndian = false)
    {
        for (int i = 0; i < bytes; i++)
            stream.WriteByte((byte)(value >> 8 * (bigEndian ? bytes - 1 - i : i)));
    }

    /// <summary>Allocates only for bytes that are really there, whatever a header claimed.</summary>
    public static byte[] ReadBytes(this Stream stream, long count)
    {
        if (stream.CanSeek && count > stream.Length - stream.Position)
            throw new EndOfStreamException();
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }
}

using System.Text;
using Ussr.Files.Containers;

namespace Ussr.Files.Tags;

/// <summary>A picture in a file's tags.</summary>
/// <param name="Kind">What it shows, numbered alike in ID3 and FLAC.</param>
/// <param name="MediaType">Such as "image/jpeg".</param>
/// <param name="Description">Usually empty.</param>
/// <param name="Image">The picture's own file.</param>
internal sealed record Cover(int Kind, string MediaType, string Description, byte[] Image)
{
    public const int Front = 3;
    private const int SizesBytes = 16;

    /// <summary>FLAC's width, height, depth and colours, which are zero when they are not known.</summary>
    private byte[] Sizes { get; init; } = new byte[SizesBytes];

    /// <summary>For formats that do not state the type.</summary>
    public static string TypeOf(ReadOnlySpan<byte> image) => image switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "image/png",
        [0xFF, 0xD8, ..] => "image/jpeg",
        [(byte)'G', (byte)'I', (byte)'F', ..] => "image/gif",
        [(byte)'B', (byte)'M', ..] => "image/bmp",
        _ => "image/",
    };

    /// <summary>Reads FLAC's picture block (RFC 9639, section 8.8), which Ogg uses too. Null if damaged.</summary>
    public static Cover? FromBlock(byte[] block)
    {
        using var stream = new MemoryStream(block);
        long Number() => (long)stream.ReadUnsigned(4, bigEndian: true);
        try
        {
            int kind = (int)Number();
            string type = Encoding.Latin1.GetString(stream.ReadBytes(Number()));
            string description = Encoding.UTF8.GetString(stream.ReadBytes(Number()));
            byte[] sizes = stream.ReadBytes(SizesBytes);
            return new Cover(kind, type, description, stream.ReadBytes(Number())) { Sizes = sizes };
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    public byte[] ToBlock()
    {
        using var stream = new MemoryStream();
        void WriteCounted(byte[] bytes)
        {
            stream.WriteUnsigned(bytes.Length, 4, bigEndian: true);
            stream.Write(bytes);
        }

        stream.WriteUnsigned(Kind, 4, bigEndian: true);
        WriteCounted(Encoding.Latin1.GetBytes(MediaType));
        WriteCounted(Encoding.UTF8.GetBytes(Description));
        stream.Write(Sizes);
        WriteCounted(Image);
        return stream.ToArray();
    }
}

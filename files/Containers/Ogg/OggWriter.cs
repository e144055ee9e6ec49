using System.Buffers.Binary;

namespace Ussr.Files.Containers.Ogg;

/// <summary>Writes the pages of an Ogg stream, and numbers them in order.</summary>
internal sealed class OggWriter(Stream output, uint serial, uint firstNumber)
{
    private const int FullPiece = 255, MostPieces = 255, ContinuedFlag = 1;

    private uint _number = firstNumber;

    /// <summary>Writes a packet without audio on pages of its own.</summary>
    public void WriteHeader(ReadOnlySpan<byte> packet)
    {
        const long NoPacketEnds = -1;
        for (int start = 0; start <= packet.Length; start += MostPieces * FullPiece)
        {
            ReadOnlySpan<byte> body = packet.Slice(start, Math.Min(packet.Length - start, MostPieces * FullPiece));
            byte[] pieces = new byte[Math.Min(body.Length / FullPiece + 1, MostPieces)];
            for (int i = 0; i < pieces.Length; i++)
                pieces[i] = (byte)Math.Min(body.Length - i * FullPiece, FullPiece);

            using var page = new MemoryStream();
            page.Write([.. "OggS\0"u8, (byte)(start > 0 ? ContinuedFlag : 0)]);
            page.WriteUnsigned(pieces[^1] == FullPiece ? NoPacketEnds : 0, 8);
            page.WriteUnsigned(serial, 4);
            page.Write([.. new byte[8], (byte)pieces.Length, .. pieces, .. body]);
            Write(page.ToArray());
        }
    }

    /// <summary>Copies a page. One of another stream keeps its number.</summary>
    public void Copy(OggPage page)
    {
        if (page.Serial == serial)
            Write(page.Bytes.ToArray());
        else
            output.Write(page.Bytes);
    }

    private void Write(Span<byte> page)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(page[OggPage.NumberStart..], _number++);
        BinaryPrimitives.WriteUInt32LittleEndian(page[OggPage.CheckSumStart..], OggPage.CheckSum(page));
        output.Write(page);
    }
}

using System.Buffers.Binary;
using System.IO.Hashing;

namespace Ussr.Dsp.Notes;

/// <summary>
/// The part of a song's notes that one frame carries in place of a name. It is small, so that no frame suffers for it.
/// </summary>
internal readonly ref struct NotesPiece(int tag, int index, int count, ReadOnlySpan<byte> data)
{
    /// <summary>The first name slot past the objects. Decoders that know nothing of notes skip it.</summary>
    public const int Slot = Format.MaxObjects;

    public const int HeadBytes = 4, DataBytes = 24, MostPieces = 128;

    /// <summary>The same in all pieces of one set of notes.</summary>
    public int Tag { get; } = tag;

    public int Index { get; } = index;

    public int Count { get; } = count;

    public ReadOnlySpan<byte> Data { get; } = data;

    public static int TagOf(ReadOnlySpan<byte> notes) => (ushort)Crc32.HashToUInt32(notes);

    public static int CountOf(ReadOnlySpan<byte> notes) => (notes.Length + DataBytes - 1) / DataBytes;

    public static NotesPiece Of(ReadOnlySpan<byte> notes, int index)
    {
        ReadOnlySpan<byte> rest = notes[(index * DataBytes)..];
        return new NotesPiece(TagOf(notes), index, CountOf(notes), rest[..Math.Min(rest.Length, DataBytes)]);
    }

    public static bool TryRead(ReadOnlySpan<byte> bytes, out NotesPiece piece)
    {
        piece = bytes.Length > HeadBytes
            ? new NotesPiece(BinaryPrimitives.ReadUInt16LittleEndian(bytes), bytes[2], bytes[3], bytes[HeadBytes..])
            : default;
        bool isLast = piece.Index == piece.Count - 1;
        return piece.Index < piece.Count && piece.Count <= MostPieces
            && (isLast ? piece.Data.Length <= DataBytes : piece.Data.Length == DataBytes);
    }

    public ReadOnlySpan<byte> Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, (ushort)Tag);
        (bytes[2], bytes[3]) = ((byte)Index, (byte)Count);
        Data.CopyTo(bytes[HeadBytes..]);
        return bytes[..(HeadBytes + Data.Length)];
    }
}

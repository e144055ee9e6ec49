using System.Numerics;
using Ussr.Files.Codecs.Mpeg;
using Ussr.Files.Containers.Ogg;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers;

/// <summary>
/// Tells from its container that a file has lost its end, which ffmpeg mostly passes over in silence. Nearly every
/// container is a row of parts that state their sizes, so the last part of a cut file runs past the end.
/// </summary>
internal static class Truncation
{
    /// <summary>
    /// Reads the header at a stream's position. Gives the bytes that follow it in its part, or null if it is no
    /// part of the audio or does not say.
    /// </summary>
    private delegate long? PartReader(Stream stream);

    public static bool IsCutShort(Stream stream)
    {
        long start = stream.Position = Id3Tag.Skip(stream, 0);
        if (stream.Length - start < 8)
            return start > 0;
        return (stream.ReadId(), stream.ReadId()) switch
        {
            ("OggS" or [>= (char)OggFile.PlainMogg and <= (char)OggFile.LastMogg, '\0', '\0', '\0'], _) =>
                LacksLastPage(stream),
            (_, "ftyp") => Overruns(stream, start, Mp4Box),
            ("RIFF", _) => Overruns(stream, start + 12, Chunk(bigEndian: false)),
            ("FORM", _) => Overruns(stream, start + 12, Chunk(bigEndian: true)),
            ("riff" or "0&\u00B2u", _) => Overruns(stream, start, GuidPart),
            ("caff", _) => Overruns(stream, start + 8, CafChunk),
            (".snd", _) => Overruns(stream, start, AuFile),
            ("wvpk", _) => Overruns(stream, start, WavPackBlock),
            ("\u001AE\u00DF\u00A3", _) => Overruns(stream, start, MatroskaElement),
            (['\u00FF', '\u00F0' or '\u00F1' or '\u00F8' or '\u00F9', _, _], _) => Overruns(stream, start, AdtsFrame),
            (['\u00FF', >= '\u00E0', _, _] or "\0\0\0\0", _) => MpegSource.IsCutShort(stream, start),
            _ => false,
        };
    }

    private static bool LacksLastPage(Stream stream)
    {
        var page = new OggPage(testsCheckSums: true);
        bool isOpen = false;
        for (stream.Position = Math.Max(0, stream.Length - 2 * OggPage.MaxBytes); page.ReadNext(stream);)
            isOpen = !page.IsLast;
        return isOpen;
    }

    private static bool Overruns(Stream stream, long start, PartReader next)
    {
        const int LongestHeaderBytes = 24;
        for (long length = stream.Length; length - start >= LongestHeaderBytes;)
        {
            stream.Position = start;
            // A writer that streamed leaves the greatest number in place of a size.
            if (next(stream) is not (>= 0 and < 1L << 48 and long size))
                return false;
            start = stream.Position + size;
            if (start > length)
                return true;
        }
        return false;
    }

    // The data's own box is left out: its loss is named when it is read, and costs no audio.
    private static long? Mp4Box(Stream stream)
    {
        const int HasLongSize = 1;
        (long size, string id) = (Number(stream, 4), stream.ReadId());
        long content = size == HasLongSize ? Number(stream, 8) - 16 : size - 8;
        return id is "moov" or "moof" or "mdat" || content <= stream.Length - stream.Position ? content : null;
    }

    private static PartReader Chunk(bool bigEndian) => stream =>
    {
        (string id, long size) = (stream.ReadId(), Number(stream, 4, bigEndian));
        long room = stream.Length - stream.Position;
        return size < room ? size + size % 2 : id is "data" or "SSND" && size != uint.MaxValue ? size : null;
    };

    // Wave64 and Windows Media.
    private static long? GuidPart(Stream stream)
    {
        string id = stream.ReadId();
        stream.Position += 12;
        return id is "riff" or "0&\u00B2u" or "6&\u00B2u" ? Number(stream, 8, bigEndian: false) - 24 : null;
    }

    private static long? CafChunk(Stream stream) =>
        stream.ReadId().AsSpan().ContainsAnyExceptInRange(' ', '~') ? null : Number(stream, 8);

    private static long? AuFile(Stream stream) => (stream.ReadId(), Number(stream, 4), Number(stream, 4)) switch
    {
        (".snd", long offset, not uint.MaxValue and long size) => offset - 12 + size,
        _ => null,
    };

    private static long? WavPackBlock(Stream stream) =>
        stream.ReadId() == "wvpk" ? Number(stream, 4, bigEndian: false) : null;

    // The file's header or its segment. The zeros that lead a size count the bytes that follow its first.
    private static long? MatroskaElement(Stream stream)
    {
        if (Number(stream, 4) is not (0x1A45DFA3 or 0x18538067) || stream.ReadByte() is not (> 0 and int first))
            return null;
        int followers = 7 - BitOperations.Log2((uint)first);
        long unknown = (1L << 7 * (followers + 1)) - 1;
        long size = ((long)first << 8 * followers | Number(stream, followers)) & unknown;
        return size == unknown ? null : size;
    }

    private static long? AdtsFrame(Stream stream) =>
        Number(stream, 6) is var header && header >> 36 == 0xFFF ? (header >> 5 & 0x1FFF) - 6 : null;

    private static long Number(Stream stream, int bytes, bool bigEndian = true) =>
        (long)stream.ReadUnsigned(bytes, bigEndian);
}

using Ussr.Files.Codecs;
using Ussr.Files.Codecs.Vorbis;

namespace Ussr.Files.Containers.Ogg;

/// <summary>Opens Ogg files, and the .mogg files that rhythm games keep their stems in.</summary>
internal static class OggFile
{
    /// <summary>A .mogg starts with its version and the place of its Ogg file. Later versions are encrypted.</summary>
    public const int PlainMogg = 10, LastMogg = 17;

    /// <summary>Opens the Ogg file at the stream's position.</summary>
    public static ISampleSource Open(Stream stream, bool testsCheckSums = true)
    {
        var packets = new OggPackets(stream, testsCheckSums);
        ReadOnlySpan<byte> first = packets.Peek()?.Bytes;
        return first.StartsWith("\u0001vorbis"u8) ? new VorbisSource(stream, packets)
            : first.StartsWith("OpusHead"u8) ? new OpusSource(stream, packets)
            : throw new NotSupportedException("it is Ogg, but neither Vorbis nor Opus");
    }

    public static ISampleSource OpenMogg(Stream stream)
    {
        stream.Position = 0;
        long version = (long)stream.ReadUnsigned(4, bigEndian: false);
        long start = (long)stream.ReadUnsigned(4, bigEndian: false);
        if (start >= stream.Length)
            throw new NotSupportedException(UnknownFormat.Reason);
        if (version != PlainMogg)
            throw new InvalidDataException("it is an encrypted .mogg, and only plain ones are read");
        stream.Position = start;
        return Open(stream);
    }
}

using System.Buffers.Binary;

namespace Ussr.Files.Codecs.Mpeg;

/// <summary>The frame that an encoder puts first in place of audio, to say which samples are its own padding.</summary>
/// <param name="LeadIn">The decoded samples before the audio.</param>
/// <param name="PaddingStart">Where the audio ends among the decoded samples.</param>
/// <param name="PaddingEnd">Where the stream should end. Anything later was joined on, and is audio again.</param>
internal sealed record InfoFrame(int LeadIn = 0, long PaddingStart = 0, long PaddingEnd = 0)
{
    /// <summary>What every decoder's filter bank adds to the delay that the encoder states.</summary>
    private const int DecoderDelay = 529;

    private const int VbriStart = 36, DelaysInLameTag = 21;

    /// <summary>Null if the frame is audio.</summary>
    public static InfoFrame? Read(MpegHeader header, ReadOnlySpan<byte> frame)
    {
        if (header.Layer != 3)
            return null;
        ReadOnlySpan<byte> xing = frame[(MpegHeader.Bytes + header.SideInfoBytes)..];
        if (!xing.StartsWith("Xing"u8) && !xing.StartsWith("Info"u8))
            return frame[VbriStart..].StartsWith("VBRI"u8) ? new InfoFrame() : null;

        // Flags say which are present of a count of frames, a count of bytes, a seek table and a quality.
        int flags = xing[7];
        long frames = (flags & 1) == 0 ? 0 : BinaryPrimitives.ReadUInt32BigEndian(xing[8..]);
        ReadOnlySpan<byte> lame =
            xing[(8 + 4 * (flags & 1) + 4 * (flags >> 1 & 1) + 100 * (flags >> 2 & 1) + 4 * (flags >> 3 & 1))..];
        if (!lame.StartsWith("LAME"u8) && !lame.StartsWith("Lavf"u8) && !lame.StartsWith("Lavc"u8))
            return new InfoFrame();
        int delays = (int)(BinaryPrimitives.ReadUInt32BigEndian(lame[DelaysInLameTag..]) >> 8);
        long end = frames * header.Samples;
        return new InfoFrame((delays >> 12) + DecoderDelay, end - (delays & 0xFFF) + DecoderDelay, end);
    }
}

using System.Reflection;
using NLayer;

namespace Ussr.Files.Codecs.Mpeg;

/// <summary>
/// NLayer 3.0.1 leaves the last band out of its table of which short window each line belongs to. So at a transient,
/// the treble of all three windows gets the gain of the first. The table is private, and is completed here.
/// </summary>
internal static class MendedDecoder
{
    private const BindingFlags Private = BindingFlags.NonPublic | BindingFlags.Instance;
    private const byte Windows = 3;

    public static MpegFrameDecoder For(MpegHeader header)
    {
        var decoder = new MpegFrameDecoder();
        if (header.Layer != 3)
            return decoder;

        // The table is made for the first frame's rate. A frame of zeros is silence.
        decoder.DecodeFrame(new FrameForDecoder { Header = header }, new float[2 * MpegHeader.MaxSamples], 0);
        decoder.Reset();
        object layer = typeof(MpegFrameDecoder).GetField("_layerIIIDecoder", Private)!.GetValue(decoder)!;
        byte[] windowOfLine = (byte[])Type.GetType("NLayer.Decoder.LayerIIIDecoder, NLayer")!
            .GetField("_cbwLookupS", Private)!.GetValue(layer)!;
        Span<byte> lastBand = windowOfLine.AsSpan(windowOfLine.LastIndexOf((byte)(Windows - 1)) + 1);
        for (int line = 0; line < lastBand.Length; line++)
            lastBand[line] = (byte)(Windows * line / lastBand.Length);
        return decoder;
    }
}

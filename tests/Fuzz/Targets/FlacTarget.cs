using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Codecs.Flac;
using Ussr.Files.Containers;

namespace Ussr.Fuzz.Targets;

/// <summary>Frames are taken on trust, so that mutations get past their check sums.</summary>
public sealed class FlacTarget : AudioTarget
{
    public override IEnumerable<byte[]> Seeds()
    {
        double[] tone = Tone(64, 0.05), other = Tone(64, 2.9), silence = new double[4100];
        var format = AudioFormat.Stereo(44_100, 16);
        byte[] plain = Written(stream => AudioWriter.Flac(stream, format), tone, other);
        yield return plain;
        yield return Written(stream => AudioWriter.Flac(stream, format with { Bits = 24 }, SomeTags()), tone, tone);
        yield return Written(stream => AudioWriter.Flac(stream, format), silence, silence);
        yield return [.. "ID3\u0004\0\0\0\0\0\0"u8, .. plain];
        // The writer uses no linear prediction, so the first subframe is relabelled as that, at three orders.
        int subframe = plain.AsSpan().IndexOf((ReadOnlySpan<byte>)[0xFF, 0xF8]) + 8;
        foreach (int order in (int[])[7, 12, 20])
            yield return [.. plain[..subframe], (byte)((31 + order) << 1), .. Enumerable.Repeat((byte)0x11, 600)];
    }

    private protected override ISampleSource Open(Stream stream) =>
        stream.ReadId() == "fLaC" ? new FlacSource(stream, testsCheckSums: false) : base.Open(Rewound(stream));

    private static Stream Rewound(Stream stream)
    {
        stream.Position = 0;
        return stream;
    }
}

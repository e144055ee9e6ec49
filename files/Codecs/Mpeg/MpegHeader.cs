using NLayer;

namespace Ussr.Files.Codecs.Mpeg;

/// <summary>The four bytes that start a frame of MPEG audio (ISO/IEC 11172-3, section 2.4.2.3).</summary>
internal readonly record struct MpegHeader(uint Bits)
{
    public const int Bytes = 4, MaxFrameBytes = 2881, MaxSamples = 1152;

    /// <summary>The sync word, version, layer and sample rate, which hold through a stream.</summary>
    private const uint StreamBits = 0xFFFE0C00;

    /// <summary>A free bit rate does not count: such a frame does not say how long it is.</summary>
    public bool IsValid => Bits >> 21 == 0x7FF && Field(19, 2) != 1 && Field(17, 2) != 0
        && BitRateIndex is > 0 and < 15 && SampleRateIndex < 3;

    public MpegVersion Version => Field(19, 2) switch
    {
        3 => MpegVersion.Version1,
        2 => MpegVersion.Version2,
        _ => MpegVersion.Version25,
    };

    public int Layer => 4 - Field(17, 2);

    public bool HasCrc => Field(16, 1) == 0;

    public int BitRateIndex => Field(12, 4);

    public int SampleRateIndex => Field(10, 2);

    public MpegChannelMode Mode => (MpegChannelMode)Field(6, 2);

    public int ModeExtension => Field(4, 2);

    public int Channels => Mode == MpegChannelMode.Mono ? 1 : 2;

    public int SampleRate => Rates[SampleRateIndex] / (IsVersion1 ? 1 : Version == MpegVersion.Version2 ? 2 : 4);

    public int BitRate => 1000 * KbpsOfIndex[BitRateIndex - 1];

    public int Samples => Layer == 1 ? 384 : Layer == 2 || IsVersion1 ? MaxSamples : 576;

    public int FrameBytes => Layer == 1
        ? 4 * (12 * BitRate / SampleRate + Field(9, 1))
        : Samples / 8 * BitRate / SampleRate + Field(9, 1);

    /// <summary>In layer III, what lies between the header and the samples' data.</summary>
    public int SideInfoBytes => IsVersion1 ? (Channels == 1 ? 17 : 32) : (Channels == 1 ? 9 : 17);

    private static ReadOnlySpan<int> Rates => [44_100, 48_000, 32_000];

    private bool IsVersion1 => Version == MpegVersion.Version1;

    private ReadOnlySpan<short> KbpsOfIndex => (IsVersion1, Layer) switch
    {
        (true, 1) => [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
        (true, 2) => [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
        (true, _) => [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
        (false, 1) => [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
        _ => [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
    };

    public bool Continues(MpegHeader first) => IsValid && ((Bits ^ first.Bits) & StreamBits) == 0;

    private int Field(int shift, int bits) => (int)(Bits >> shift) & (1 << bits) - 1;
}

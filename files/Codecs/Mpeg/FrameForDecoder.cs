using NLayer;

namespace Ussr.Files.Codecs.Mpeg;

/// <summary>A frame in the shape that NLayer's decoder takes.</summary>
internal sealed class FrameForDecoder : IMpegFrame
{
    private int _bitsRead;

    public byte[] Bytes { get; } = new byte[MpegHeader.MaxFrameBytes];

    public MpegHeader Header { get; set; }

    public int SampleRate => Header.SampleRate;

    public int SampleRateIndex => Header.SampleRateIndex;

    public int FrameLength => Header.FrameBytes;

    public int BitRate => Header.BitRate;

    public MpegVersion Version => Header.Version;

    public MpegLayer Layer => (MpegLayer)Header.Layer;

    public MpegChannelMode ChannelMode => Header.Mode;

    public int ChannelModeExtension => Header.ModeExtension;

    public int SampleCount => Header.Samples;

    public int BitRateIndex => Header.BitRateIndex;

    public bool IsCopyrighted => false;

    public bool HasCrc => Header.HasCrc;

    public bool IsCorrupted => false;

    public void Reset() => _bitsRead = 8 * MpegHeader.Bytes + (HasCrc ? 16 : 0);

    public int ReadBits(int bitCount)
    {
        int end = _bitsRead + bitCount;
        long bits = 0;
        for (int i = _bitsRead / 8; 8 * i < end; i++)
            bits = bits << 8 | Bytes[i];
        _bitsRead = end;
        return (int)(bits >> (-end & 7) & (1L << bitCount) - 1);
    }
}

using System.Numerics.Tensors;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Digests;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Flac;

/// <summary>Writes stereo FLAC (RFC 9639) at 16 or 24 bits.</summary>
internal sealed class FlacWriter : AudioWriter
{
    public const int FrameSamples = 4096;

    private readonly Stream _stream;
    private readonly AudioTags _tags;
    private readonly FlacSubframe _left, _right, _mid, _side;
    private readonly Md5 _signature = new();
    private readonly byte[] _bytes = new byte[8 * FrameSamples];
    private int _held;
    private long _frames;

    public FlacWriter(Stream stream, AudioFormat format, AudioTags tags)
        : base(format)
    {
        if (format is not { Channels: 2, Bits: 16 or 24 })
            throw new ArgumentException("FLAC is written in stereo at 16 or 24 bits.", nameof(format));
        (_stream, _tags) = (stream, tags);
        (_left, _right, _mid, _side) = (new(format.Bits), new(format.Bits), new(format.Bits), new(format.Bits + 1));
        WriteHeader(signature: new byte[16]);
    }

    public override void Finish()
    {
        if (_held > 0)
            WriteFrame();
        _stream.Position = 0;
        WriteHeader(_signature.Finish());
        _stream.Flush();
    }

    private protected override void Append(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        while (Math.Min(left.Length, FrameSamples - _held) is > 0 and int count)
        {
            PcmEncoder.Encode(Format, left[..count], right[..count], _bytes);
            Span<byte> interleaved = _bytes.AsSpan(0, count * Format.Bits / 4);
            _signature.Append(interleaved);
            Unpack(count);
            left = left[count..];
            right = right[count..];
            if ((_held += count) == FrameSamples)
                WriteFrame();
        }
    }

    // The signature is of the bytes that a WAV file would hold, so the samples are taken from those very bytes.
    private void Unpack(int count)
    {
        int sampleBytes = Format.Bits / 8, spareBits = 32 - Format.Bits;
        Span<int> left = _left.Samples.Slice(_held, count), right = _right.Samples.Slice(_held, count);
        for (int i = 0; i < count; i++)
        {
            left[i] = BitConverter.ToInt32(_bytes, 2 * i * sampleBytes) << spareBits >> spareBits;
            right[i] = BitConverter.ToInt32(_bytes, (2 * i + 1) * sampleBytes) << spareBits >> spareBits;
        }
    }

    private void WriteFrame()
    {
        (FlacChannels channels, FlacSubframe first, FlacSubframe second) = ChooseChannels();
        var writer = new FlacBitWriter(_bytes);
        writer.Write(FlacFrameReader.SyncCode << 1, 16);
        writer.Write(_held == FrameSamples ? 12 : 7, 4);
        writer.Write(Math.Max(0, FlacFrameReader.SampleRateOfCode.IndexOf(Format.SampleRate)), 4);
        writer.Write((int)channels, 4);
        writer.Write(FlacFrameReader.BitsOfCode.IndexOf(Format.Bits) << 1, 4);
        WriteNumber(ref writer, _frames++);
        if (_held < FrameSamples)
            writer.Write(_held - 1, 16);
        writer.Write(FlacCrc.OfHeader(writer.Written), 8);
        first.Write(ref writer);
        second.Write(ref writer);
        writer.AlignToByte();
        writer.Write(FlacCrc.OfFrame(writer.Written), 16);
        _stream.Write(writer.Written);
        _held = 0;
    }

    private (FlacChannels, FlacSubframe First, FlacSubframe Second) ChooseChannels()
    {
        TensorPrimitives.Subtract<int>(_left.Samples, _right.Samples, _side.Samples);
        TensorPrimitives.Add<int>(_left.Samples, _right.Samples, _mid.Samples);
        TensorPrimitives.ShiftRightArithmetic<int>(_mid.Samples, 1, _mid.Samples);
        foreach (FlacSubframe subframe in (ReadOnlySpan<FlacSubframe>)[_left, _right, _mid, _side])
            subframe.Plan(_held);
        (FlacChannels, FlacSubframe First, FlacSubframe Second)[] choices =
        [
            (FlacChannels.LeftRight, _left, _right),
            (FlacChannels.LeftSide, _left, _side),
            (FlacChannels.SideRight, _side, _right),
            (FlacChannels.MidSide, _mid, _side),
        ];
        return choices.MinBy(choice => choice.First.CostBits + choice.Second.CostBits);
    }

    // Coded as in UTF-8, with up to 36 bits.
    private static void WriteNumber(ref FlacBitWriter writer, long number)
    {
        int followers = number < 0x80 ? 0 : ((int)long.Log2(number) - 1) / 5;
        writer.Write(followers == 0 ? number : 0xFF80L >> followers | number >> 6 * followers, 8);
        while (followers-- > 0)
            writer.Write(0x80 | number >> 6 * followers & 0x3F, 8);
    }

    private void WriteHeader(byte[] signature)
    {
        var info = new FlacBitWriter(_bytes);
        info.Write(FrameSamples, 16);
        info.Write(FrameSamples, 16);
        info.Write(0, 48); // The smallest and largest frames, in bytes: not stated.
        info.Write(Format.SampleRate, 20);
        info.Write(Format.Channels - 1, 3);
        info.Write(Format.Bits - 1, 5);
        info.Write(Length, 36);
        _stream.WriteId("fLaC");
        byte[] streamInfo = [.. info.Written, .. signature];
        FlacBlock.Write(_stream, [(FlacBlock.StreamInfoType, streamInfo), .. FlacTags.Blocks(_tags, Format, Length)]);
    }
}

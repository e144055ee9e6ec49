using System.Numerics;
using System.Numerics.Tensors;

namespace Ussr.Files.Codecs.Flac;

/// <summary>How a frame codes its channels. The values are those in the frame's header.</summary>
/// <remarks>Those from 2 to 7 stand for three to eight separate channels.</remarks>
internal enum FlacChannels { Mono = 0, LeftRight = 1, LeftSide = 8, SideRight = 9, MidSide = 10 }

/// <summary>Decodes the frames of a FLAC stream (RFC 9639, section 9).</summary>
internal sealed class FlacFrameReader(AudioFormat format, bool testsCheckSums)
{
    public const int SyncCode = 0x7FFC;

    private readonly long[][] _channels = [.. Enumerable.Repeat<long[]>([], format.Channels)];

    public static ReadOnlySpan<int> SampleRateOfCode =>
        [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];

    public static ReadOnlySpan<int> BitsOfCode => [0, 8, 12, -1, 16, 20, 24, 32];

    /// <summary>The samples in the latest frame.</summary>
    public int Length { get; private set; }

    /// <summary>The latest frame's place in the stream, counted in frames or in samples.</summary>
    public long Number { get; private set; }

    public Span<long> Channel(int index) => _channels[index].AsSpan(0, Length);

    /// <summary>Decodes the frame that <paramref name="bytes"/> starts with, and returns its size.</summary>
    public int Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new FlacBitReader(bytes);
        FlacChannels channels = ReadHeader(ref reader);
        int side = channels == FlacChannels.SideRight ? 0 : channels >= FlacChannels.LeftSide ? 1 : -1;
        for (int index = 0; index < format.Channels; index++)
        {
            if (_channels[index].Length < Length)
                _channels[index] = new long[BitOperations.RoundUpToPowerOf2((uint)Length)];
            ReadSubframe(ref reader, format.Bits + (index == side ? 1 : 0), Channel(index));
        }
        reader.AlignToByte();
        RequireCheckSum(FlacCrc.OfFrame(reader.Consumed), reader.Read(16));
        if (channels >= FlacChannels.LeftSide)
            RestoreLeftAndRight(channels, Channel(0), Channel(1));
        return reader.Consumed.Length;
    }

    private FlacChannels ReadHeader(ref FlacBitReader reader)
    {
        Require(reader.Read(15) == SyncCode, "a frame is missing");
        reader.Read(1);
        (int lengthCode, int rateCode) = (reader.Read(4), reader.Read(4));
        (var channels, int bits) = ((FlacChannels)reader.Read(4), BitsOfCode[reader.Read(4) >> 1]);
        Number = ReadNumber(ref reader);
        Length = lengthCode switch
        {
            0 => 0,
            1 => 192,
            <= 5 => 144 << lengthCode,
            6 => reader.Read(8) + 1,
            7 => reader.Read(16) + 1,
            _ => 1 << lengthCode,
        };
        int sampleRate = rateCode switch
        {
            12 => reader.Read(8) * 1000,
            13 => reader.Read(16),
            14 => reader.Read(16) * 10,
            15 => -1,
            _ => SampleRateOfCode[rateCode],
        };
        RequireCheckSum(FlacCrc.OfHeader(reader.Consumed), reader.Read(8));
        Require(Length > 0, "a frame is malformed");
        Require(
            channels <= FlacChannels.MidSide &&
            (channels < FlacChannels.LeftSide ? (int)channels + 1 : 2) == format.Channels &&
            (bits == 0 || bits == format.Bits) && (sampleRate == 0 || sampleRate == format.SampleRate),
            "the sample rate, depth or channels differ from the header's");
        return channels;
    }

    // Coded as in UTF-8, with up to 36 bits.
    private static long ReadNumber(ref FlacBitReader reader)
    {
        int lead = reader.Read(8), ones = BitOperations.LeadingZeroCount((uint)~(lead << 24));
        long number = lead & (0x7F >> ones);
        for (int i = 1; i < ones; i++)
            number = number << 6 | (uint)(reader.Read(8) & 0x3F);
        return number;
    }

    private static void ReadSubframe(ref FlacBitReader reader, int bits, Span<long> samples)
    {
        int kind = reader.Read(7), wastedBits = reader.Read(1) == 1 ? reader.ReadUnary() + 1 : 0;
        bits -= wastedBits;
        Require(bits > 0 && kind is 0 or 1 or (>= 8 and <= 12) or (>= 32 and < 64), "a frame is malformed");
        if (kind == 0)
            samples.Fill(reader.ReadSigned(bits));
        else if (kind == 1)
            ReadPlain(ref reader, bits, samples);
        else
            ReadPredicted(ref reader, bits, isFixed: kind < 32, order: kind < 32 ? kind - 8 : kind - 31, samples);
        for (int i = 0; wastedBits > 0 && i < samples.Length; i++)
            samples[i] <<= wastedBits;
    }

    private static void ReadPredicted(ref FlacBitReader reader, int bits, bool isFixed, int order, Span<long> samples)
    {
        Require(order <= samples.Length, "a frame is malformed");
        ReadPlain(ref reader, bits, samples[..order]);
        Span<long> coefficients = stackalloc long[order];
        int shift = 0;
        if (isFixed)
        {
            FlacPredictor.Fixed(order).CopyTo(coefficients);
        }
        else
        {
            int precision = reader.Read(4) + 1;
            shift = (int)reader.ReadSigned(5);
            Require(precision < 16 && shift >= 0, "a frame is malformed");
            ReadPlain(ref reader, precision, coefficients);
        }
        ReadResiduals(ref reader, order, samples);
        FlacPredictor.Restore(coefficients, shift, samples);
    }

    private static void ReadResiduals(ref FlacBitReader reader, int order, Span<long> samples)
    {
        int parameterBits = 4 + reader.Read(2), partitions = 1 << reader.Read(4), size = samples.Length / partitions;
        Require(parameterBits <= 5 && size * partitions == samples.Length && size >= order, "a frame is malformed");
        for (int i = 0; i < partitions; i++)
        {
            Span<long> partition = samples[Math.Max(order, i * size)..((i + 1) * size)];
            int parameter = reader.Read(parameterBits);
            if (parameter == (1 << parameterBits) - 1)
                ReadPlain(ref reader, reader.Read(5), partition);
            else
                reader.ReadRice(parameter, partition);
        }
    }

    private static void ReadPlain(ref FlacBitReader reader, int bits, scoped Span<long> values)
    {
        foreach (ref long value in values)
            value = reader.ReadSigned(bits);
    }

    private static void RestoreLeftAndRight(FlacChannels channels, Span<long> first, Span<long> second)
    {
        if (channels == FlacChannels.LeftSide)
            TensorPrimitives.Subtract(first, second, second);
        if (channels == FlacChannels.SideRight)
            TensorPrimitives.Add(first, second, first);
        if (channels != FlacChannels.MidSide)
            return;
        for (int i = 0; i < first.Length; i++)
        {
            long side = second[i], right = first[i] - (side >> 1);
            (first[i], second[i]) = (right + side, right);
        }
    }

    private void RequireCheckSum(int computed, int stated) =>
        Require(computed == stated || !testsCheckSums, "a frame fails its check sum");

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException(otherwise);
    }
}

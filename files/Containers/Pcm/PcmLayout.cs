using System.Buffers.Binary;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ussr.Files.Containers.Pcm;

internal enum PcmCoding { Signed, Unsigned, Float }

/// <summary>How interleaved samples lie in bytes. Integers narrower than their bytes fill the top bits.</summary>
internal readonly record struct PcmLayout(int Channels, int SampleBytes, PcmCoding Coding, bool BigEndian)
{
    private const double IntegerScale = 1.0 / (1L << 31);

    public int FrameBytes => Channels * SampleBytes;

    public bool IsSupported => Coding == PcmCoding.Float ? SampleBytes is 4 or 8 : SampleBytes is >= 1 and <= 4;

    public void Decode(ReadOnlySpan<byte> bytes, Span<double> left, Span<double> right)
    {
        int done = Avx2.IsSupported && SampleBytes <= 4 ? DecodeVectors(bytes, left, right) : 0;
        for (int i = done; i < bytes.Length / FrameBytes; i++)
        {
            left[i] = DecodeOne(bytes[(i * FrameBytes)..]);
            if (Channels == 2)
                right[i] = DecodeOne(bytes[(i * FrameBytes + SampleBytes)..]);
        }
    }

    public double DecodeOne(ReadOnlySpan<byte> bytes)
    {
        if (SampleBytes == 8)
            return BigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BitConverter.ToDouble(bytes);
        int word = 0;
        for (int i = 0; i < SampleBytes; i++)
            word |= bytes[BigEndian ? i : SampleBytes - 1 - i] << (24 - 8 * i);
        return Coding == PcmCoding.Float ? BitConverter.Int32BitsToSingle(word) : (word ^ SignFlip) * IntegerScale;
    }

    private int SignFlip => Coding == PcmCoding.Unsigned ? int.MinValue : 0;

    // One byte shuffle widens, swaps and deinterleaves four samples of any layout.
    private int DecodeVectors(ReadOnlySpan<byte> bytes, Span<double> left, Span<double> right)
    {
        Vector128<byte> shuffle = Shuffle();
        var signFlip = Vector128.Create(SignFlip);
        bool isFloat = Coding == PcmCoding.Float, isMono = Channels == 1;
        int frame = 0, frameStep = 4 / Channels, byteStep = 4 * SampleBytes;
        for (; bytes.Length >= Vector128<byte>.Count; bytes = bytes[byteStep..], frame += frameStep)
        {
            Vector128<int> words = Ssse3.Shuffle(Vector128.Create(bytes), shuffle).AsInt32();
            Vector256<double> samples = isFloat
                ? Avx.ConvertToVector256Double(words.AsSingle())
                : Avx.ConvertToVector256Double(words ^ signFlip) * IntegerScale;
            if (isMono)
            {
                samples.CopyTo(left.Slice(frame, 4));
                continue;
            }
            samples.GetLower().CopyTo(left.Slice(frame, 2));
            samples.GetUpper().CopyTo(right.Slice(frame, 2));
        }
        return frame;
    }

    private Vector128<byte> Shuffle()
    {
        const byte Zero = 0x80;
        ReadOnlySpan<int> sampleOfLane = Channels == 1 ? [0, 1, 2, 3] : [0, 2, 1, 3];
        Span<byte> shuffle = stackalloc byte[Vector128<byte>.Count];
        shuffle.Fill(Zero);
        for (int lane = 0; lane < 4; lane++)
        {
            int start = sampleOfLane[lane] * SampleBytes;
            for (int i = 0; i < SampleBytes; i++)
                shuffle[4 * lane + 3 - i] = (byte)(start + (BigEndian ? i : SampleBytes - 1 - i));
        }
        return Vector128.Create<byte>(shuffle);
    }
}

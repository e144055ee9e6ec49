using System.Buffers.Binary;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Turns samples into interleaved little-endian bytes: integers of 16 to 32 bits, or 32-bit float.</summary>
internal static class PcmEncoder
{
    /// <summary>The room that a destination needs after its last sample, for a whole vector's store.</summary>
    public const int SlackBytes = 16;

    public static void Encode(
        AudioFormat format, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<byte> bytes)
    {
        int sampleBytes = format.Bits / 8, frameBytes = sampleBytes * format.Channels;
        int done = Avx2.IsSupported && format.Channels == 2 ? EncodeVectors(format, left, right, bytes) : 0;
        for (int i = done; i < left.Length; i++)
        {
            Span<byte> frame = bytes[(i * frameBytes)..];
            BinaryPrimitives.WriteInt32LittleEndian(frame, EncodeOne(format, left[i]));
            if (format.Channels == 2)
                BinaryPrimitives.WriteInt32LittleEndian(frame[sampleBytes..], EncodeOne(format, right[i]));
        }
    }

    private static int EncodeOne(AudioFormat format, double sample)
    {
        double fullScale = 1L << (format.Bits - 1);
        return format.IsFloat
            ? BitConverter.SingleToInt32Bits((float)sample)
            : (int)Math.Round(Math.Clamp(sample * fullScale, -fullScale, fullScale - 1));
    }

    private static int EncodeVectors(
        AudioFormat format, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<byte> bytes)
    {
        int sampleBytes = format.Bits / 8, frame = 0;
        Vector256<double> fullScale = Vector256.Create((double)(1L << (format.Bits - 1)));
        Vector256<double> lowest = -fullScale, highest = fullScale - Vector256<double>.One;
        Vector128<byte> shuffle = Shuffle(sampleBytes);
        for (; frame <= left.Length - 2; frame += 2, bytes = bytes[(4 * sampleBytes)..])
        {
            var samples = Vector256.Create(
                Vector128.Create(left.Slice(frame, 2)), Vector128.Create(right.Slice(frame, 2)));
            // The mask turns NaN into silence, as the scalar conversion does.
            Vector256<double> scaled = (samples & Vector256.Equals(samples, samples)) * fullScale;
            Vector128<byte> words = format.IsFloat
                ? Avx.ConvertToVector128Single(samples).AsByte()
                : Avx.ConvertToVector128Int32(Avx.Min(Avx.Max(scaled, lowest), highest)).AsByte();
            Ssse3.Shuffle(words, shuffle).CopyTo(bytes);
        }
        return frame;
    }

    private static Vector128<byte> Shuffle(int sampleBytes)
    {
        ReadOnlySpan<int> laneOfSample = [0, 2, 1, 3];
        Span<byte> shuffle = stackalloc byte[Vector128<byte>.Count];
        for (int i = 0; i < 4 * sampleBytes; i++)
            shuffle[i] = (byte)(4 * laneOfSample[i / sampleBytes] + i % sampleBytes);
        return Vector128.Create<byte>(shuffle);
    }
}

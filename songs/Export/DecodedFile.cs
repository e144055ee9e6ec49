using System.Numerics.Tensors;
using Ussr.Files;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Export;

/// <summary>A remix or an object on its way to disk: scaled, dithered at 16 bits, and watched for its peak.</summary>
internal sealed class DecodedFile(AudioWriter writer, double gainDb = 0)
{
    // Under this, -120 dB, the objects sum to the mix without it as nearly as floating point lets them.
    private const double NegligiblePeak = 1e-6;

    private readonly Dither _dither = new();
    private readonly double _gain = Math.Pow(10, gainDb / 20);

    public double Peak { get; private set; }

    public bool IsSilent => Peak < NegligiblePeak;

    public long Length => writer.Length;

    /// <summary>The gain that brings a peak to full scale, in whole hundredths and with room for dither.</summary>
    public static double FittingDb(double peak) => peak > 1 ? Math.Floor(-2000 * Math.Log10(peak) - 0.1) / 100 : 0;

    /// <summary>Changes the samples that it is given.</summary>
    public void Write(Span<double> left, Span<double> right)
    {
        TensorPrimitives.Multiply(left, _gain, left);
        TensorPrimitives.Multiply(right, _gain, right);
        Peak = Math.Max(Peak, Levels.Peak(left, right));
        if (writer.Format.Bits == 16)
        {
            _dither.Apply(left);
            _dither.Apply(right);
        }
        writer.Write(left, right);
    }

    public void Finish() => writer.Finish();
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Transforms;

/// <summary>One channel of a frame's STFT. The real parts are the frame's MDCT.</summary>
internal sealed class ChannelSpectrum
{
    public float[] Re { get; } = Lanes.NewBins();

    public float[] Im { get; } = Lanes.NewBins();

    public float Energy =>
        TensorPrimitives.SumOfSquares<float>(Re.AsSpan(0, Format.HopSamples))
        + TensorPrimitives.SumOfSquares<float>(Im.AsSpan(0, Format.HopSamples));

    /// <summary>The eight bins from <paramref name="bin"/> on.</summary>
    public ComplexLanes this[int bin]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Re.At(bin), Im.At(bin));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            Re.Put(bin, value.Re);
            Im.Put(bin, value.Im);
        }
    }

    public void Clear()
    {
        Array.Clear(Re);
        Array.Clear(Im);
    }
}

/// <summary>A stereo frame's STFT.</summary>
internal sealed class Spectrum
{
    private const int Rows = Format.HopSamples / Lanes.Count;

    public ChannelSpectrum Left { get; private set; } = new();

    public ChannelSpectrum Right { get; private set; } = new();

    public ChannelSpectrum this[int channel] => channel == 0 ? Left : Right;

    /// <summary>The mean square of the frame's samples, summed over both channels.</summary>
    public double Power => (Left.Energy + (double)Right.Energy) / Format.FrameSamples;

    public void Clear()
    {
        Left.Clear();
        Right.Clear();
    }

    public void SwapChannels() => (Left, Right) = (Right, Left);

    public void Add(Spectrum other, float gain = 1) => Combine(1, other, gain);

    /// <summary>Becomes <paramref name="other"/> through a response, which has a row for every eight bins.</summary>
    public void Filter(Spectrum other, ReadOnlySpan<ComplexLanes> response, float gain = 1)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            Span<Floats> fromRe = other[channel].Re.Rows(Rows), fromIm = other[channel].Im.Rows(Rows);
            Span<Floats> toRe = this[channel].Re.Rows(Rows), toIm = this[channel].Im.Rows(Rows);
            for (int row = 0; row < Rows; row++)
                (toRe[row], toIm[row]) = new ComplexLanes(fromRe[row], fromIm[row]) * response[row] * gain;
        }
    }

    /// <summary>Becomes <paramref name="other"/> less itself.</summary>
    public void SubtractFrom(Spectrum other) => Combine(-1, other, 1);

    /// <summary>
    /// Adds a signal known only by its MDCT, which has to count double for lack of an imaginary part.
    /// </summary>
    public void AddMdct(StereoBuffer<float> coefficients, float gain)
    {
        Add(coefficients.Left, Left.Re, 2 * gain);
        Add(coefficients.Right, Right.Re, 2 * gain);

        static void Add(float[] from, float[] to, float gain)
        {
            Span<Floats> added = from.Rows(Rows), sums = to.Rows(Rows);
            for (int row = 0; row < Rows; row++)
                sums[row] += added[row] * gain;
        }
    }

    public void Scale(float gain) => Combine(gain, this, 0);

    private void Combine(float ownGain, Spectrum other, float otherGain)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            Span<Floats> fromRe = other[channel].Re.Rows(Rows), fromIm = other[channel].Im.Rows(Rows);
            Span<Floats> toRe = this[channel].Re.Rows(Rows), toIm = this[channel].Im.Rows(Rows);
            for (int row = 0; row < Rows; row++)
            {
                toRe[row] = toRe[row] * ownGain + fromRe[row] * otherGain;
                toIm[row] = toIm[row] * ownGain + fromIm[row] * otherGain;
            }
        }
    }
}

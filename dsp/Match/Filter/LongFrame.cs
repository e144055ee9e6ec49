using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>A frame in which filters are learnt: long enough to follow the phase of a low cut.</summary>
/// <param name="fft">Of that length. It may be shared, as may the next.</param>
/// <param name="samples">Where the frame is put before it is analysed.</param>
internal sealed class LongFrame(StereoFft fft, StereoBuffer<float> samples)
{
    private static readonly float[] Hann = [.. Enumerable.Range(0, TransformSamples)
        .Select(n => (float)Math.Pow(double.SinPi((n + 0.5) / TransformSamples), 2))];

    private readonly StereoBins _bins = new(Bins);

    public ComplexLanes[] Mid => _bins.Left;

    public ComplexLanes[] Side => _bins.Right;

    /// <summary>The inner product of two spectra within a cell.</summary>
    public static Complex Product(ComplexLanes[] conjugated, ComplexLanes[] other, int cell)
    {
        ComplexLanes product = default;
        int start = Start(cell), end = End(cell);
        for (int row = start / Lanes.Count, bin = row * Lanes.Count; bin < end; row++, bin += Lanes.Count)
        {
            Floats inside = Floats.One.First(end - bin) - Floats.One.First(start - bin);
            product = product.PlusProduct(conjugated[row].Conjugate * inside, other[row]);
        }
        return product.Sum;
    }

    /// <summary>The same, over both channels.</summary>
    public Complex Product(LongFrame other, int cell) =>
        (Product(Mid, other.Mid, cell) + Product(Side, other.Side, cell)) / 2;

    /// <returns>Whether there is sound in it.</returns>
    public bool Analyse(History<float> signal, long start)
    {
        signal.Read(start, samples);
        return Analyse();
    }

    /// <summary>Takes the samples that have been put in, and overwrites them.</summary>
    /// <returns>Whether there is sound in them.</returns>
    public bool Analyse()
    {
        const double Silence = 1e-9 * TransformSamples;
        bool sounds = samples.Energy() >= Silence;
        samples.ToMidAndSide();
        TensorPrimitives.Multiply<float>(samples.Left, Hann, samples.Left);
        TensorPrimitives.Multiply<float>(samples.Right, Hann, samples.Right);
        fft.Forward(samples.Left, samples.Right, _bins);
        return sounds;
    }
}

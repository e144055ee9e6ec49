using System.Numerics.Tensors;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>The transform in which filters are learnt: long enough to follow the phase of a low cut.</summary>
internal sealed class LongSpectrum
{
    private static readonly float[] Hann = [.. Enumerable.Range(0, TransformSamples)
        .Select(n => (float)Math.Pow(double.SinPi((n + 0.5) / TransformSamples), 2))];

    private readonly StereoFft _fft = new(TransformSamples);

    /// <summary>Takes a frame, and overwrites it.</summary>
    public void Analyse(StereoBuffer<float> frame, StereoBins bins)
    {
        TensorPrimitives.Multiply<float>(frame.Left, Hann, frame.Left);
        TensorPrimitives.Multiply<float>(frame.Right, Hann, frame.Right);
        _fft.Forward(frame.Left, frame.Right, bins);
    }
}

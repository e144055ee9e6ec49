using System.Numerics.Tensors;
using Ussr.Dsp.Resampling;

namespace Ussr.Songs.Align;

/// <summary>Reads a signal between its samples, through a Kaiser-windowed sinc.</summary>
internal sealed class Interpolator
{
    /// <summary>The samples that it needs on each side. So many keep 44.1 kHz flat up to 20 kHz.</summary>
    public const int Reach = 32;

    private const int Taps = 2 * Reach, Phases = 256;
    private const double KaiserBeta = 9;

    private readonly float[] _kernels = new float[(Phases + 1) * Taps];

    /// <param name="step">The input's samples for each of the output's. Over one, the top of the band must go.</param>
    public Interpolator(double step)
    {
        var sinc = new WindowedSinc(cutoff: step > 1.01 ? 0.95 / step : 1, Reach, KaiserBeta);
        for (int i = 0; i < _kernels.Length; i++)
            _kernels[i] = (float)sinc.At(i % Taps - (Reach - 1) - (double)(i / Taps) / Phases);
    }

    /// <summary>The input that some output needs.</summary>
    public static (long First, int Count) Needed(double position, double step, int count) =>
        ((long)Math.Floor(position) - Reach, (int)(step * count) + Taps + 2);

    /// <summary>Fills the output from the input that <see cref="Needed"/> names.</summary>
    public void Read(ReadOnlySpan<float> input, double position, double step, Span<float> output)
    {
        double start = position - Math.Floor(position) + 1;
        for (int n = 0; n < output.Length; n++)
        {
            double at = start + step * n, phase = (at - (int)at) * Phases;
            ReadOnlySpan<float> samples = input.Slice((int)at, Taps), kernels = _kernels.AsSpan((int)phase * Taps);
            output[n] = float.Lerp(
                TensorPrimitives.Dot(samples, kernels[..Taps]),
                TensorPrimitives.Dot(samples, kernels.Slice(Taps, Taps)),
                (float)(phase - (int)phase));
        }
    }
}

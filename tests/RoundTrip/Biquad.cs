using Ussr.Files;

namespace Ussr.RoundTrip;

/// <summary>
/// A second-order analogue filter: (a s² + b s + c) / (s² + s / q + 1), with s in units of its frequency.
/// </summary>
public readonly record struct Biquad(double Hertz, double Q, double A, double B, double C)
{
    private const double FlattestQ = 0.70710678118654752;

    public static Biquad LowPass(double hertz) => new(hertz, FlattestQ, 0, 0, 1);

    public static Biquad HighPass(double hertz, double q = FlattestQ) => new(hertz, q, 1, 0, 0);

    public static Biquad Bell(double hertz, double decibels, double q)
    {
        double half = Math.Pow(10, decibels / 40);
        return new Biquad(hertz, q * half, 1, half / q, 1);
    }

    /// <summary>Runs it as a state-variable filter, which is its bilinear transform.</summary>
    public double[] Apply(double[] samples, int sampleRate)
    {
        double warp = double.TanPi(Hertz / sampleRate), first = 0, second = 0;
        double damping = 1 / Q + warp, scale = 1 / (1 + warp * damping);
        double[] output = new double[samples.Length];
        for (int n = 0; n < samples.Length; n++)
        {
            double high = (samples[n] + 1e-30 - second - damping * first) * scale;
            double band = first + warp * high, low = second + warp * band;
            first = band + warp * high;
            second = low + warp * band;
            output[n] = A * high + B * band + C * low;
        }
        return output;
    }
}

/// <summary>Filters on clips.</summary>
public static class Filters
{
    public static AudioClip Through(this AudioClip clip, params Biquad[] filters) =>
        clip.Each(samples => filters.Aggregate(samples, (input, filter) => filter.Apply(input, clip.SampleRate)));
}

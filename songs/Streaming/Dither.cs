namespace Ussr.Songs.Streaming;

/// <summary>Rounds to 16 bits with flat triangular dither, the same on every run.</summary>
internal sealed class Dither
{
    /// <summary>The mean square of what dither and rounding add.</summary>
    public const double Power = 0.25 / (Steps * Steps);

    private const double Steps = 1 << 15;

    private readonly Random _random = new(Seed: 16);

    public static double Round(double sample) => Math.Round(sample * Steps) / Steps;

    /// <summary>A sample that needs no rounding gets no dither: silence and 16-bit audio stay as they are.</summary>
    public double Apply(double sample) =>
        Round(sample) == sample ? sample : Round(sample + (_random.NextDouble() - _random.NextDouble()) / Steps);

    public void Apply(Span<double> samples)
    {
        foreach (ref double sample in samples)
            sample = Apply(sample);
    }
}

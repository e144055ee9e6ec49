namespace Ussr.Host;

/// <summary>A stretch of stereo audio.</summary>
public sealed record Stereo(double[] Left, double[] Right)
{
    public int Length => Left.Length;

    public double Peak => Math.Max(PeakOf(Left), PeakOf(Right));

    public double Energy => EnergyOf(Left) + EnergyOf(Right);

    public Stereo this[Range range] => new(Left[range], Right[range]);

    public static Stereo Silence(int length) => new(new double[length], new double[length]);

    /// <summary>The sum of some audio, as long as the longest.</summary>
    public static Stereo Sum(params IEnumerable<Stereo> parts) => parts.Aggregate((sum, part) => sum.Plus(part));

    public Stereo Plus(Stereo other, double gain = 1)
    {
        Stereo sum = Then(Silence(Math.Max(0, other.Length - Length)));
        for (int index = 0; index < other.Length; index++)
        {
            sum.Left[index] += gain * other.Left[index];
            sum.Right[index] += gain * other.Right[index];
        }
        return sum;
    }

    public Stereo Then(Stereo next) => new([.. Left, .. next.Left], [.. Right, .. next.Right]);

    /// <summary>The same length, starting later.</summary>
    public Stereo Delayed(int samples) => Silence(samples).Then(this)[..Length];

    public Stereo Map(Func<double, double> change) => new([.. Left.Select(change)], [.. Right.Select(change)]);

    /// <summary>As a file with this many bits would hold it.</summary>
    public Stereo Rounded(int bits)
    {
        double steps = 1L << (bits - 1);
        return Map(sample => (Math.Round(sample * steps) / steps) + 0.0);
    }

    /// <summary>How far the difference from the truth lies under the truth, in dB.</summary>
    public double SdrAgainst(Stereo truth) => 10 * Math.Log10(truth.Energy / Plus(truth, -1).Energy);

    // Plain loops: the tests spend seconds here.
    private static double PeakOf(double[] channel)
    {
        double peak = 0;
        foreach (double sample in channel) peak = Math.Max(peak, Math.Abs(sample));
        return peak;
    }

    private static double EnergyOf(double[] channel)
    {
        double energy = 0;
        foreach (double sample in channel) energy += sample * sample;
        return energy;
    }
}

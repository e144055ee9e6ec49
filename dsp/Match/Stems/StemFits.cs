using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Stems;

/// <summary>Puts a mixing matrix in a mixer's terms. Level and polarity are told against the usual stem's.</summary>
internal static class StemFits
{
    public static StemFit Describe(MixEstimator mixing, int stem)
    {
        if (stem >= MaxStems || !mixing.IsHeard(stem))
            return default;
        if (mixing.IsMissing(stem))
            return new StemFit { IsHeard = true, IsMissing = true };
        Span<double> gains = stackalloc double[MaxStems];
        int count = 0, polarity = 0;
        for (int other = 0; other < MaxStems; other++)
        {
            if (!mixing.IsHeard(other) || mixing.IsMissing(other))
                continue;
            gains[count++] = Math.Abs(Gain(mixing, other));
            polarity += Math.Sign(Gain(mixing, other));
        }
        double gain = Gain(mixing, stem) / Median(gains[..count]) * (polarity < 0 ? -1 : 1);
        StereoImage image = mixing.Covariance.Images[stem];
        return new StemFit
        {
            IsHeard = true,
            GainDb = 20 * Math.Log10(Math.Abs(gain)),
            IsInverted = gain < 0,
            OwnPan = image.Pan,
            Pan = image.After(mixing.Matrices[stem]).Pan,
            LeadSamples = mixing.Leads[stem],
        };
    }

    private static double Gain(MixEstimator mixing, int stem) =>
        mixing.Covariance.Images[stem].Gain(mixing.Matrices[stem]);

    /// <summary>The value that is nearest to all the others. Of two, it is the first, whatever the rounding.</summary>
    public static double Median(ReadOnlySpan<double> values)
    {
        double median = 0, least = double.PositiveInfinity;
        foreach (double value in values)
        {
            double distance = 0;
            foreach (double other in values)
                distance += Math.Abs(other - value);
            if (distance < (1 - 1e-9) * least)
            {
                median = value;
                least = distance;
            }
        }
        return median;
    }
}

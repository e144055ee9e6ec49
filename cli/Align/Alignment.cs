namespace Ussr.Cli.Align;

/// <summary>Where one stem was put, and how like the master it is there.</summary>
/// <param name="LateSamples">How much later it is in its file than the map has it.</param>
/// <param name="Product">The sum of its whitened samples times the master's. It is negative if it is inverted.</param>
/// <param name="UsedEnergy">Its energy in the parts that the map puts in the master.</param>
/// <param name="WholeEnergy">Its energy in all.</param>
internal readonly record struct Placing(long LateSamples, double Product, double UsedEnergy, double WholeEnergy)
{
    /// <summary>
    /// What it saves a stem's sound to be left outside the master. At 0, sound that the master lacks would cost
    /// nothing. At 1, a stem would be pushed out wherever others cover it.
    /// </summary>
    public const double Relief = 0.6;

    /// <summary>Least squares would have 2. Less gives a say to a bass, of which whitening leaves little.</summary>
    public const double Power = 1.5;

    /// <summary>The stem's likeness to the master over the whole song, from 0 to about 1.</summary>
    public double Likeness => WholeEnergy > 0 ? Math.Abs(Product) / Energy : 0;

    /// <summary>How much of the master the stem explains, in samples. Level and polarity do not count.</summary>
    public double Score => Math.Pow(Likeness, Power) * Energy;

    /// <summary>How fast the score grows with the product.</summary>
    public double Weight => Math.Sign(Product) * Power * Math.Pow(Likeness, Power - 1);

    public bool IsFound => Probe.Sounds(UsedEnergy)
        && Math.Abs(Product) / UsedEnergy > Correlator.Chance(UsedEnergy / Probe.Length);

    /// <summary>In a short loop chance repeats with the music, and reaches this likeness however long the song.</summary>
    public bool IsSure => Likeness > 0.1;

    private double Energy => Relief * UsedEnergy + (1 - Relief) * WholeEnergy;
}

/// <summary>How a song's stems line up with its master, and the one score by which two such are compared.</summary>
/// <param name="Map">For the stems together.</param>
/// <param name="Stems">For each on its own.</param>
/// <param name="MasterLength">In samples.</param>
internal sealed record Alignment(TimeMap Map, Placing[] Stems, long MasterLength)
{
    /// <summary>The share of a stem's score that it costs to move it.</summary>
    public const double MovePrice = 0.002;

    /// <summary>
    /// The bars of a loop score a little differently, by where the whitener's frames fall in each. The luckiest run of
    /// them gains up to this times the root of its length, in samples.
    /// </summary>
    private const double BarNoise = 10;

    /// <summary>An offset of this size costs half as much as the greatest, which costs a quarter of a cut.</summary>
    private const int FarSamples = 32768;

    /// <summary>An offset that fits as well as the map's, and would give other objects.</summary>
    public long? RivalOffsetSamples { get; init; }

    public int StemsFound => Stems.Count(stem => stem.IsFound);

    public int Cuts => Map.Stretches.Count - 1;

    /// <summary>What the stems explain of the master, less a price for each thing that had to be done to them.</summary>
    public double Score => Stems.Sum(stem => stem.Score * (stem.LateSamples == 0 ? 1 : 1 - MovePrice))
        - Cuts * CutPrice - OffsetPrice(Map.OffsetSamples);

    /// <summary>The score of one sample in which all the stems play.</summary>
    public double ScorePerSample => Stems.Sum(stem => Math.Pow(stem.Likeness, Placing.Power));

    /// <summary>The size of the stems' weights together.</summary>
    public double Weight => Math.Sqrt(Stems.Sum(stem => stem.Weight * stem.Weight));

    /// <summary>A cut must gain more than chance finds in what is in no stem, and more than the score's noise.</summary>
    public double CutPrice => Math.Max(
        Weight * Correlator.Chance(1) * Probe.Length * (1 - Stems.Sum(stem => stem.Likeness * stem.Likeness)),
        ScorePerSample * Math.Min(BarNoise * Math.Sqrt(MasterLength), Probe.Length));

    /// <summary>Scores that are nearer than this do not tell two offsets apart.</summary>
    public double Tie => CutPrice / 4;

    private int Corrections => Stems.DistinctBy(stem => stem.LateSamples).Count() + Cuts;

    public double OffsetPrice(double samples) => Tie * Math.Abs(samples) / (Math.Abs(samples) + FarSamples);

    public bool IsSame(Alignment other) => Map.Stretches.SequenceEqual(other.Map.Stretches)
        && Stems.Select(stem => stem.LateSamples).SequenceEqual(other.Stems.Select(stem => stem.LateSamples));

    /// <summary>Whether this is better than one from another reading of the song, or as good with less moved.</summary>
    public bool Beats(Alignment? other, bool winsTies)
    {
        // Two readings whiten each stem in other frames, so their scores are less alike than within one.
        const double Margin = 1.03;
        if (other is null || Score > other.Score * Margin)
            return true;

        // A quiet stem adds less to the score than the margin, so its loss shows only in the count.
        return Score * Margin >= other.Score && (StemsFound == other.StemsFound
            ? Corrections < other.Corrections + (winsTies ? 1 : 0)
            : StemsFound > other.StemsFound);
    }
}

namespace Ussr.Songs.Align;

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

    /// <summary>In a short loop chance repeats too, and reaches this likeness however long the song is.</summary>
    public const double LoopChance = 0.1;

    /// <summary>The stem's likeness to the master over the whole song, from 0 to about 1.</summary>
    public double Likeness => WholeEnergy > 0 ? Math.Abs(Product) / Energy : 0;

    /// <summary>How much of the master the stem explains, in samples. Level and polarity do not count.</summary>
    public double Score => Math.Pow(Likeness, Power) * Energy;

    /// <summary>How fast the score grows with the product.</summary>
    public double Weight => Math.Sign(Product) * Power * Math.Pow(Likeness, Power - 1);

    /// <summary>Whether it is liker than chance, over what the master holds of it.</summary>
    public bool IsFound => Probe.Sounds(UsedEnergy) && UsedLikeness > Correlator.Chance(UsedEnergy / Probe.Length);

    /// <summary>Whether it is liker than chance even if the music repeats.</summary>
    public bool IsSure => IsFound && UsedLikeness > LoopChance;

    private double UsedLikeness => Math.Abs(Product) / UsedEnergy;

    private double Energy => Relief * UsedEnergy + (1 - Relief) * WholeEnergy;
}

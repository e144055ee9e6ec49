namespace Ussr.Songs.Align;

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

    /// <summary>An offset of this size costs half as much as the greatest.</summary>
    private const int FarSamples = 32768;

    /// <summary>An offset that fits as well as the map's, and would give other objects.</summary>
    public long? RivalOffsetSamples { get; init; }

    public int StemsFound => Stems.Count(stem => stem.IsFound);

    public int Cuts => Map.Stretches.Count - 1;

    /// <summary>What the stems explain of the master, less a price for each thing that was done to them.</summary>
    public double Score => Stems.Sum(stem => stem.Score * (stem.LateSamples == 0 ? 1 : 1 - MovePrice))
        - Cuts * CutPrice - OffsetPrice(Map.OffsetSamples);

    /// <summary>The score of one sample in which all the stems play.</summary>
    public double ScorePerSample => Stems.Sum(stem => Math.Pow(stem.Likeness, Placing.Power));

    /// <summary>The size of the stems' weights together.</summary>
    public double Weight => Math.Sqrt(Stems.Sum(stem => stem.Weight * stem.Weight));

    /// <summary>A cut must gain more than chance finds in what no stem explains, and more than bars differ.</summary>
    public double CutPrice => Math.Max(
        Weight * Correlator.Chance(1) * Probe.Length * (1 - Stems.Sum(stem => stem.Likeness * stem.Likeness)),
        ScorePerSample * Math.Min(BarNoise * Math.Sqrt(MasterLength), Probe.Length));

    /// <summary>Nearer scores do not tell two offsets apart. Faint stems need a wide lead.</summary>
    public double Tie => (Stems.Any(stem => stem.IsSure) ? CutPrice : Score) / 4;

    private int Corrections => Stems.DistinctBy(stem => stem.LateSamples).Count() + Cuts;

    /// <summary>To drop the song's first bars is hardly simpler than to cut out any others.</summary>
    public double OffsetPrice(double samples) => 0.9 * CutPrice * Math.Abs(samples) / (Math.Abs(samples) + FarSamples);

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

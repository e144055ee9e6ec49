using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Every <see cref="Freedom"/> of a chain: its level, each stem's gain, and each band of a few corners or of all on
/// one side, with and without phase. Together they are the covariance of the <see cref="GainSmoother"/>'s steps.
/// </summary>
internal sealed class Freedoms
{
    /// <summary>The level's, each stem's, and the bands' of both kinds.</summary>
    public const int Count = 1 + MaxStems + 2 * BandsOfAKind;

    private const int WidestBand = 3;

    /// <summary>Those below each corner, those above it, and those between two.</summary>
    private const int BandsOfAKind = (2 + WidestBand) * Terms.Corners - WidestBand * (WidestBand + 1) / 2;

    /// <summary>Stands for the shelf of a corner under or over all frequencies. Its gain is always nothing.</summary>
    private const int NoTerm = TermMatrix.Stride - 1;

    private readonly Band[] _bands;

    public Freedoms()
    {
        _bands =
        [
            .. from hasPhase in (bool[])[false, true]
               from upper in Enumerable.Range(0, Terms.Corners + 1)
               from lower in Enumerable.Range(-1, upper + 1)
               where upper - lower <= WidestBand || lower < 0 != (upper == Terms.Corners)
               select new Band(
                   TermOf(upper, hasPhase), TermOf(lower, hasPhase), MeanOf(upper) - MeanOf(lower),
                   new Freedom(FirstVariance)),
        ];
        All = [Level, .. Stems, .. _bands.Select(band => band.Freedom)];
    }

    public Freedom Level { get; } = new(FirstLevelVariance);

    public Freedom[] Stems { get; } =
        [.. Enumerable.Range(0, MaxStems).Select(_ => new Freedom(FirstVariance))];

    /// <summary>In the order in which projects store them.</summary>
    public Freedom[] All { get; }

    /// <summary>The bands that have no phase.</summary>
    public ReadOnlySpan<Freedom> Crossovers => All.AsSpan(1 + MaxStems, BandsOfAKind);

    /// <summary>Gives the covariance of one block's steps, but for the level's, which turns with the gains.</summary>
    public void Describe(ReadOnlySpan<StemPath> paths, bool withShelves, TermMatrix steps)
    {
        steps.Clear();
        foreach (Band band in withShelves ? _bands.AsSpan() : [])
        {
            ReadOnlySpan<(int, double)> parts = [(band.Upper, 1), (band.Lower, -1), (Terms.Level, band.Mean)];
            foreach ((int row, double first) in parts)
            {
                foreach ((int column, double second) in parts)
                    steps[row, column] += band.Freedom.Variance * first * second;
            }
        }
        steps.Isolate(NoTerm, 0);
        for (int slot = 0; slot < paths.Length; slot++)
            steps[Terms.FirstStem + slot, Terms.FirstStem + slot] = Stems[paths[slot].Stem].Variance;
    }

    /// <summary>Takes what later blocks ask of one block's step in each term, and what they would by chance.</summary>
    public void Add(ReadOnlySpan<StemPath> paths, bool withShelves, double[] pulls, double[] chance)
    {
        foreach (Band band in withShelves ? _bands.AsSpan() : [])
            band.Freedom.Add(band.Along(pulls), band.Along(chance));
        for (int slot = 0; slot < paths.Length; slot++)
            Stems[paths[slot].Stem].Add(pulls[Terms.FirstStem + slot], chance[Terms.FirstStem + slot]);
    }

    /// <summary>Acts on a hop's pulls, given the shares of the master that are missed, and that bands make.</summary>
    public void Update(double misfit, double bandShare)
    {
        Level.Update(LevelMargin);
        foreach (Freedom stem in Stems)
            stem.Update(1 + StemCaution * misfit);

        // Bands can swallow most of an unrouted bass, so a small misfit counts against them until they are proven.
        double caution = BandCaution * Math.Sqrt(misfit) / (1 + Math.Pow(bandShare / ProvenBandShare, 4));
        foreach (Band band in _bands)
            band.Freedom.Update(1 + caution);
    }

    private static int TermOf(int corner, bool hasPhase) =>
        corner is < 0 or Terms.Corners ? NoTerm : corner + (hasPhase ? Terms.Corners : 0);

    private static double MeanOf(int corner) => corner < 0 ? 0 : corner == Terms.Corners ? 1 : Terms.Mean(corner);

    /// <summary>One shelf less another, and what that does to the level.</summary>
    private readonly record struct Band(int Upper, int Lower, double Mean, Freedom Freedom)
    {
        public double Along(double[] pulls) => pulls[Upper] - pulls[Lower] + Mean * pulls[Terms.Level];
    }
}

using Ussr.Dsp.Format1;
using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Residual;

/// <summary>
/// Predicts a residual's size at any coarseness from the description alone, so that most frames are coded once or
/// twice and not by search. Each real size corrects it.
/// </summary>
internal sealed class RateModel
{
    private const int CoarsenessPerBucket = CoarsenessPerOctave / 4, Buckets = 96, UnitBucket = 24;

    /// <summary>The sources are counted at a step this much finer, to see those that are about to get bits.</summary>
    private const int Margin = CoarsenessPerOctave / 2;

    /// <summary>
    /// The entropy of a source, by its spread in units of coarseness. With a variance v in squared steps it tends to
    /// half of log2(12 v), the rule for fine quantisers, and falls away as v² where nearly every index is zero.
    /// </summary>
    private static readonly float[] Entropies = [.. Enumerable.Range(0, Buckets * CoarsenessPerBucket).Select(i =>
    {
        double spread = Math.Pow(2, (double)(i - UnitBucket * CoarsenessPerBucket) / CoarsenessPerOctave);
        double variance = spread * spread;
        return (float)(0.5 * Math.Log2(1 + 12 * variance * variance / (variance + 0.25)));
    })];

    private readonly Posterior _posterior = new();
    private readonly int[] _binCounts = new int[Buckets];
    private int _countedAt;
    private double _correction = 1;

    public void Reset() => _correction = 1;

    /// <summary>Counts a new frame's bins by their spread, near a coarseness that it is likely to get.</summary>
    public void Survey(SourceModel model, NoiseShape shape, int likelyCoarseness)
    {
        Array.Clear(_binCounts);
        _countedAt = likelyCoarseness - Margin;
        double scale = StepScaleAt(_countedAt);
        for (int band = 0; band < model.Bands.Count; band++)
        {
            foreach (ref readonly CodedSource source in _posterior.Plan(model, band, shape[band], scale))
            {
                int quarterOctaves = (BitConverter.SingleToInt32Bits(source.Spread) >> 21) - (127 << 2);
                _binCounts[Math.Clamp(UnitBucket + quarterOctaves, 0, Buckets - 1)] += model.Bands.Width(band);
            }
        }
    }

    /// <summary>Whether sources that were not counted get bits there. They can be nearly all of a frame's.</summary>
    public bool IsBlindAt(int coarseness) => coarseness < _countedAt;

    public void Correct(int coarseness, int actualBits)
    {
        // A frame of next to no bits says little, and one odd frame must not mislead the next by much.
        const double ClosingBits = 16, MostCorrection = 10;
        double ratio = (actualBits + ClosingBits) / (Bits(coarseness) + ClosingBits);
        _correction = Math.Clamp(ratio, 1 / MostCorrection, MostCorrection);
    }

    /// <summary>The finest coarseness that should need no more than so many bits.</summary>
    public int Fit(double bits)
    {
        int tooFine = -1, fits = MaxCoarseness;
        while (fits - tooFine > 1)
        {
            int middle = (tooFine + fits) / 2;
            if (CorrectedBits(middle) <= bits)
                fits = middle;
            else
                tooFine = middle;
        }
        return fits;
    }

    public double CorrectedBits(int coarseness) => _correction * Bits(coarseness);

    private double Bits(int coarseness)
    {
        double bits = 0;
        for (int bucket = 0; bucket < Buckets; bucket++)
        {
            int entry = bucket * CoarsenessPerBucket + _countedAt - coarseness;
            bits += _binCounts[bucket] * Entropies[Math.Clamp(entry, 0, Entropies.Length - 1)];
        }
        return bits;
    }
}

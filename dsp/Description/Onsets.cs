using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Description;

/// <summary>
/// The stems that strike just after a frame. The next frame's beam for such a stem also takes from the others where the
/// two frames overlap, and half of that error falls to this frame's residual. The residual can mend it only if this
/// frame describes the stem, so the stem is described as having that much power already.
/// </summary>
internal sealed class Onsets
{
    /// <summary>How much higher a stem must peak after the frame than in it: 20 dB.</summary>
    public const float Jump = 10;

    /// <summary>A stroke with less of the mix's power than this takes too little from the others to matter.</summary>
    public const double LeastShare = 1e-3;

    /// <summary>The share of what a beam lets in that falls to the frame before.</summary>
    private const double Spill = 0.02;

    /// <summary>The rate hardly matters to so rough a figure.</summary>
    private static readonly BandLayout Bands = new(sampleRate: 48_000, bandsPerErb: 1);

    private readonly Covariance[] _leaks = new Covariance[Format.MaxStems * Bands.Count];

    public ObjectSet Stems { get; private set; }

    public void Clear() => Stems = default;

    /// <param name="stem">One that strikes.</param>
    /// <param name="next">Its next frame.</param>
    /// <param name="mix">This frame of the mix.</param>
    public void Add(int stem, Spectrum next, Spectrum mix)
    {
        Stems = Stems.With(stem);
        for (int band = 0; band < Bands.Count; band++)
        {
            Covariance coming = Describer.Measure(next, Bands.Start(band), Bands.End(band));
            double others = Describer.Measure(mix, Bands.Start(band), Bands.End(band)).Trace;
            double total = coming.Trace + others + ObjectDescription.FloorPower;
            _leaks[stem * Bands.Count + band] = coming * (Spill * others * coming.Trace / (total * total));
        }
    }

    /// <summary>The mean covariance of what leaks into an object in a run of bins; nothing unless it strikes.</summary>
    public Covariance Leak(int index, int start, int end)
    {
        Covariance sum = default;
        for (int band = 0; Stems.Contains(index) && band < Bands.Count; band++)
        {
            int shared = Math.Max(Math.Min(end, Bands.End(band)) - Math.Max(start, Bands.Start(band)), 0);
            sum += _leaks[index * Bands.Count + band] * ((double)shared / (end - start));
        }
        return sum;
    }
}

using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Weighs each bin of a frame by how much of the master there no gain could explain, so that neither the bass nor an
/// unrouted sound decides the gains.
/// </summary>
internal sealed class NoiseWeights
{
    private readonly RunningMean[] _foreign = new RunningMean[Tiles.Count];
    private double _peak, _lastShare;

    public float[] Weights { get; } = Lanes.NewBins();

    /// <summary>The share of the last hop's weighted samples that count as evidence.</summary>
    public double Share { get; private set; }

    public void Reset()
    {
        Array.Clear(_foreign);
        _peak = _lastShare = 0;
    }

    public void Update(Spectrum stems, double level, Spectrum master, double activity)
    {
        double spread = Math.Clamp(activity, LeastSplatter, MostSplatter);
        _peak = Math.Max(master.Power + level * level * stems.Power, _peak * PeakMemory);
        double floor = TrustedDepth * _peak + 1e-10, splatter = 0, share = 0;
        Span<float> weights = stackalloc float[Tiles.Count];
        for (int tile = 0; tile < Tiles.Count; tile++)
        {
            TileFit fit = Tiles.Compare(stems, master, tile);
            double expected = level * level * fit.ModelEnergy;
            if (fit.TargetEnergy > 1e-9 && expected > 1e-12)
                _foreign[tile].Add(Math.Max(fit.Misfit, 1 - MostExcess * expected / fit.TargetEnergy), ForeignMemory);
            double foreign = _foreign[tile].Value;
            double distrust = 1 + Distrust * foreign * foreign / (1.01 - foreign);
            splatter = splatter * SplatterDecay + spread * (1 - fit.Misfit) * fit.TargetEnergy / Tiles.Values(tile);
            double noise = (fit.Misfit * fit.TargetEnergy + 1e-3 * expected) / Tiles.Values(tile) + splatter;
            weights[tile] = (float)(1 / Math.Sqrt((noise + floor) * distrust));
            share += noise * weights[tile] * weights[tile] * Tiles.Values(tile) / FrameSamples;
        }
        Share = (share + _lastShare) / 2 + 1e-6;
        _lastShare = share;
        Draw(weights);
    }

    /// <summary>Steps between the tiles would smear the frame in time.</summary>
    private void Draw(ReadOnlySpan<float> weights)
    {
        for (int tile = 0; tile < Tiles.Count; tile++)
        {
            float from = Math.Min(weights[Math.Max(tile - 1, 0)], weights[tile]);
            float to = Math.Min(weights[Math.Min(tile + 1, Tiles.Count - 1)], weights[tile]);
            int start = Tiles.Start(tile), end = Tiles.End(tile);
            for (int bin = start; bin < end; bin += Lanes.Count)
            {
                Weights.Put(bin, Vector256.Create(from)
                    + (Floats.Indices + Vector256.Create(bin - start + 0.5f)) * ((to - from) / (end - start)));
            }
        }
    }
}

using System.Runtime.Intrinsics;
using Ussr.Dsp.Description;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Remainder;

namespace Ussr.Dsp.Match;

/// <summary>
/// Decides what of the master beyond the model is the chain's doing, and shares that among the stems by their power
/// in each bin. The chain's remainder is always faint against the stems that caused it. A sound that is in no stem
/// stands out somewhere, and then stays in Rest there, for a while after, and more readily everywhere else.
/// </summary>
internal sealed class RemainderSharer
{
    /// <summary>Where the stems are fainter than this, there is nobody to share with.</summary>
    private const float NoPower = 1e-18f;

    private readonly float[][] _powers = [Lanes.NewBins(), Lanes.NewBins()];
    private readonly float[] _ratios = new float[Tiles.Count], _held = new float[Tiles.Count];
    private readonly MatchError[] _errors = new MatchError[MaxStems];

    public void Reset() => Array.Clear(_held);

    /// <summary>
    /// Moves sound from the scene's Rest to its stems, and estimates how wrong each of those still is.
    /// </summary>
    public void Share(Scene scene, ChainModel model, FilterKeeper filters)
    {
        ObjectSet stems = scene.Sounding;
        Spectrum rest = scene.Objects[RestIndex];
        for (int slot = 0; slot < model.Paths.Length; slot++)
            _errors[model.Paths[slot].Stem] = new MatchError(model, slot, filters.Own.InUse.Count > 0);
        SumPowers(scene, stems);
        float elsewhere = OtherTiles * Measure(rest);
        float half = (float)(
            UsualShare + SharePerActivity * Math.Pow(model.Activity, 2) + SharePerChange * filters.Shared.RecentChange);
        for (int tile = 0; tile < Tiles.Count; tile++)
        {
            float excess = (_held[tile] + elsewhere) / half, chains = 1 / (1 + excess * excess);
            foreach (int stem in stems)
            {
                Overlaps own = Give(scene, stem, tile, chains);
                scene.MatchErrors[stem] += _errors[stem].Estimate(own, _ratios[tile], chains, isBass: tile == 0);
            }
            Take(rest, tile, chains);
        }
    }

    private void SumPowers(Scene scene, ObjectSet stems)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            float[] powers = _powers[channel];
            powers.AsSpan().Fill(NoPower);
            foreach (int stem in stems)
            {
                ChannelSpectrum spectrum = scene.Objects[stem][channel];
                for (int bin = 0; bin < HopSamples; bin += Lanes.Count)
                    powers.Put(bin, powers.At(bin) + spectrum[bin].Power);
            }
        }
    }

    /// <returns>The mean held share of the music's tiles.</returns>
    private float Measure(Spectrum rest)
    {
        float mean = 0;
        for (int tile = 0; tile < Tiles.Count; tile++)
        {
            Floats remainder = default, stems = default;
            for (int bin = Tiles.Start(tile), end = Tiles.End(tile); bin < end; bin += Lanes.Count)
            {
                remainder += rest.Left[bin].Power + rest.Right[bin].Power;
                stems += _powers[0].At(bin) + _powers[1].At(bin);
            }
            float ratio = _ratios[tile] = Vector256.Sum(remainder) / (Vector256.Sum(stems + remainder) + 1e-12f);
            _held[tile] = Math.Max(ratio, float.Lerp(ratio, _held[tile], Hold)) + 1e-12f;
            mean += tile < Tiles.Music ? _held[tile] / Tiles.Music : 0;
        }
        return mean;
    }

    /// <summary>Gives a stem its share of a tile's remainder, and tells how it lay there before.</summary>
    private Overlaps Give(Scene scene, int stem, int tile, float chains)
    {
        Floats energy = default, covered = default, overlap = default, given = default, contested = default;
        for (int channel = 0; channel < 2; channel++)
        {
            ChannelSpectrum spectrum = scene.Objects[stem][channel], rest = scene.Rest[channel];
            float[] powers = _powers[channel];
            for (int bin = Tiles.Start(tile), end = Tiles.End(tile); bin < end; bin += Lanes.Count)
            {
                ComplexLanes own = spectrum[bin], missed = rest[bin];
                Floats power = own.Power, remainder = missed.Power, all = powers.At(bin), share = power / all;
                energy += power;
                covered += power - power * share;
                overlap += power * remainder / (remainder + all);
                given += remainder * share;
                contested += remainder * share * (Floats.One - share);
                spectrum[bin] = own + missed * (share * chains);
            }
        }
        return new Overlaps(
            Vector256.Sum(energy), Vector256.Sum(covered), Vector256.Sum(overlap), Vector256.Sum(given),
            Vector256.Sum(contested));
    }

    private void Take(Spectrum rest, int tile, float chains)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            for (int bin = Tiles.Start(tile), end = Tiles.End(tile); bin < end; bin += Lanes.Count)
            {
                Floats claimed = Floats.One - Vector256.Create(NoPower) / _powers[channel].At(bin);
                rest[channel][bin] *= Floats.One - claimed * chains;
            }
        }
    }
}

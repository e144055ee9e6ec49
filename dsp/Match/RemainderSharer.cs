using System.Runtime.Intrinsics;
using Ussr.Dsp.Description;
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
    public void Share(Scene scene, ChainModel model, double filterChange)
    {
        ObjectSet stems = scene.Sounding;
        Spectrum rest = scene.Objects[RestIndex];
        for (int slot = 0; slot < model.Paths.Length; slot++)
        {
            int stem = model.Paths[slot].Stem;
            _errors[stem] = new MatchError(
                model.Activity, model.BassVariance(slot), model.Gains.Freedoms.Stems[stem].Variance,
                HasOwnFilter: !model.OwnFilters[stem].IsFlat);
        }
        SumPowers(scene, stems);
        float elsewhere = OtherTiles * Measure(rest);
        float half =
            (float)(UsualShare + SharePerActivity * Math.Pow(model.Activity, 2) + SharePerChange * filterChange);
        for (int tile = 0; tile < Tiles.Count; tile++)
        {
            float excess = (_held[tile] + elsewhere) / half, chains = 1 / (1 + excess * excess);
            Share(scene, tile, chains, channel: 0);
            Share(scene, tile, chains, channel: 1);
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

    private void Share(Scene scene, int tile, float chains, int channel)
    {
        ChannelSpectrum rest = scene.Objects[RestIndex][channel];
        float[] powers = _powers[channel];
        int start = Tiles.Start(tile), end = Tiles.End(tile);
        foreach (int stem in scene.Sounding)
        {
            ChannelSpectrum spectrum = scene.Objects[stem][channel];
            Floats energy = default, overlap = default, covered = default;
            for (int bin = start; bin < end; bin += Lanes.Count)
            {
                Floats power = spectrum[bin].Power, remainder = rest[bin].Power;
                energy += power;
                overlap += power * remainder / (remainder + powers.At(bin));
                covered += power - power * power / powers.At(bin);
                spectrum[bin] += rest[bin] * (power / powers.At(bin) * chains);
            }
            var own = new Overlaps(Vector256.Sum(energy), Vector256.Sum(covered), Vector256.Sum(overlap));
            scene.MatchErrors[stem] += _errors[stem].Estimate(own, _ratios[tile], chains, isBass: tile == 0);
        }
        for (int bin = start; bin < end; bin += Lanes.Count)
            rest[bin] *= Floats.One - (Floats.One - Vector256.Create(NoPower) / powers.At(bin)) * chains;
    }
}

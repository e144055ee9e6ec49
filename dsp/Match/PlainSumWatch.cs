using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match;

/// <summary>Notes the hops in which the master is just its stems' sum. Those need no model, and cost none.</summary>
internal sealed class PlainSumWatch(History<float> master, StemHistory stems)
{
    /// <summary>The power of dither at 16 bits, under which a difference is only rounding.</summary>
    public const double RoundingPower = 1e-9;

    /// <summary>A scene's later hop is this much older than the newest that was looked at before it.</summary>
    private const int SceneAge = ChainModel.OutputLag / HopSamples - 1;

    private readonly StereoBuffer<float> _sum = new(HopSamples), _hop = new(HopSamples);

    /// <summary>A bit for each hop that was not plain, the newest lowest.</summary>
    private uint _changed;
    private double _energy;

    /// <summary>Whether all is plain from the next scene up to now.</summary>
    public bool IsAllPlain => _changed << (30 - SceneAge) == 0;

    public bool IsScenePlain => (_changed >> SceneAge & 0b11) == 0;

    /// <summary>Whether the last hops prove that there is no chain. Near silence fits any, and says nothing.</summary>
    public bool ProvesNoChain => (_changed & 0b111) == 0 && _energy > PlainTellingPower * HopSamples;

    public void Reset()
    {
        _changed = 0;
        _energy = 0;
    }

    public void Look(long now, int leadSamples)
    {
        stems.Sum.Read(now - HopSamples - leadSamples, _sum);
        master.Read(now - HopSamples, _hop);
        _energy = _sum.Energy();
        bool isPlain = _sum.SquaredDistance(_hop) < PlainShare * _energy + RoundingPower * HopSamples;
        _changed = _changed << 1 | (isPlain ? 0u : 1u);
    }

    /// <summary>Those of some stems that were loud enough in the last hop to have shown a fault.</summary>
    public ObjectSet Audible(ObjectSet among, long now, int leadSamples)
    {
        ObjectSet audible = default;
        foreach (int stem in among)
        {
            stems[stem].Read(now - HopSamples - leadSamples, _hop);
            if (_hop.Energy() > PlainTellingShare * _energy)
                audible = audible.With(stem);
        }
        return audible;
    }
}

using Ussr.Dsp;

namespace Ussr.Songs.Encode;

/// <summary>What the encoder achieved, over the whole song.</summary>
internal sealed class EncodeTally
{
    private double _mixEnergy, _watermarkEnergy, _changeEnergy, _capacitySum, _usedSum, _restSum;
    private EncoderStatus _last;

    /// <summary>The encoder's last word, with means over all frames in place of its latest figures.</summary>
    public EncoderStatus Totals => _last with
    {
        CapacityKbps = Mean(_capacitySum),
        UsedKbps = Mean(_usedSum),
        EmptyShare = Mean(_last.FramesEmpty),
        RestToMixDb = 10 * Math.Log10(Mean(_restSum)),
        MixToWatermarkDb = UnderMixDb(_watermarkEnergy),
    };

    /// <summary>How each stem was fitted to the master.</summary>
    public IReadOnlyList<StemFit> Fits { get; set; } = [];

    /// <summary>Infinite without a lossy coder.</summary>
    public double MixToCodingNoiseDb { get; set; }

    /// <summary>The mix against all that was done to it: a watermark and dither, or a lossy coder's noise.</summary>
    public double MixToDifferenceDb => double.MinNumber(UnderMixDb(_changeEnergy), MixToCodingNoiseDb);

    public void Follow(in EncoderStatus status)
    {
        long frames = status.Frames - _last.Frames;
        _last = status;
        if (frames == 0)
            return;
        _capacitySum += frames * status.CapacityKbps;
        _usedSum += frames * status.UsedKbps;
        _restSum += frames * Math.Pow(10, status.RestToMixDb / 10);
    }

    public void AddEnergies(double mix, double watermark, double changed)
    {
        _mixEnergy += mix;
        _watermarkEnergy += watermark;
        _changeEnergy += changed;
    }

    private double UnderMixDb(double energy) =>
        energy > 0 ? 10 * Math.Log10(_mixEnergy / energy) : double.PositiveInfinity;

    private double Mean(double sumOverFrames) => sumOverFrames / Math.Max(1, _last.Frames);
}

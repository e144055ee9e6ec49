using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Rendering;

/// <summary>Takes one windowed frame of each object out of the mix. It has no memory of other frames.</summary>
internal sealed class FrameRenderer(BandLayout bands)
{
    /// <summary>A hole this far under its band's power is not worth filling.</summary>
    private const double NegligibleShare = 0.01;

    /// <summary>A beam that recovers this share of its object restores the rest alone.</summary>
    private const double TrustedShare = 0.5;

    /// <summary>Noise sounds louder than what it stands in for.</summary>
    private const double NoiseShare = 0.7;

    private readonly Beamformer _beams = new(bands);
    private readonly Stft _stft = new();
    private readonly Spectrum _separated = new();
    private FrameResidual? _residual;

    /// <summary>Valid for those in <see cref="Sounding"/>.</summary>
    public StereoBuffer<float>[] Objects { get; } =
        [.. Enumerable.Range(0, MaxObjects).Select(_ => new StereoBuffer<float>(FrameSamples))];

    public ObjectSet Sounding { get; private set; }

    /// <summary>Sets Wiener beams, with no residual.</summary>
    public void Steer(SourceModel model)
    {
        _beams.Steer(model);
        _residual = null;
        Sounding = model.Sounding;
    }

    /// <summary>Sets the beams for a frame, once: PCMV adds its filling noise to the frame's residual.</summary>
    public void Steer(ParsedFrame frame, Separator separator)
    {
        Steer(frame.Model);
        _residual = frame.Header.HasResidual ? frame.Residual : null;
        if (separator == Separator.Pcmv)
            RestorePower(frame, new NoiseFill(frame.NoiseSeed));
    }

    /// <param name="mix">The mix's frame.</param>
    /// <param name="gain">What it has had since it was encoded.</param>
    /// <param name="isSwapped">Whether it has left and right exchanged. The objects then have too.</param>
    /// <param name="mostPower">What the objects may have together, against the mix, whatever the data says.</param>
    public void Render(Spectrum mix, float gain, bool isSwapped, double mostPower)
    {
        double powerLeft = mostPower * mix.Power;
        foreach (int index in Sounding)
        {
            Separate(mix, index, gain, isSwapped);
            double power = _separated.Power;
            if (!double.IsFinite(power))
            {
                Objects[index].Clear();
                continue;
            }
            if (power > powerLeft)
                _separated.Scale((float)Math.Sqrt(powerLeft / power));
            powerLeft = Math.Max(powerLeft - power, 0);
            _stft.SynthesiseAlone(_separated, Objects[index]);
        }
    }

    /// <summary>
    /// The power per bin that PCMV gives back to an object in one band: by its beam, and as noise. Null if the band is
    /// left as it is.
    /// </summary>
    public static (double ByBeam, double AsNoise)? Restoration(ParsedFrame frame, int band, int index, double recovered)
    {
        double power = frame.Model[band, index].Power;
        if (!frame.Header.HasResidual)
            return (power - recovered, 0);
        double missing = frame.Residual.MissingPower(band, index);
        if (missing <= NegligibleShare * power)
            return null;

        // Turning up a beam that holds mostly other objects would let them in; noise takes that share.
        double own = Math.Min(recovered / (TrustedShare * power), 1);
        return (missing * own, NoiseShare * missing * (1 - own));
    }

    private void RestorePower(ParsedFrame frame, NoiseFill noise)
    {
        BandLayout layout = frame.Model.Bands;
        foreach (int index in frame.Model.Sounding)
        {
            for (int band = 0; band < layout.Count; band++)
            {
                if (Restoration(frame, band, index, _beams.RecoveredPower(band, index)) is not var (byBeam, asNoise))
                    continue;
                _beams.Restore(band, index, byBeam);
                if (_residual?.Coefficients[index] is { } coefficients)
                    noise.Add(frame.Model[band, index], asNoise, layout.Start(band), layout.End(band), coefficients);
            }
        }
    }

    private void Separate(Spectrum mix, int index, float gain, bool isSwapped)
    {
        if (isSwapped)
            mix.SwapChannels();
        _beams.Separate(mix, index, _separated);
        if (_residual is not null)
            _separated.AddMdct(_residual.Coefficients[index], gain);
        if (!isSwapped)
            return;
        mix.SwapChannels();
        _separated.SwapChannels();
    }
}

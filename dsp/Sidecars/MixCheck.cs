using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Sidecars;

/// <summary>
/// A signature is made to survive lossy coding, and so survives edits that spoil the objects too. This finds them, by
/// comparing the audio's covariance in each band with the one that the frame's description adds up to.
/// </summary>
internal sealed class MixCheck(int sampleRate)
{
    /// <summary>Lossy coding keeps the level and the stereo image up to here.</summary>
    private const double HighestHertz = 8000;

    private const double BassHertz = 150, TrebleHertz = 2500;

    /// <summary>A band this far under the frame's mean is more coding noise than music.</summary>
    private const double FaintShare = 1e-4;

    /// <summary>The log likelihood ratio that changes the channels' order, and the most that is saved up.</summary>
    private const double SwapEvidence = 4, MostEvidence = 24;
    private const int MostSigns = 8;

    /// <summary>A description is coarse, and stems that share a sound do not add up as it assumes.</summary>
    private const double MostBalanceDb = 1.5, MostNarrowingDb = 3.5, MostWideningDb = 4.5, MostToneDb = 3;

    /// <summary>Lossy coding at a low rate gives a narrow mix up to this much side of its own.</summary>
    private const double CodingWidthDb = -13;

    private const double MonoWidthDb = -25;

    private const double MemorySeconds = 2;
    private const int FewestFrames = 24;

    private readonly double _memory = RunningMean.Memory(MemorySeconds, sampleRate);
    private readonly (double SumDb, double Count)[] _tones = new (double, double)[3];
    private Covariance _heard, _described;
    private double _evidenceForSwap;
    private int _frames, _signsForSwap;

    public bool IsSwapped { get; set; }

    public MixChange Change { get; private set; }

    public void Reset()
    {
        _heard = _described = default;
        Array.Clear(_tones);
        _frames = 0;
        Change = MixChange.None;
        _evidenceForSwap = _signsForSwap = 0;
        IsSwapped = false;
    }

    /// <summary>Weighs one more frame's word on the order of the channels.</summary>
    /// <param name="model">The frame's description.</param>
    /// <param name="mix">Its audio.</param>
    /// <param name="signsForSwap">How many more of its signature's signs fit when the channels are swapped.</param>
    public void FindOrder(SourceModel model, Spectrum mix, int signsForSwap)
    {
        double evidence = 0;
        for (int band = 0; band < model.Bands.Count && model.Bands.CentreHertz(band) < HighestHertz; band++)
        {
            // With the band's level unknown, a covariance's likelihood goes by the logarithm of tr(R⁻¹ C).
            Covariance heard = Describer.Measure(mix, model.Bands.Start(band), model.Bands.End(band));
            Covariance inverse = model.Mix(band).Inverse();
            double ratio = Math.Log(inverse.TraceOfProduct(heard) / inverse.TraceOfProduct(heard.Swapped));
            evidence += double.IsFinite(ratio) ? ratio : 0;
        }
        _evidenceForSwap = Math.Clamp(_evidenceForSwap + evidence, -MostEvidence, MostEvidence);
        _signsForSwap = Math.Clamp(_signsForSwap + signsForSwap, -MostSigns, MostSigns);

        // A change of balance can look like a swap, but not to the signs.
        if (Math.Abs(_evidenceForSwap) > SwapEvidence && _evidenceForSwap * _signsForSwap >= 0)
            IsSwapped = _evidenceForSwap > 0;
    }

    /// <summary>Compares one more frame with its description.</summary>
    /// <param name="model">The description.</param>
    /// <param name="mix">The audio.</param>
    /// <param name="gain">The gain that it has had.</param>
    /// <param name="isOriginal">Whether its signature is exact, so that the description is at fault.</param>
    public void Compare(SourceModel model, Spectrum mix, double gain, bool isOriginal)
    {
        _heard *= _memory;
        _described *= _memory;
        foreach (ref (double SumDb, double Count) tone in _tones.AsSpan())
            tone = (tone.SumDb * _memory, tone.Count * _memory);
        for (int band = 0; band < model.Bands.Count && model.Bands.CentreHertz(band) < HighestHertz; band++)
        {
            Covariance heard = Describer.Measure(mix, model.Bands.Start(band), model.Bands.End(band));
            Covariance described = model.Mix(band) * (gain * gain);
            if (!(heard.Trace > 0 && described.Trace > FaintShare * mix.Power))
                continue;
            heard = IsSwapped ? heard.Swapped : heard;
            Add(model.Bands.CentreHertz(band), heard, isOriginal ? heard : described);
        }
        _frames = Math.Min(_frames + 1, FewestFrames);
        Change = _frames < FewestFrames ? MixChange.None : Judge();
    }

    private static double Decibels(double powerRatio) => 10 * Math.Log10(powerRatio);

    /// <summary>A ratio of powers, no further from 0 dB than mono is. Rounding may have left one negative.</summary>
    private static double RatioDb(double power, double other) =>
        Math.Clamp(Decibels(Math.Max(power, 0) / Math.Max(other, 0)), MonoWidthDb, -MonoWidthDb);

    /// <summary>The side's power against the middle's.</summary>
    private static double WidthDb(Covariance mix) => RatioDb(mix.Trace - 2 * mix.Cross, mix.Trace + 2 * mix.Cross);

    private void Add(double hertz, Covariance heard, Covariance described)
    {
        _heard += heard * (1 / heard.Trace);
        _described += described * (1 / described.Trace);
        ref (double SumDb, double Count) tone = ref _tones[hertz < BassHertz ? 0 : hertz < TrebleHertz ? 1 : 2];
        tone = (tone.SumDb + Decibels(heard.Trace / described.Trace), tone.Count + 1);
    }

    private MixChange Judge()
    {
        double width = WidthDb(_heard), wanted = WidthDb(_described);
        double balance = RatioDb(_heard.Right, _heard.Left) - RatioDb(_described.Right, _described.Left);
        bool isNarrower = wanted - width > MostNarrowingDb;
        bool isWider = width - Math.Max(wanted, CodingWidthDb) > MostWideningDb;
        return isNarrower && width == MonoWidthDb ? MixChange.Mono
            : Math.Abs(balance) > MostBalanceDb ? MixChange.Balance
            : isWider && Math.Abs(width + wanted) < MostWideningDb ? MixChange.OneChannelInverted
            : isNarrower || isWider ? MixChange.Width
            : ToneSpreadDb() > MostToneDb ? MixChange.Tone
            : MixChange.None;
    }

    /// <summary>How far bass, middle and treble have moved apart. One with little to go by is left out.</summary>
    private double ToneSpreadDb()
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach ((double sumDb, double count) in _tones)
        {
            if (count < 2 * FewestFrames)
                continue;
            least = Math.Min(least, sumDb / count);
            most = Math.Max(most, sumDb / count);
        }
        return most - least;
    }
}

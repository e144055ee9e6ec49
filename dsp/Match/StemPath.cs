using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Match.Dynamics;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match;

/// <summary>Working space that all paths share, since they run in turn.</summary>
internal sealed class PathTools
{
    public StereoFft Fft { get; } = new(FrameSamples);

    public StereoBins Bins { get; } = new(HopSamples);

    public Stft Stft { get; } = new();

    public Spectrum Spectrum { get; } = new();

    public StereoBuffer<float> Frame { get; } = new(FrameSamples);

    public float[] Gains { get; } = new float[StemPath.MovedSamples];
}

/// <summary>One stem's way through the model of the chain: its filter, and then the gains that move.</summary>
internal sealed class StemPath(int stem, PathTools tools)
{
    /// <summary>A hop, and what the peaks' fit needs to see after it.</summary>
    public const int MovedSamples = HopSamples + PeakTracker.MarginSamples;

    /// <summary>A frame is measured two hops before its gains are known.</summary>
    private const int Frames = 3;

    /// <summary>Raises the start of a frame's falling half to what the next frame will make it.</summary>
    private static readonly float[] Completion = [.. Enumerable.Range(0, MovedSamples)
        .Select(n => n < HopSamples ? 1 : (float)(1 / (Window.Values[n] * Window.Values[n])))];

    private readonly Convolver _convolver = new(tools.Fft, tools.Bins);
    private readonly History<float> _filtered = new(4 * HopSamples);
    private readonly Spectrum[] _spectra = [.. Enumerable.Range(0, Frames).Select(_ => new Spectrum())];
    private readonly float[] _expectedGains = new float[Frames];
    private int _newest;
    private double _power;

    public int Stem => stem;

    /// <summary>The newest frame that has come out of the filter.</summary>
    public Spectrum Newest => _spectra[_newest];

    /// <summary>The gain that the stem has against the level, as far as is known as that frame is measured.</summary>
    public float ExpectedGain => _expectedGains[_newest];

    /// <summary>Its mixing matrix's gain, to which that sinks back.</summary>
    public float UsualGain { get; private set; }

    public float LastUsualGain { get; private set; }

    /// <summary>The newest frame's power at that gain.</summary>
    public double UsualPower => _power * UsualGain * UsualGain;

    /// <summary>What the shelves add: a finished hop, then one that still lacks its next frame.</summary>
    public StereoBuffer<float> Shelved { get; } = new(FrameSamples);

    /// <summary>The stem after the filter and the moving gains.</summary>
    public StereoBuffer<float> Moved { get; } = new(MovedSamples);

    public void Reset(float usualGain)
    {
        _convolver.Reset();
        _filtered.Clear();
        Shelved.Clear();
        Array.Clear(_expectedGains);
        UsualGain = usualGain;
    }

    /// <summary>Takes the hop that begins at <paramref name="start"/>, and overwrites it.</summary>
    public void Filter(ChainFilter filter, StereoBuffer<float> hop, long start)
    {
        _convolver.Process(filter, hop);
        _filtered.Write(start - ChainFilter.LookAheadSamples, hop);
        _filtered.Read(start - ChainFilter.LookAheadSamples - HopSamples, tools.Frame);
        _newest = (_newest + 1) % Frames;
        tools.Stft.Analyse(tools.Frame, Newest);
        _power = Newest.Power;
    }

    public void Expect(float usualGain, float gain)
    {
        (LastUsualGain, UsualGain) = (UsualGain, usualGain);
        _expectedGains[_newest] = gain;
    }

    /// <summary>Applies the gains of the frame that begins at <paramref name="start"/>.</summary>
    public void Move(ReadOnlySpan<float> ownGains, GainLayers layers, long start)
    {
        int oldest = (_newest + 1) % Frames;
        _filtered.Read(start, tools.Frame);
        Shelved.AdvanceOneHop();
        bool sounds = ownGains.ContainsAnyExcept(0) && _expectedGains[oldest] != 0 && !tools.Frame.IsSilent();
        for (int layer = 0; layer < layers.Count && sounds; layer++)
        {
            tools.Spectrum.Filter(_spectra[oldest], layers.Responses[layer], _expectedGains[oldest]);
            tools.Stft.Synthesise(tools.Spectrum, layers.Gains[layer], Shelved);
        }
        GainSmoother.Draw(ownGains, tools.Gains);
        for (int channel = 0; channel < 2; channel++)
        {
            float[] moved = Moved[channel];
            TensorPrimitives.Multiply(Shelved[channel].AsSpan(0, MovedSamples), Completion, moved);
            TensorPrimitives.MultiplyAdd<float>(
                tools.Frame[channel].AsSpan(0, MovedSamples), tools.Gains, moved, moved);
            Samples.Tame(moved, moved);
        }
    }
}

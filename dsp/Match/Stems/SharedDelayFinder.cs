using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Watches for stems that all reach the encoder before the mix does, as they do past a limiter, or after it.
/// </summary>
internal sealed class SharedDelayFinder(int sampleRate)
{
    public const int MaxLeadSamples = 16384;

    /// <summary>The encoder waits this long for stems that come after the mix.</summary>
    public const int AbsorbedLateSamples = 4 * HopSamples;

    /// <summary>Sends come late by the encoder's own latency; this leaves room for other plugins' too.</summary>
    private const int MaxLateSamples = 22528;

    private const int FramesPerLook = 4;

    private readonly LagCorrelator _correlator = new(
        -MaxLateSamples, MaxLeadSamples, RunningMean.Memory(2, sampleRate));
    private readonly StereoBuffer<float> _read = new(FrameSamples), _mono = new(FrameSamples);
    private int _frames;

    /// <summary>How much earlier the stems are found to be; negative if they are later.</summary>
    public int Lag { get; set => field = Math.Clamp(value, -MaxLateSamples, MaxLeadSamples); }

    /// <summary>That, as far as it can be made up for.</summary>
    public int LeadSamples => LateSamples > 0 ? 0 : Lag;

    /// <summary>How late the stems are, if that is too late; else 0.</summary>
    public int LateSamples => Lag < -AbsorbedLateSamples ? -Lag : 0;

    public void Reset()
    {
        if (_frames > 0)
            _correlator.Reset();
        _frames = 0;
    }

    public void Listen(History<float> master, History<float> stemSum, long start)
    {
        master.Read(start, _read);
        TensorPrimitives.Add<float>(_read.Left, _read.Right, _mono.Left);
        stemSum.Read(start, _read);
        TensorPrimitives.Add<float>(_read.Left, _read.Right, _mono.Right);
        _correlator.Add(_mono);

        _frames = _frames % FramesPerLook + 1;
        if (_frames == FramesPerLook)
            Lag = _correlator.BetterThan(Lag)?.Lag ?? Lag;
    }
}

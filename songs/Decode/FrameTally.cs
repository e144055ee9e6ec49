using Ussr.Dsp;
using Ussr.Dsp.Sidecars;
using Ussr.Songs.Harm;

namespace Ussr.Songs.Decode;

/// <summary>Counts the frames that lie wholly inside a file, and notes where those without data are.</summary>
/// <param name="songSampleRate">The rate that the song was encoded at.</param>
internal sealed class FrameTally(int songSampleRate) : ISidecarWitness
{
    // Damage with less than this between is one stretch to a listener.
    private const int LeastGapSamples = 4 * Format.FrameSamples;

    private bool _isInNewerData;
    private MixChange _changeNow;
    private long? _leadInStart;

    /// <summary>The file's length, once its end has been met.</summary>
    public long? FileLength { get; set; }

    public long? FirstIntactStart { get; private set; }

    /// <summary>Where the latest intact frame started.</summary>
    public long LastIntactStart { get; private set; }

    /// <summary>From where that frame's description was used: earlier than the frame, if sound led into it.</summary>
    public long SeparationStart { get; private set; }

    public long Intact { get; private set; }

    /// <summary>Those of the intact frames whose audio has been changed in a way that spoils the objects.</summary>
    public long Changed { get; private set; }

    /// <summary>The latest such change.</summary>
    public MixChange Change { get; private set; }

    public long Empty { get; private set; }

    /// <summary>Those of the empty frames that are loud enough to hear.</summary>
    public long AudibleEmpty { get; private set; }

    public long Damaged { get; private set; }

    public long WithRoom => Intact + Damaged;

    public long Bytes { get; private set; }

    /// <summary>Where the damaged frames lie, in order.</summary>
    public List<RoughStretch> DamagedStretches { get; } = [];

    /// <summary>Where the audible empty frames lie, in order.</summary>
    public List<RoughStretch> AudibleEmptyStretches { get; } = [];

    /// <summary>Whether some frames are of a later version. They count as damaged.</summary>
    public bool HasNewerData { get; private set; }

    /// <summary>What the frames that fit a sidecar say of the audio's processing.</summary>
    public HarmMeter Harm { get; } = new(songSampleRate);

    /// <summary>The mean rate of the intact frames.</summary>
    public double Kbps => Format.Kbps(Bytes, Math.Max(1, Intact) * Format.HopSamples, songSampleRate);

    /// <summary>A frame's report does not say why it failed, but the decoder's state after it does.</summary>
    public void Follow(DecoderStatus status)
    {
        _changeNow = status.Change;
        _isInNewerData = status.State == DecoderState.NewerVersion;
        HasNewerData |= _isInNewerData;
    }

    public void OnFit(in HeardFrame frame) => Harm.Add(frame);

    public void OnFrame(in FrameReport report)
    {
        if (report.Outcome == FrameOutcome.Intact)
            SeparationStart = _leadInStart ?? report.StartSample;
        _leadInStart = report.LeadsIn ? _leadInStart ?? report.StartSample : null;
        if (report.StartSample < 0 || report.StartSample + Format.FrameSamples > FileLength)
            return;
        if (report.Outcome == FrameOutcome.Intact)
        {
            CountIntact(report);
        }
        else if (report.Outcome == FrameOutcome.Damaged)
        {
            Damaged++;
            Note(DamagedStretches, report.StartSample, MixChange.None);
        }
        else
        {
            Empty++;
            if (!report.IsAudibleWithoutData)
                return;
            AudibleEmpty++;
            Note(AudibleEmptyStretches, report.StartSample, MixChange.None);
        }
    }

    private void CountIntact(in FrameReport report)
    {
        Intact++;
        Bytes += report.Bytes;
        FirstIntactStart ??= report.StartSample;
        LastIntactStart = report.StartSample;
        if (_changeNow == MixChange.None)
            return;
        Changed++;
        Change = _changeNow;
        Note(DamagedStretches, report.StartSample, _changeNow);
    }

    private void Note(List<RoughStretch> stretches, long start, MixChange change)
    {
        if (stretches is not [.., RoughStretch last] || start >= last.End + LeastGapSamples)
            stretches.Add(last = new RoughStretch { Start = start });
        stretches[^1] = last with
        {
            End = start + Format.FrameSamples,
            IsNewer = last.IsNewer || _isInNewerData,
            Change = change == MixChange.None ? last.Change : change,
        };
    }
}

using Ussr.Dsp.Decoding;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Resampling;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Sidecars;

/// <summary>
/// Keeps a sidecar aligned with the audio, and gives out a frame only when its signature fits what is heard.
/// </summary>
internal sealed class SidecarFollower : IFrameSource
{
    /// <summary>
    /// Wrong signs that a frame may have: few when nothing else speaks for it, more within a run of good ones.
    /// </summary>
    private const int MostErrorsAlone = 4, MostErrorsInRun = 11;

    /// <summary>
    /// How far the signs must agree when each counts by its size. The faint bins are the ones that MP3 flips.
    /// </summary>
    private const double LeastAgreement = 0.7;

    /// <summary>
    /// With more wrong signs than this on average, a like-sounding bar may have been taken for the right one.
    /// </summary>
    private const double SuspectErrors = 2.5;

    /// <summary>That average is over about five frames, so one bad frame does not start a search.</summary>
    private const double ErrorFollowing = 0.2;

    /// <summary>
    /// An unconfirmed alignment gets this many frames to prove itself; in hours of them one would fit by chance.
    /// </summary>
    private const int ChancesAlone = 32;

    /// <summary>A search that has failed this often tries the other order of the channels.</summary>
    private const int SearchesPerOrder = 16;

    /// <summary>-70 dBFS. Under it, a lossy codec's noise decides the signs.</summary>
    private const double QuietPower = 1e-7;

    /// <summary>The share of each frame's gain that is followed, and the step that only a fader makes.</summary>
    private const double GainFollowing = 0.25, FaderStep = 0.05;

    private readonly int _sampleRate;
    private readonly History<float> _mix;
    private readonly int[] _bins;
    private readonly SignatureSearch _search;
    private readonly MixCheck _check;
    private readonly PhaseFinder? _phase;
    private readonly Stft _stft = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples);
    private readonly Spectrum _spectrum = new();
    private Alignment _alignment;
    private long _timelineAtZero;
    private Signature _stored;
    private int _misses, _searches;
    private bool _isInRun, _isGainStale;
    private double _gain = 1, _usualErrors;

    /// <param name="sampleRate">That of the audio as it is heard here.</param>
    /// <param name="mix">The audio.</param>
    /// <param name="grid">If the audio has been resampled to that rate, where its samples are taken.</param>
    public SidecarFollower(int sampleRate, History<float> mix, SongGrid? grid)
    {
        _sampleRate = sampleRate;
        _mix = mix;
        _bins = Signature.BinsAt(sampleRate);
        _search = new SignatureSearch(_bins);
        _check = new MixCheck(sampleRate);
        _phase = grid is null ? null : new PhaseFinder(grid, _bins);
        Locate(0, 0);
        OffsetSamples = 0;
    }

    public Sidecar? Sidecar
    {
        get;
        set
        {
            field = value;
            _check.Reset();
            EndRun();
        }
    }

    public ISidecarWitness? Witness { get; set; }

    public DecoderState StateWithoutData =>
        Sidecar?.SampleRate == _sampleRate ? DecoderState.SidecarMismatch : DecoderState.SidecarWrongRate;

    /// <summary>The timeline position of the sidecar's first sample. Its frame 0 starts one hop before that.</summary>
    public long OffsetSamples
    {
        get => _alignment.Origin + HopSamples + _timelineAtZero;
        set
        {
            _alignment = _alignment with { Origin = value - HopSamples - _timelineAtZero };
            _phase?.Forget();
            EndRun();
        }
    }

    /// <summary>What has been done to the channels. Like the offset, it takes some frames to find.</summary>
    public (bool IsInverted, bool IsSwapped) Orientation
    {
        get => (_alignment.IsInverted, _check.IsSwapped);
        set => (_alignment, _check.IsSwapped) = (_alignment with { IsInverted = value.IsInverted }, value.IsSwapped);
    }

    /// <summary>
    /// Says which place on the timeline a position in the audio has. The sidecar stays where it is on the timeline.
    /// </summary>
    public void Locate(long position, long timelineSample)
    {
        _alignment = _alignment with { Origin = _alignment.Origin + _timelineAtZero - (timelineSample - position) };
        _timelineAtZero = timelineSample - position;
        _search.Reset();
        EndRun();
    }

    public Reception Receive(ref long start)
    {
        if (Sidecar is not { } sidecar || sidecar.SampleRate != _sampleRate)
            return new Reception(FrameFault.Damaged);
        long onGrid = _alignment.StartAtOrBefore(start);
        Reception reception = Read(sidecar, onGrid);
        if ((reception.Fault == FrameFault.Damaged || _usualErrors > SuspectErrors)
            && Search(sidecar, start, reception.Fault) is { } found
            && (found != _alignment || reception.Fault == FrameFault.Damaged))
        {
            bool hasMoved = found.Origin != _alignment.Origin;
            _alignment = found with { Origin = found.Origin + (hasMoved ? _phase?.Restart() ?? 0 : 0) };
            _isInRun = true;
            _misses = 1;
            _usualErrors = 0;
            onGrid = _alignment.StartAtOrBefore(start);
            reception = Read(sidecar, onGrid);
        }
        if (reception.Fault == FrameFault.None)
        {
            start = onGrid;
            _searches = 0;
            _phase?.Hear(start, Left(_check.IsSwapped), Right(_check.IsSwapped), _stored.Signs ^ _alignment.Flip);
        }
        return reception;
    }

    public Reception Peek(ref long start)
    {
        if (Sidecar is not { } sidecar || sidecar.SampleRate != _sampleRate)
            return new Reception(FrameFault.Damaged);
        start = _alignment.StartAtOrBefore(start);
        Hear(sidecar, start);
        return FitsAlone(_check.IsSwapped) || FitsAlone(!_check.IsSwapped)
            ? Open(sidecar, start)
            : new Reception(FrameFault.Damaged);
    }

    /// <summary>The payload that a later frame will have if the alignment holds; empty if there is none.</summary>
    public ReadOnlyMemory<byte> PayloadAt(long start)
    {
        long frame = _alignment.FrameAt(start);
        if (Sidecar is not { } sidecar || frame < 0 || frame >= sidecar.FrameCount)
            return default;
        return sidecar.TryPayload((int)frame, out ReadOnlyMemory<byte> payload) ? payload : default;
    }

    /// <summary>Completes the last reception with what the audio shows against that frame's description.</summary>
    public Reception Review(Reception reception, SourceModel model)
    {
        bool wasSwapped = _check.IsSwapped, isOriginal = IsAsGoodAsStored(Heard(wasSwapped));
        if (!isOriginal)
            _check.FindOrder(model, _spectrum, Errors(isSwapped: false) - Errors(isSwapped: true));

        // A lossy codec makes each frame's level a little wrong, so it is smoothed, unless a fader has clearly moved.
        double gain = double.Exp2(0.5 * (Heard(_check.IsSwapped).Level - _stored.Level) / Signature.StepsPerOctave);
        bool hasJumped = _isGainStale || _check.IsSwapped != wasSwapped || Math.Abs(gain / _gain - 1) > FaderStep;
        _gain += (gain - _gain) * (hasJumped ? 1 : GainFollowing);
        Witness?.OnFit(new HeardFrame(
            model, Left(_check.IsSwapped), Right(_check.IsSwapped), _stored.Signs ^ _alignment.Flip, gain,
            FollowsLast: !_isGainStale));
        _isGainStale = false;
        _check.Compare(model, _spectrum, _gain, isOriginal);
        return reception with
        {
            Gain = _alignment.IsInverted ? -_gain : _gain,
            IsSwapped = _check.IsSwapped,
            Change = _check.Change,
        };
    }

    private void EndRun()
    {
        _isInRun = false;
        _misses = 1;
        _usualErrors = 0;
    }

    private Alignment? Search(Sidecar sidecar, long start, FrameFault fault)
    {
        bool triesOtherOrder = _searches / SearchesPerOrder == 1;
        if (fault == FrameFault.Damaged)
            _searches = (_searches + 1) % (2 * SearchesPerOrder);
        return _search.Find(_mix, start, sidecar.Signatures, _alignment, _check.IsSwapped ^ triesOtherOrder);
    }

    private Reception Read(Sidecar sidecar, long start)
    {
        Hear(sidecar, start);
        int mostErrors = _isInRun ? MostErrorsInRun : _misses < ChancesAlone ? MostErrorsAlone : -1;
        if (!Fits(_check.IsSwapped, mostErrors) && !FitsAlone(!_check.IsSwapped))
        {
            if (_spectrum.Power < QuietPower)
                return new Reception(FrameFault.Quiet);
            _isInRun = false;
            _misses = Math.Min(_misses + 1, ChancesAlone);
            return new Reception(FrameFault.Damaged);
        }
        _usualErrors += ErrorFollowing * (Errors(_check.IsSwapped) - _usualErrors);
        _isGainStale |= _misses > 0;
        _isInRun = true;
        _misses = 0;
        return Open(sidecar, start);
    }

    private void Hear(Sidecar sidecar, long start)
    {
        _mix.Read(start, _frame);
        _stft.Analyse(_frame, _spectrum);
        _stored = sidecar.Signatures[_alignment.FrameAt(start)];
    }

    private Reception Open(Sidecar sidecar, long start)
    {
        FrameFault fault = !sidecar.TryPayload((int)_alignment.FrameAt(start), out ReadOnlyMemory<byte> payload)
            ? FrameFault.Damaged
            : payload.IsEmpty ? FrameFault.Empty : FrameFault.None;
        return new Reception(fault, payload, 1, DataSource.Sidecar, SidecarFormat.RecordOverheadBytes);
    }

    /// <summary>The signature of the frame in hand, with its polarity put back.</summary>
    private Signature Heard(bool isSwapped)
    {
        var heard = Signature.Of(Left(isSwapped).Re, Right(isSwapped).Re, _bins);
        return heard with { Signs = heard.Signs ^ _alignment.Flip };
    }

    private ChannelSpectrum Left(bool isSwapped) => isSwapped ? _spectrum.Right : _spectrum.Left;

    private ChannelSpectrum Right(bool isSwapped) => Left(!isSwapped);

    /// <summary>Whether the two differ by no more than rounding or a watermark would make them.</summary>
    private bool IsAsGoodAsStored(Signature heard) =>
        Signature.Errors(heard.Signs, _stored.Signs) <= 1 && Math.Abs(heard.Level - _stored.Level) <= 1;

    private int Errors(bool isSwapped) => Signature.Errors(Heard(isSwapped).Signs, _stored.Signs);

    private bool FitsAlone(bool isSwapped) => _misses < ChancesAlone && Fits(isSwapped, MostErrorsAlone);

    private bool Fits(bool isSwapped, int mostErrors) =>
        _stored.Level > 0 && Agreement(isSwapped) > LeastAgreement && Errors(isSwapped) <= mostErrors;

    private double Agreement(bool isSwapped)
    {
        double agreeing = 0, all = 1e-30;
        uint signs = _stored.Signs ^ _alignment.Flip;
        for (int i = 0; i < Signature.Bins; i++)
        {
            float value = Signature.Blend(Left(isSwapped).Re[_bins[i]], Right(isSwapped).Re[_bins[i]]);
            agreeing += (signs >> i & 1) == 0 ? value : -value;
            all += Math.Abs(value);
        }
        return agreeing / all;
    }
}

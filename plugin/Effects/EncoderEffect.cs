using System.Text;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Sends;
using Ussr.Plugin.Sidecars;
using Encoder = Ussr.Dsp.Encoder;

namespace Ussr.Plugin.Effects;

/// <summary>USSR Encoder: hides in a mix what it takes to separate the stems of its sends and aux inputs.</summary>
internal sealed class EncoderEffect : LinkedEffect
{
    private readonly BusBlock _stems = new(Format.MaxStems, AudioBlock.MaxSamples);
    private readonly SidecarRecorder _recorder;
    private readonly SidecarPass _pass;
    private readonly Parameter _writeSidecar;
    private readonly Parameter _status;
    private readonly Parameter _sidecarStatus;
    private readonly Parameter _matchStatus;
    private readonly MatchKeeper _learnt = new();
    private readonly Receiver _receiver = new();
    private readonly NotesKeeper _notes;
    private readonly PassMeter _meter;
    private volatile NameList _names = NameList.Empty;
    private volatile SendWatch? _sends;
    private Encoder? _encoder;
    private int _sampleRate, _staleSamples;
    private bool _hasStems, _wasRolling, _mustRestart;
    private EncoderCondition _condition;

    private EncoderEffect(IHost host) : base(EffectSpec.Encoder, host, EncoderParameters.AutomationTiming)
    {
        _notes = new NotesKeeper(Link, _receiver.Seating);
        _recorder = new SidecarRecorder(Link);
        _meter = new PassMeter(Link);
        _pass = new SidecarPass(_recorder, onSpent: () => _writeSidecar?.Report(0));
        _writeSidecar = Setting(EncoderParameters.WriteSidecar, on => _pass.IsArmed = on != 0);
        _status = Readout(Readouts.Encoder);
        _sidecarStatus = Readout(Readouts.EncoderSidecar);
        _matchStatus = Readout(Readouts.EncoderMatch);
        Switchboard.Add(_receiver);
    }

    public static EffectClass Class { get; } = Declare(EffectSpec.Encoder, host => new EncoderEffect(host));

    public override IReadOnlyList<string> Inputs { get; } =
        ["Mix", .. Enumerable.Range(1, Format.MaxStems).Select(number => $"Stem {number}")];

    public override IReadOnlyList<string> Outputs { get; } = ["Output"];

    public override int LatencySamples => Encoder.LatencySamples;

    /// <summary>A sidecar has a record for every hop, silent or not.</summary>
    public override bool NeedsSilence => true;

    private Encoder Encoder => _encoder ?? throw new InvalidOperationException("The encoder has not been prepared.");

    private EncoderSettings Settings
    {
        get => Encoder.Settings;
        set => Encoder.Settings = value;
    }

    public override IEnumerable<Parameter> DeclareParameters() =>
    [
        Setting(EncoderParameters.Delivery, choice => Settings = Settings with { Delivery = (Delivery)choice }),
        Setting(EncoderParameters.MixSource, choice => Settings = Settings with { MixSource = (MixSource)choice }),
        _writeSidecar,
        Setting(
            EncoderParameters.SidecarRate,
            choice => Settings = Settings with { SidecarKbpsPerObject = EncoderParameters.SidecarKbpsPerStem[choice] }),
        Timing,
        BypassSwitch(EncoderParameters.Bypass, on => Settings = Settings with { Bypass = on }),
        _status,
        _sidecarStatus,
        _matchStatus,

        // These come last, since some hosts' scripts find a parameter by its place.
        Quality(EncoderParameters.Quality, decibels => Aim(Settings.Quality with { AllDb = decibels })),
        .. EncoderParameters.StemQualities.Select((spec, stem) =>
            Quality(spec, decibels => Aim(Settings.Quality.WithStem(stem, decibels)))),
    ];

    public override bool Prepare(int sampleRate)
    {
        _pass.Settle();
        Link.SetSampleRate(sampleRate);
        if (!Format.Supports(sampleRate)) return false;
        if (sampleRate == _sampleRate) return true;
        _encoder = new Encoder(sampleRate);
        _sends = new SendWatch(_receiver, new StrayWatch(sampleRate));
        _learnt.HandOver();
        _sampleRate = _receiver.SampleRate = sampleRate;
        _pass.Prepare(_encoder, sampleRate);
        _meter.Prepare(_encoder, sampleRate);
        return true;
    }

    public override void Save(SavedState state)
    {
        _names.Save(state, Format.MaxStems);
        state.Set("sidecar.path", _recorder.FilePath);
        _notes.Save(state);
        _learnt.Save(state);
        _receiver.Save(state);
        base.Save(state);
    }

    public override void Load(SavedState state)
    {
        MatchKeeper.Learnt learnt = MatchKeeper.Read(state);
        long id = state.Integer(Receiver.IdKey, 0, long.MaxValue);
        ArtistNotes notes = NotesKeeper.Read(state);
        base.Load(state);
        _notes.Choose(notes);
        _receiver.Load(id, state);
        _recorder.ChooseFile(state.Text("sidecar.path"));
        SetNames(NameList.Read(state, Format.MaxStems));
        _learnt.Restore(learnt);
    }

    public override void Rename(int index, ReadOnlySpan<byte> utf8)
    {
        if (index is < 0 or >= Format.MaxStems) return;
        if (_receiver.Seating[index] is { } tap)
        {
            tap.Sender.Rename(Encoding.UTF8.GetString(utf8));
            return;
        }
        _receiver.Seating.Expect(index, null);
        SetNames(_names.With(index, utf8));
        Host.MarkDirty();
    }

    public override void ChooseSidecar(string path)
    {
        _recorder.ChooseFile(path);
        Host.MarkDirty();
    }

    public override void ChooseNotes(ArtistNotes notes)
    {
        _notes.Choose(notes);
        Host.MarkDirty();
    }

    public override void Reset(long timelineSample) => (_mustRestart, _hasStems, _wasRolling) = (true, false, false);

    public override void Process(AudioBlock block)
    {
        if (_mustRestart && !TryRestart(block.Transport))
        {
            Silence(block, block.Length);
            return;
        }
        _learnt.CatchUp(Encoder);
        SendWatch sends = _sends!;
        sends.Strays.Mix.Write(block, gain: 1);
        float stemPeak = ReadStems(block);
        double peak = Math.Max(stemPeak, Levels.Peak(block.Left, block.Right, block.Length));
        _hasStems |= Levels.IsAudible(stemPeak);
        _pass.Follow(block, peak);
        bool isAudible = Levels.IsAudible(peak);

        bool isMix = ChooseAudition(block) == Audition.None && !Settings.Bypass;
        Settings = Settings with { Notes = _notes.Sent };
        Encoder.Process(block.Left, block.Right, _stems);
        _staleSamples -= Silence(block, _staleSamples);

        _learnt.Follow(Encoder, block.Length);
        _meter.Follow(block, isAudible, isMix);

        // What a bounce has shown stays on view in the silence after it.
        if (isAudible) _condition = Readouts.ConditionOf(Encoder.Status, _hasStems);
        bool lacksStems = _condition is EncoderCondition.NoStems or EncoderCondition.LargeRest;
        ReportStatus(sends.Follow(block, isAudible, lacksStems, Encoder));
        _matchStatus.Report((int)Readouts.MatchOf(Encoder));
        ReportSidecar();
        for (int index = 0; index < Format.MaxObjects; index++) Link.AddPeak(index, Encoder.Stem(index).Peak);
        Link.Publish(Encoder, _meter.IsAtRest);
        MeterOutput(block);
    }

    public override void PassingThrough(PassThroughCause cause)
    {
        _status.Report(Readouts.Of(cause));
        _pass.Abort();
    }

    public override void Stop()
    {
        _meter.End();
        _pass.Stop();
    }

    public override void Tend()
    {
        _notes.FollowTracks();
        _pass.Tend();
        _recorder.Drain();
        _receiver.Tend();
        _sends?.Strays.Tend();
        ReportSidecar();
    }

    public override void Dispose()
    {
        Switchboard.Remove(_receiver);
        _recorder.Dispose();
    }

    // Returns how many samples that was.
    private static int Silence(AudioBlock block, int mostSamples)
    {
        int count = Math.Min(mostSamples, block.Length);
        block.Left[..count].Clear();
        block.Right[..count].Clear();
        return count;
    }

    // The end of a sidecar's pass may still be in the encoder. It is then not cleared, but kept from being heard.
    private bool TryRestart(Transport transport)
    {
        if (transport.IsOffline) _pass.Settle();
        if (!_pass.TryResume()) return false;
        (_mustRestart, _staleSamples) = (false, _pass.IsRecording ? Encoder.LatencySamples : 0);
        _learnt.CatchUp(Encoder);
        if (!_pass.IsRecording) Encoder.Reset();
        return true;
    }

    private void Aim(QualityTarget quality) => Settings = Settings with { Quality = quality };

    private void SetNames(NameList names)
    {
        _names = names;
        names.ShowIn(Link);
    }

    // A render need not say that it is one. But it begins with a start, and a sidecar is only ever written by one.
    private Audition ChooseAudition(AudioBlock block)
    {
        if (block.Transport.IsRolling && !_wasRolling) Link.BeginRun();
        _wasRolling = block.Transport.IsRolling;
        Audition audition = _pass.IsRecording ? Audition.None : AuditionFor(block);
        Encoder.AuditionObject = audition.ObjectIndex;
        Encoder.AuditionLeavesOut = audition.LeavesOut;
        Encoder.AuditionWatermark = audition == Audition.Watermark;
        return audition;
    }

    // Returns the stems' peak.
    private float ReadStems(AudioBlock block)
    {
        ObjectNames sidechainNames = _names.All;
        for (int stem = 0; stem < Format.MaxStems; stem++)
            block.ReadAux(1 + stem, _stems.Left(stem), _stems.Right(stem));
        _receiver.Read(block, _stems, sidechainNames);

        float peak = 0;
        for (int stem = 0; stem < Format.MaxStems; stem++)
        {
            ReadOnlySpan<byte> sent = _receiver.Seating[stem] is { } tap ? tap.Sender.Name.Utf8 : [];
            Encoder.Names.Set(stem, sent.IsEmpty ? sidechainNames.Utf8(stem) : sent);
            peak = Math.Max(peak, Levels.Peak(_stems.Left(stem), _stems.Right(stem), block.Length));
        }
        return peak;
    }

    private void ReportStatus(in SendRoster roster)
    {
        Link.Publish(roster);
        if (roster.Worst.Fault != SendFault.None) _pass.Spoil();
        _status.Report(Settings.Bypass ? (int)EncoderCondition.Bypassed : Readouts.Of(_condition, roster.Worst.Fault));
    }

    private void ReportSidecar() => _sidecarStatus.Report((int)_recorder.StateWhen(isArmed: _writeSidecar.Plain != 0));
}

using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Sidecars;

namespace Ussr.Plugin.Effects;

/// <summary>USSR Decoder: takes a mix apart and puts it together again at other gains and pans.</summary>
internal sealed class DecoderEffect : LinkedEffect
{
    /// <summary>How long a project's loading waits for a song's file, since playing may follow at once.</summary>
    private static readonly TimeSpan LoadPatience = TimeSpan.FromSeconds(2);

    private readonly BusBlock _objects = new(Format.MaxObjects, AudioBlock.MaxSamples);
    private readonly DecoderMemory _memory;
    private readonly DecoderSupply _supply;
    private readonly SidecarSlot _sidecar;
    private readonly Parameter _status;
    private Decoder? _decoder;
    private (ReceivedNotes? Notes, int Revision) _shown;
    private (Sidecar? Of, double? Seconds) _place;
    private bool _bypass;
    private bool _isFresh;

    private DecoderEffect(IHost host) : base(EffectSpec.Decoder, host, DecoderParameters.AutomationTiming)
    {
        _memory = new DecoderMemory(Link);
        _supply = new DecoderSupply(_memory);
        _sidecar = new SidecarSlot(Link, _supply.SetSongRate);
        _status = Readout(Readouts.Decoder);
    }

    public static EffectClass Class { get; } = Declare(EffectSpec.Decoder, host => new DecoderEffect(host));

    public override IReadOnlyList<string> Inputs { get; } = ["Mix"];

    public override IReadOnlyList<string> Outputs { get; } =
        ["Remix", .. Enumerable.Range(0, Format.MaxObjects).Select(NameList.Empty.All.Display)];

    public override int LatencySamples => _supply.Latest?.DelaySamples ?? Decoder.LatencySamples;

    /// <summary>Enough for a 32 kHz song in a project at 192 kHz.</summary>
    public override int MostLatencySamples => 8 * Decoder.LatencySamples;

    public override int TitleRevision => _memory.NameRevision;

    private Decoder Decoder => _decoder ?? throw new InvalidOperationException("The decoder has not been prepared.");

    public override IEnumerable<Parameter> DeclareParameters() =>
    [
        .. DecoderParameters.Objects.SelectMany(DeclareObject),
        Control(DecoderParameters.OutputGain, (decibels, ramp) => Decoder.Remix.SetOutputGain(decibels, ramp)),
        Control(DecoderParameters.Separator, (choice, _) => Decoder.Separator = (Separator)choice),
        Timing,
        BypassSwitch(DecoderParameters.Bypass, on => _bypass = on),
        _status,
    ];

    public override bool Prepare(int sampleRate)
    {
        Link.SetSampleRate(sampleRate);
        if (!Format.Supports(sampleRate)) return false;
        if (Host.IsOffline) _sidecar.Await(Timeout.InfiniteTimeSpan);
        _supply.SetHostRate(sampleRate);
        return true;
    }

    public override void Save(SavedState state)
    {
        _memory.Latest.Save(state);
        state.Set("sidecar.path", _sidecar.FilePath);
        base.Save(state);
    }

    public override void Load(SavedState state)
    {
        var facts = DecoderMemory.Facts.Read(state);
        base.Load(state);
        _memory.Restore(facts);
        _sidecar.Load(state.Text("sidecar.path"));
        _sidecar.Await(Host.IsOffline ? Timeout.InfiniteTimeSpan : LoadPatience);
    }

    public override void ChooseSidecar(string path)
    {
        _sidecar.Load(path);
        Host.MarkDirty();
    }

    public override bool TakeRenewal()
    {
        Decoder? latest = _supply.Latest;
        if (latest == _decoder) return false;
        _decoder = latest;
        _memory.TeachAgain();
        return true;
    }

    public override void Reset(long timelineSample)
    {
        CatchUp();
        Decoder.Remix.SetBypass(_bypass);
        Decoder.Reset(timelineSample);
        _isFresh = true;
    }

    public override void Process(AudioBlock block)
    {
        SidecarProblem problem = CatchUp();
        if (block.Transport.HasJumped && !_isFresh) Decoder.Seek(block.Transport.Position);
        _isFresh = false;
        Decoder.Remix.SetBypass(_bypass || AuditionFor(block) == Audition.OriginalMix);

        bool wantsObjects = block.HasAuxOutputs || IsWatched;
        Decoder.Process(block.Left, block.Right, wantsObjects ? _objects : null);
        if (wantsObjects) SendObjects(block);
        else block.ClearAuxOutputs();

        _memory.Learn(Decoder);
        _status.Report(Readouts.Of(Decoder, problem));
        Link.Publish(Decoder, FindPlace(block.Transport));
        ShowNotes(Decoder.Notes);
        MeterOutput(block);
    }

    public override void PassingThrough(PassThroughCause cause) => _status.Report(Readouts.Of(cause));

    public override void Tend()
    {
        _memory.Collect();
        _sidecar.FreeReplaced();
    }

    public override void Dispose() => _sidecar.Dispose();

    private IEnumerable<Parameter> DeclareObject(ObjectParameters controls, int index) =>
    [
        Control(controls.Gain, (decibels, ramp) => Decoder.Remix.SetGain(index, decibels, ramp), Title(index, "Gain")),
        Control(controls.Pan, (pan, ramp) => Decoder.Remix.SetPan(index, pan / 100, ramp), Title(index, "Pan")),
        Control(controls.Mute, (on, _) => Decoder.Remix.SetMute(index, on != 0), Title(index, "Mute")),
        Control(controls.Solo, (on, _) => Decoder.Remix.SetSolo(index, on != 0), Title(index, "Solo")),
    ];

    private Func<string> Title(int index, string control) =>
        () => $"{_memory.Latest.Names.All.Display(index)} {control}";

    // Takes over what other threads have loaded since the last block.
    private SidecarProblem CatchUp()
    {
        _memory.Teach(Decoder);
        SidecarFile file = _sidecar.Acquire();

        // A file at another rate belongs to the next block's decoder.
        Decoder.Sidecar = file.Sidecar?.SampleRate == Decoder.SongSampleRate ? file.Sidecar : null;

        // Waiting in silence for data that cannot come would look like a dead track.
        if (file.Problem != SidecarProblem.None && Decoder.Status.State != DecoderState.Locked)
            Decoder.ExpectsData = false;
        return file.Problem;
    }

    // The offset means nothing until the file that is loaded now has been heard in the host's playback.
    private double? FindPlace(Transport transport)
    {
        if (_place.Of != Decoder.Sidecar) _place = (Decoder.Sidecar, null);
        else if (_place.Of is not null && transport.IsRolling && Decoder.Status.State == DecoderState.Locked)
            _place.Seconds = (Decoder.SidecarOffsetSamples + Decoder.SidecarPhaseSamples) / Decoder.SongSampleRate;
        return _place.Seconds;
    }

    private void ShowNotes(ReceivedNotes notes)
    {
        if (notes == _shown.Notes && notes.Revision == _shown.Revision) return;
        _shown = (notes, notes.Revision);
        Link.SetNotes(notes.Bytes);
    }

    private void SendObjects(AudioBlock block)
    {
        for (int index = 0; index < Format.MaxObjects; index++)
        {
            block.WriteAux(1 + index, _objects.Left(index), _objects.Right(index));
            Link.AddPeak(index, Levels.Peak(_objects.Left(index), _objects.Right(index), block.Length));
        }
    }
}

using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Songs;
using Ussr.Ui.Theme;

namespace Ussr.Ui.ViewModels;

internal sealed partial class DecoderEditor : Editor
{
    private readonly MixObject[] _allObjects;
    private readonly SteadyFlag _isInTrouble = new(riseSeconds: 0.5, fallSeconds: 0);
    private readonly ChangeWatch _changes = new();
    private ArtistNotes _notes = ArtistNotes.None;
    private int _presentObjects;

    public DecoderEditor(EditorLink link) : base(link)
    {
        _allObjects = [.. Enumerable.Range(0, Format.MaxObjects).Select(index => new MixObject(index, this))];
        Export = new ObjectExport(Sidecar);

        // Peaks have piled up while the window was closed. Only a clip among them is still news.
        foreach (MixObject item in _allObjects) link.TakePeak(item.Index);
        (float left, float right) = link.TakeOutputPeaks();
        HasClipped = left > 1 || right > 1;
        Refresh(TimeSpan.Zero);
    }

    public override bool TakesFiles => true;

    public ObjectExport Export { get; }

    /// <summary>False in a program that has an export of its own.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(OffersExport))]
    public partial bool HasExport { get; set; } = true;

    public bool OffersExport => HasExport && !_notes.AsksNotToExport;

    /// <summary>The export takes the place of the stage, on request.</summary>
    [ObservableProperty]
    public partial bool ShowsExport { get; set; }

    /// <summary>The objects on show.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(HasObjects), nameof(Strips))]
    public partial IReadOnlyList<MixObject> Objects { get; private set; } = [];

    public bool HasObjects => Objects.Count > 0;

    /// <summary>Rest can appear in the middle of a song, and its strip would then move all the others.</summary>
    public IReadOnlyList<MixObject> Strips => HasObjects ? [.. Objects.Union([_allObjects[Format.RestIndex]])] : [];

    [ObservableProperty]
    public partial IReadOnlyList<PresetButton> Presets { get; private set; } = [];

    /// <summary>The artist's request and terms; empty if there are none.</summary>
    [ObservableProperty]
    public partial string Terms { get; private set; } = "";

    /// <summary>Why there is nothing to remix, and the cure; null when all is well.</summary>
    [ObservableProperty]
    public partial Notice? Advice { get; private set; }

    /// <summary>Stays set until it is cleared.</summary>
    [ObservableProperty]
    public partial bool HasClipped { get; private set; }

    /// <summary>Whether anything differs from the original mix.</summary>
    [ObservableProperty]
    public partial bool IsRemixed { get; private set; }

    [ObservableProperty]
    public partial string TimingHint { get; private set; } = "";

    public Parameter OutputGain => this[DecoderParameters.OutputGain];

    public Parameter Separator => this[DecoderParameters.Separator];

    public Parameter Timing => this[DecoderParameters.AutomationTiming];

    public Level OutputLeft { get; } = new();

    public Level OutputRight { get; } = new();

    public bool IsComparing
    {
        get => Audition == Audition.OriginalMix;
        set => Hold(Audition.OriginalMix, value);
    }

    public override void TakeFiles(string[] paths)
    {
        if (!paths.Any(ObjectExport.HasMade)) Sidecar.ChooseAmong(paths);
    }

    public void ClearClip() => HasClipped = false;

    /// <summary>Brings back the original mix. The settings that are not part of a remix stay.</summary>
    public void ResetAll()
    {
        foreach (MixObject item in _allObjects) item.Reset();
        OutputGain.Reset();
    }

    protected override bool RefreshMeters(TimeSpan elapsed)
    {
        bool isAnySoloed = Array.Exists(_allObjects, item => item.Solo.IsOn);
        foreach (MixObject item in _allObjects) item.RefreshMeter(Link.TakePeak(item.Index), isAnySoloed, elapsed);
        (float left, float right) = OutputPeaks;
        OutputLeft.Add(left, elapsed);
        OutputRight.Add(right, elapsed);
        HasClipped |= left > 1 || right > 1;
        IsRemixed = !OutputGain.IsDefault || Array.Exists(_allObjects, item =>
            !(item.Gain.IsDefault && item.Pan.IsDefault && item.Mute.IsDefault && item.Solo.IsDefault));
        return OutputLeft.Fraction + OutputRight.Fraction + _allObjects.Sum(item => item.Level.Fraction) > 0;
    }

    protected override void RefreshReadings(TimeSpan elapsed)
    {
        DecoderReport report = Link.DecoderReport;
        RefreshObjects(report, elapsed);
        RefreshNotes(Link.Notes);
        var options = new ExportOptions { Separator = (Separator)Separator.Value, PlaceSeconds = report.PlaceSeconds };
        if (ShowsExport) Export.Refresh(options);

        DecoderStatus status = report.Status;
        if (IsRunning) _changes.Update(status, elapsed);
        bool isInTrouble = _isInTrouble.Update(IsRunning && IsTrouble(status.State), elapsed);
        Notice? fault = StateFault ?? RateFault ?? (Sidecar.State == SidecarState.Failed
            ? new Notice(Tone.Fault, $"The {DataName} could not be loaded", Sidecar.Message)
            : null);
        Notice? reading = Sidecar.State == SidecarState.Reading ? Reading : null;
        Advice = fault ?? reading ?? (isInTrouble ? Trouble(status.State) : HasObjects ? null : NextStep);
        Status = IsComparing ? new Notice(Tone.Caution, "Playing the original mix")
            : this[DecoderParameters.Bypass].IsOn ? Notice.Bypassed
            : RateFault is { } rate ? rate with { Detail = "" }
            : !IsRunning || (!HasSignal && HasNothingToRead(status.State)) ? Notice.Waiting
            : Describe(status);
        TimingHint = "Whether the host times automation against the decoder's output or its input. Change it if "
            + $"moves sound early or late. In this host, Auto means {Link.HostTiming}.";
    }

    private Notice NextStep => Sidecar.State == SidecarState.Ready ? Loaded : FirstSteps;

    private static Notice Loaded { get; } = new(
        Tone.Neutral, "Now play the song", "Its data is loaded. Its instruments will appear here, ready to move.");

    private static Notice FirstSteps { get; } = new(
        Tone.Neutral,
        "Play a USSR mix",
        "Its instruments will appear here, ready to move. For an M4A, MP3 or Opus file, or in a project at another "
        + "sample rate, first load the song's own file or its sidecar, or drop it here.");

    private static Notice Reading { get; } = new(Tone.Neutral, "Reading the song's file", "This takes a few seconds.");

    private string DataName => Sidecar.IsSong ? "song's file" : "sidecar";

    private static bool HasNothingToRead(DecoderState state) =>
        state is DecoderState.Searching or DecoderState.TooQuiet;

    private static bool IsTrouble(DecoderState state) => state != DecoderState.Locked && !HasNothingToRead(state);

    private Notice Trouble(DecoderState state)
    {
        bool mayBeStretched = state is DecoderState.NoData or DecoderState.SidecarMismatch;
        string cure = mayBeStretched && OffersExport ? " Press Export objects to get them." : "";
        return new(Tone.Caution, DecoderStateText.Summary(state), DecoderStateText.Advice(state) + cure);
    }

    partial void OnShowsExportChanged(bool value) => RefreshReadings(TimeSpan.Zero);

    private Notice Describe(DecoderStatus status)
    {
        Tone tone = IsTrouble(status.State) ? Tone.Caution : Tone.Neutral;
        string hint = status.State == DecoderState.NoData ? "is its speed or pitch changed?" : "";
        if (status.State != DecoderState.Locked) return new Notice(tone, DecoderStateText.Summary(status.State), hint);
        if (status.Change != MixChange.None)
            return new Notice(Tone.Caution, "Changed since encoding", _changes.CauseOf(status.Change));
        string source = status.Source switch
        {
            DataSource.Watermark24 => "24-bit watermark",
            DataSource.Watermark16 => "16-bit watermark",
            _ => DataName,
        };
        string gain = Math.Abs(status.GainDb) >= 0.05 ? $" · input {status.GainDb:+0.0;−0.0} dB" : "";
        string polarity = status.Inverted ? " · inverted" : "";
        string order = status.Swapped ? " · swapped" : "";
        return new Notice(Tone.Good, "Remixing", $"{source} · {status.Kbps:0} kbit/s{gain}{polarity}{order}");
    }

    private void RefreshNotes(ArtistNotes notes)
    {
        if (!notes.Equals(_notes))
        {
            _notes = notes;
            Presets = [.. notes.Presets.Select(preset => new PresetButton(preset, _allObjects))];
            Terms = $"{(notes.AsksNotToExport ? ObjectFiles.NoExport : "")} {notes.Terms}".Trim();
            OnPropertyChanged(nameof(OffersExport));
            ShowsExport &= OffersExport;
            foreach (MixObject item in _allObjects) item.Colour = Palette.OfObject(item.Index, notes);
        }
        foreach (PresetButton preset in Presets) preset.Refresh();
    }

    private void RefreshObjects(in DecoderReport report, TimeSpan elapsed)
    {
        // The objects outlast a stop or a seek, so that the remix can be set up in silence.
        int present = report.Status.PresentObjects;
        if (present != 0) _presentObjects = present;

        var shown = new List<MixObject>();
        foreach (MixObject item in _allObjects)
        {
            byte[] name = Link.Name(item.Index);
            bool isPresent = (present >> item.Index & 1) != 0;
            item.RefreshReadings(name, isPresent ? report.OriginalPan(item.Index) : null, elapsed);

            // A project remembers names before anything plays. A solo that is out of sight would silence all the rest.
            bool isKnown = _presentObjects == 0 ? name.Length > 0 : (_presentObjects >> item.Index & 1) != 0;
            if (isKnown || item.Solo.IsOn) shown.Add(item);
            item.IsAbsent = !shown.Contains(item);
        }
        if (!shown.SequenceEqual(Objects)) Objects = shown;
    }
}

using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Songs;

namespace Ussr.Ui.ViewModels;

internal sealed partial class EncoderEditor : Editor
{
    private const string NoFigure = "–";

    private readonly EncoderWarnings _warnings = new();
    private bool _hasStems, _isLive;

    public EncoderEditor(EditorLink link) : base(link)
    {
        Stems = [.. Enumerable.Range(0, Format.MaxObjects).Select(index => new Stem(index, this, link))];
        foreach (Stem stem in Stems) link.TakePeak(stem.Index); // piled up while the window was closed
        Offer = new Offer(link, Stems);
        Refresh(TimeSpan.Zero);
    }

    public override bool TakesFiles => true;

    /// <summary>Every bus, then Rest.</summary>
    public IReadOnlyList<Stem> Stems { get; }

    public Parameter Delivery => this[EncoderParameters.Delivery];

    public Parameter MixSource => this[EncoderParameters.MixSource];

    public Parameter WriteSidecar => this[EncoderParameters.WriteSidecar];

    public Parameter SidecarRate => this[EncoderParameters.SidecarRate];

    public Parameter Quality => this[EncoderParameters.Quality];

    public Offer Offer { get; }

    public LastPass LastPass { get; } = new();

    /// <summary>Whether the inputs without a stem have rows too, so that a sidechain can be named beforehand.</summary>
    [ObservableProperty]
    public partial bool ListsAllInputs { get; set; }

    /// <summary>The routing guide takes the place of the stems until one arrives, and on request.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(ShowsStems))]
    public partial bool ShowsGuide { get; set; } = true;

    /// <summary>So do the choices for listeners.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(ShowsStems))]
    public partial bool ShowsOffer { get; set; }

    public bool ShowsStems => !ShowsGuide && !ShowsOffer;

    [ObservableProperty]
    public partial IReadOnlyList<Notice> Warnings { get; private set; } = [];

    [ObservableProperty]
    public partial bool IsWatermarking { get; private set; }

    [ObservableProperty]
    public partial string DeliveryHint { get; private set; } = "";

    [ObservableProperty]
    public partial string MixSourceHint { get; private set; } = "";

    [ObservableProperty]
    public partial Notice SidecarStatus { get; private set; } = Notice.Waiting;

    [ObservableProperty]
    public partial IReadOnlyList<Capacity> CapacityHistory { get; private set; } = [];

    [ObservableProperty]
    public partial string CapacityText { get; private set; } = NoFigure;

    [ObservableProperty]
    public partial string WatermarkLevelText { get; private set; } = NoFigure;

    [ObservableProperty]
    public partial bool IsWatermarkHeard { get; private set; }

    public bool IsWatermarkHeld { get; set => Hold(Audition.Watermark, field = value); }

    /// <summary>Checks a bounce. Its data is in it, unless a sidecar comes with it or is the only delivery.</summary>
    public override void TakeFiles(string[] paths)
    {
        if (paths.Length == 0) return;
        string? written = IsWatermarking || !File.Exists(Sidecar.FullPath) ? null : Sidecar.FullPath;
        string? audio = Array.Find(paths, path => !SidecarFile.IsSidecar(path));
        EncoderReport report = Link.EncoderReport;
        int[] heard = [.. Enumerable.Range(0, Format.MaxStems).Where(index => report[index].Present)];
        LastPass.Check(
            new Mix(audio ?? paths[0]) { SidecarPath = Array.Find(paths, SidecarFile.IsSidecar) ?? written },
            new Expectation((Delivery)Delivery.Value, Link.SampleRate, heard));
        RefreshReadings(TimeSpan.Zero);
    }

    protected override bool RefreshMeters(TimeSpan elapsed)
    {
        foreach (Stem stem in Stems) stem.Level.Add(Link.TakePeak(stem.Index), elapsed);
        return Stems.Any(stem => stem.Level.Fraction > 0);
    }

    protected override void RefreshReadings(TimeSpan elapsed)
    {
        EncoderReport report = Link.EncoderReport;
        SendRoster sends = Link.SendRoster;
        _isLive = IsRunning && !report.IsAtRest;
        LastPass.Refresh(Link.LastPass, _isLive);
        foreach (Stem stem in Stems)
            stem.RefreshReadings(report[stem.Index], sends[stem.Index], _isLive, LastPass[stem.Index]);
        int stemCount = Stems.Count(stem => stem.IsPresent && !stem.IsRest);
        if (!_hasStems && stemCount > 0) ShowsGuide = false;
        _hasStems = stemCount > 0;
        foreach (Stem stem in Stems) stem.IsListed = stem.IsPresent || stem.IsRest || ListsAllInputs || !_hasStems;
        IsWatermarkHeard = Audition == Audition.Watermark;

        Offer.Refresh();
        RefreshSettings();
        RefreshWatermark(report.Status);
        List<Notice> warnings = [.. FindWarnings(report.Status, SendNotices.Of(sends.Worst), elapsed)];
        if (LastPass.Finding is { } finding) warnings.Add(finding);
        if (!warnings.SequenceEqual(Warnings)) Warnings = warnings;
        Status = Describe(stemCount, report.Status.Match);
    }

    partial void OnShowsGuideChanged(bool value) => ShowsOffer &= !value;

    partial void OnShowsOfferChanged(bool value) => ShowsGuide &= !value;

    partial void OnListsAllInputsChanged(bool value) => RefreshReadings(TimeSpan.Zero);

    private void RefreshSettings()
    {
        var delivery = (Delivery)Delivery.Value;
        IsWatermarking = delivery != Dsp.Delivery.SidecarOnly;
        DeliveryHint = delivery switch
        {
            Dsp.Delivery.Bits24 => "Bounce to 24-bit or float WAV or FLAC at this sample rate, with no normalising.",
            Dsp.Delivery.Bits16 => "For CD and 16-bit files. Use flat dither or none; noise shaping erases the data.",
            _ => "The audio stays untouched. Ship the sidecar with it, as for MP3 and AAC.",
        };
        MixSourceHint = (MixSource)MixSource.Value == Dsp.MixSource.MainInput
            ? "The mix is what reaches this plugin, with your master processing."
            : "The mix is the stems added up. The main input is not heard.";
        SidecarStatus = Sidecar.State switch
        {
            SidecarState.Writing => new Notice(Tone.Good, $"Writing {Sidecar.Message}".Trim()),
            SidecarState.Ready => new Notice(Tone.Good, $"Written: {Sidecar.Message}".Trim(':', ' ')),
            SidecarState.Flawed when !WriteSidecar.IsOn => new Notice(Tone.Fault, "Written, but flawed"),
            SidecarState.Failed => new Notice(Tone.Fault, "Not written"),
            _ when !WriteSidecar.IsOn => new Notice(Tone.Neutral, "Off"),
            _ when !Sidecar.IsChosen => new Notice(Tone.Fault, "No file"),
            _ => new Notice(Tone.Caution, "Armed for the next bounce"),
        };
    }

    private void RefreshWatermark(EncoderStatus status)
    {
        bool hasFigures = IsRunning && IsWatermarking && status.CapacityKbps >= 1;
        var now = new Capacity(status.CapacityKbps, status.UsedKbps);

        // The figures stand still in silence, and then so does the graph.
        if (!IsWatermarking) CapacityHistory = [];
        else if (hasFigures && now != (CapacityHistory is [.., var last] ? last : default))
            CapacityHistory = [.. CapacityHistory.TakeLast(Capacity.HistoryLength - 1), now];
        CapacityText = hasFigures ? $"{status.UsedKbps:0} of {status.CapacityKbps:0} kbit/s" : NoFigure;
        WatermarkLevelText = hasFigures && double.IsFinite(status.MixToWatermarkDb)
            ? $"{status.MixToWatermarkDb:0} dB"
            : NoFigure;
    }

    private IEnumerable<Notice> FindWarnings(EncoderStatus status, Notice? sendFault, TimeSpan elapsed)
    {
        if (StateFault is { } state) yield return state;
        if (RateFault is { } rate) yield return rate;
        if (Sidecar.State == SidecarState.Failed)
            yield return new Notice(Tone.Fault, "The sidecar could not be written", Sidecar.Message);
        if (Sidecar.State == SidecarState.Flawed && !WriteSidecar.IsOn && sendFault is null)
            yield return new Notice(Tone.Fault, "The sidecar is flawed", Sidecar.Message);
        if (sendFault is not null) yield return sendFault;
        if (!IsWatermarking && !WriteSidecar.IsOn && Sidecar.State is SidecarState.None or SidecarState.Failed)
            yield return EncoderWarnings.NothingStored;
        if (WriteSidecar.IsOn && !Sidecar.IsChosen) yield return EncoderWarnings.NoSidecarFile;
        if (!_hasStems && !ShowsGuide && sendFault is null) yield return EncoderWarnings.NoStems;
        if (!_hasStems) yield break;
        Stem? missing = Stems.FirstOrDefault(stem => stem.IsMissing);
        bool isMarkingSound = IsWatermarking && HasSignal;
        foreach (Notice warning in _warnings.Update(status, missing, isMarkingSound, Link.SampleRate, elapsed))
        {
            // A send's fault makes a large Rest, and routing more tracks would not cure it.
            if (sendFault is null || warning != EncoderWarnings.LargeRest) yield return warning;
        }
    }

    private Notice Describe(int stemCount, MatchState match)
    {
        if (Audition != Audition.None)
        {
            string what = IsWatermarkHeard ? "the watermark"
                : (Audition.LeavesOut ? "the mix without " : "") + Stems[Audition.ObjectIndex].Label;
            string end = Latches ? "latched, until the next start" : "the mix returns when you let go";
            return new Notice(Tone.Caution, $"Auditioning {what}", end);
        }
        if (this[EncoderParameters.Bypass].IsOn) return Notice.Bypassed;
        if (Warnings.FirstOrDefault(warning => warning.Tone == Tone.Fault) is { } fault)
            return fault with { Detail = "" };
        if (stemCount == 0) return EncoderWarnings.NoStems with { Detail = "" };
        if (match == MatchState.Learning)
            return new Notice(Tone.Caution, "Learning your master", "play the song before you bounce");
        if (!_isLive) return LastPass.Finding is { } finding ? finding with { Detail = "" } : LastPass.NextStep;
        string chain = match == MatchState.Learnt ? " · master learnt" : "";
        string stems = stemCount == 1 ? "1 stem" : $"{stemCount} stems";
        return new Notice(Tone.Good, "Encoding", $"{stems} · {Link.SampleRate / 1000.0:0.###} kHz{chain}");
    }
}

using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Link;

namespace Ussr.Ui.ViewModels;

/// <summary>What the editors share. An editor knows its plugin through the link alone, and polls it.</summary>
internal abstract partial class Editor : ObservableObject
{
    /// <summary>Figures that changed on every frame could not be read.</summary>
    public static readonly TimeSpan ReadingInterval = TimeSpan.FromMilliseconds(250);

    // Under a step of a 24-bit file.
    private const float Silence = 1e-7f;

    private readonly Dictionary<uint, Parameter> _parameters;
    private readonly SteadyFlag _isRunning = new(riseSeconds: 0, fallSeconds: 1);
    private readonly SteadyFlag _hasSignal = new(riseSeconds: 0, fallSeconds: 0.5);
    private readonly SteadyFlag _isMoving = new(riseSeconds: 0, fallSeconds: 1);
    private TimeSpan _sinceReading = ReadingInterval;
    private int _blocksProcessed;
    private int? _latchedRun;

    protected Editor(EditorLink link)
    {
        Link = link;
        _parameters = link.Effect.Parameters.ToDictionary(spec => spec.Id, spec => new Parameter(link, spec));
        Sidecar = new SidecarFile(link);
    }

    public string Title => Link.Effect.Title;

    /// <summary>Whether files may be dropped on it.</summary>
    public virtual bool TakesFiles => false;

    public SidecarFile Sidecar { get; }

    [ObservableProperty]
    public partial Notice Status { get; protected set; } = Notice.Waiting;

    /// <summary>What is playing in place of the output.</summary>
    [ObservableProperty]
    public partial Audition Audition { get; private set; }

    /// <summary>Whether a press switches an audition on or off, and letting go does nothing.</summary>
    [ObservableProperty]
    public partial bool Latches { get; set; }

    /// <summary>Whether a meter or a parameter has moved lately. A still editor needs few frames.</summary>
    public bool IsMoving => _isMoving.IsSet;

    protected EditorLink Link { get; }

    /// <summary>Whether the host is feeding the plugin audio.</summary>
    protected bool IsRunning => _isRunning.IsSet;

    /// <summary>Some hosts, Ardour among them, go on feeding silence while they are stopped.</summary>
    protected bool HasSignal => _hasSignal.IsSet;

    /// <summary>The output's largest samples since the last frame.</summary>
    protected (float Left, float Right) OutputPeaks { get; private set; }

    protected Notice? RateFault =>
        Link.SampleRate == 0 || Format.Supports(Link.SampleRate) ? null : Notice.UnsupportedRate(Link.SampleRate);

    protected Notice? StateFault => Link.RefusedNewerState ? Notice.NewerState : null;

    public Parameter this[ParameterSpec spec] => _parameters[spec.Id];

    /// <summary>Catches up with the plugin. Call it for every frame.</summary>
    public void Refresh(TimeSpan elapsed)
    {
        Link.Flush();
        if (_latchedRun is int run && run != Link.Run) Play(Audition.None);
        Link.Hold(Audition, _latchedRun);
        int blocks = Link.BlocksProcessed;
        _isRunning.Update(blocks != _blocksProcessed, elapsed);
        _blocksProcessed = blocks;
        OutputPeaks = Link.TakeOutputPeaks();
        _hasSignal.Update(Math.Max(OutputPeaks.Left, OutputPeaks.Right) > Silence, elapsed);

        bool isSettled = Link.IsSettled, hasMoved = false;
        foreach (Parameter parameter in _parameters.Values) hasMoved |= parameter.Refresh(elapsed, isSettled);
        Sidecar.Refresh();
        _isMoving.Update(RefreshMeters(elapsed) || hasMoved, elapsed);

        _sinceReading += elapsed;
        if (_sinceReading < ReadingInterval) return;
        RefreshReadings(_sinceReading);
        _sinceReading = TimeSpan.Zero;
    }

    /// <summary>Starts an audition, which lasts until the same one is let go, or pressed again if latched.</summary>
    public void Hold(Audition audition, bool isHeld)
    {
        if (isHeld) Play(Latches && Audition == audition ? Audition.None : audition);
        else if (!Latches && Audition == audition) Play(Audition.None);
    }

    /// <summary>Takes files that were dropped together.</summary>
    public virtual void TakeFiles(string[] paths)
    {
    }

    /// <summary>Ends every edit and audition, as when the window is closed or hidden under the pointer.</summary>
    public void LetGo()
    {
        foreach (Parameter parameter in _parameters.Values) parameter.EndEdit();
        if (Audition != Audition.None) Play(Audition.None);
    }

    /// <summary>Returns whether any meter shows a signal.</summary>
    protected abstract bool RefreshMeters(TimeSpan elapsed);

    /// <summary>Names, figures and status.</summary>
    protected abstract void RefreshReadings(TimeSpan elapsed);

    partial void OnLatchesChanged(bool value) => Play(Audition.None);

    private void Play(Audition audition)
    {
        (Audition, _latchedRun) = (audition, Latches && audition != Audition.None ? Link.Run : null);
        Link.Hold(Audition, _latchedRun);
        RefreshReadings(TimeSpan.Zero);
    }
}

using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Link;
using Ussr.Songs;

namespace Ussr.Ui.ViewModels;

/// <summary>What the encoder's last pass came to, and what a check has found in the file that was made of it.</summary>
internal sealed partial class LastPass : ObservableObject
{
    private PassSummary _summary;
    private SongTask<Notice>? _check;

    /// <summary>Whether the table shows the pass, and not the moment.</summary>
    [ObservableProperty]
    public partial bool IsOnShow { get; private set; }

    [ObservableProperty]
    public partial string Text { get; private set; } = "";

    /// <summary>The check's progress or verdict, or the request for one; null if none is due.</summary>
    public Notice? Finding { get; private set; }

    /// <summary>What to do next, when nothing plays.</summary>
    public Notice NextStep => IsOnShow
        ? new Notice(Tone.Neutral, "Stopped", "bounce, then check the file here")
        : new Notice(Tone.Neutral, "Play the song once", "then bounce");

    /// <summary>One object's part of it; null while it is not on show.</summary>
    public ObjectSummary? this[int index] => IsOnShow ? _summary[index] : null;

    public void Check(Mix bounce, Expectation expected)
    {
        _check?.Cancel();
        _check = SongTask<Notice>.Start(
            (progress, cancellation) => BounceCheck.Run(bounce, expected, progress, cancellation));
    }

    public void Refresh(in PassSummary summary, bool isLive)
    {
        // A verdict is on one bounce. Listening on does not outdate it, but is the time to put it away.
        if (summary.Number != _summary.Number && (summary.IsRender || _check is { IsRunning: false }))
        {
            _check?.Cancel();
            _check = null;
        }
        _summary = summary;
        IsOnShow = summary.Number > 0 && !isLive;
        double peakDb = summary.TruePeakDb;
        string peak = double.IsFinite(peakDb) ? $" · true peak {peakDb:+0.0;−0.0;0.0} dBTP" : "";
        Text = $"Last {(summary.IsRender ? "render" : "pass")}: "
            + $"{Clock.Text(summary.FromSeconds)} to {Clock.Text(summary.ToSeconds)}{peak}";
        Finding = _check switch
        {
            { IsRunning: true } => new Notice(Tone.Neutral, "Checking the file", $"{100 * _check.Fraction:0}%"),
            { Failure: { } failure } => new Notice(Tone.Fault, "The file could not be checked", failure),
            { Result: { } verdict } => verdict,
            _ => IsOnShow && summary.IsRender ? BounceCheck.Request : null,
        };
    }
}

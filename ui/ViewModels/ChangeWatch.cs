using Ussr.Dsp;

namespace Ussr.Ui.ViewModels;

/// <summary>An edit to one sound tilts the spectrum as EQ does. It is told by lying between sound stretches.</summary>
internal sealed class ChangeWatch
{
    /// <summary>The decoder takes up to a second to notice a change that was there from the start.</summary>
    private const double LeastSoundSeconds = 2, LongestEditSeconds = 5;

    private double _soundSeconds, _changedSeconds;

    public string CauseOf(MixChange change) =>
        change != MixChange.Tone || _changedSeconds >= LongestEditSeconds ? DecoderStateText.Cause(change)
        : _soundSeconds >= LeastSoundSeconds ? "an edit to one part, such as a muted word"
        : "an edit to one part, or EQ";

    public void Update(DecoderStatus status, TimeSpan elapsed)
    {
        if (status.State != DecoderState.Locked) return;
        if (status.Change != MixChange.None) _changedSeconds += elapsed.TotalSeconds;
        else (_soundSeconds, _changedSeconds) = (_soundSeconds + elapsed.TotalSeconds, 0);
        if (_changedSeconds >= LongestEditSeconds) _soundSeconds = 0;
    }
}

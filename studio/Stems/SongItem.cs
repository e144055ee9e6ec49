using Ussr.Files;
using Ussr.Studio.Shell;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Stems;

/// <summary>A song in the project's list.</summary>
internal sealed class SongItem(Surveyor surveyor, Func<Findings, IEnumerable<Remark>> released, int index) : Row
{
    public string Name => Song?.Draft.Name ?? "";

    public string Detail => Song switch
    {
        null => "",
        { Missing.Count: > 0 } => "A file is missing",
        { Excess: not null } => "Too many stems",
        { Failure: not null } => "Cannot be released yet",
        { Contents: null } => "Reading…",
        { Contents.Master: var master } => Words.Joined(
            Words.Count(Song.Objects.Count, "object"), Song.Seconds is { } seconds ? Words.Time(seconds) : null,
            master is null ? "no master" : null),
    };

    public Tone Tone => Song switch
    {
        { IsBlocked: true } => Tone.Fault,
        { Contents.Remarks.Count: > 0 } or { Fit.Warnings.Count: > 0 } => Tone.Caution,
        { Next: null } song => released(song).Any() ? Tone.Caution : Tone.Good,
        _ => Tone.Neutral,
    };

    private Findings? Song => surveyor.Songs.ElementAtOrDefault(index);

    /// <summary>For screen readers, which do not see the light.</summary>
    public override string ToString() => Words.Joined(Name, Detail, Tone == Tone.Caution ? "has warnings" : null);
}

using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Files;
using Ussr.Songs.Preview;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Stems;

/// <summary>The song on show: its master, its objects, and what a release will correct.</summary>
/// <param name="editor">The song.</param>
/// <param name="released">Gives what the checks of a song's releases have found of its objects.</param>
internal sealed partial class SongPage(SongEditor editor, Func<Findings, IEnumerable<Remark>> released) : Row
{
    public string Name
    {
        get => Song?.Draft.Name ?? "";
        set => editor.Document.Edit(project => project.RenameSong(editor.Index, value));
    }

    public string Summary => Song is { Contents: { } contents } song
        ? Words.Joined(
            Words.Count(song.Objects.Count, "object"), song.Seconds is { } seconds ? Words.Time(seconds) : null,
            Words.Rate(contents.SampleRate))
        : "";

    public string Progress => Song?.Next?.Rank switch
    {
        null => "",
        < 2 => "Reading the files…",
        _ => HasMaster ? "Lining the stems up with the master…" : "Listening to the stems…",
    };

    public IReadOnlyList<Choice> Menu =>
    [
        new("Move up", editor.Index > 0 ? () => editor.Move(-1) : null),
        new("Move down", editor.Index < editor.Document.Draft.Songs.Count - 1 ? () => editor.Move(1) : null),
        new("Remove from the project", () => editor.Document.Edit(project => project.RemoveSong(editor.Index))),
    ];

    public double Seconds => Song?.Waveforms?.Max(waveform => waveform.Seconds) ?? 0;

    public SongWarnings? Warnings { get; private set; }

    public IReadOnlyList<Warning> SongWarnings => [.. Warnings?.OfSong ?? []];

    public bool HasMaster => MasterName.Length > 0;

    public string MasterName => Path.GetFileName(Song?.Contents?.Master ?? Song?.Song.Master) ?? "";

    public IReadOnlyList<Waveform> MasterWaveform => Song?.MasterWaveform ?? [];

    public string Placing => Words.Sentence(string.Join("; ", Song?.Fit?.Placing ?? []));

    public IReadOnlyList<Warning> MasterWarnings => [.. Warnings?.OfMaster ?? []];

    public IReadOnlyList<Choice> MasterMenu =>
    [
        new("Choose another…", editor.ChooseMaster),
        new("Release without a master",
            Song?.Song.Master is null ? null : () => editor.Edit(one => one.SetMaster(null))),
    ];

    public ObservableCollection<ObjectRow> Objects { get; } = [];

    /// <summary>Each takes its stem in again.</summary>
    public IReadOnlyList<Choice> LeftOut => [.. Song?.Arrangement?.LeftOut.Select(part =>
        new Choice(part.Name, () => editor.EditObjects(objects => objects.Release(part)))) ?? []];

    public SongDetails Details { get; } = new(editor);

    [ObservableProperty]
    public partial bool ShowsDetails { get; set; }

    private Findings? Song => editor.Findings;

    public void ChooseMaster() => editor.ChooseMaster();

    public void ChooseStems() => editor.ChooseStems();

    public override void Refresh()
    {
        Warnings = Song is { } song ? new SongWarnings(editor, song, released(song)) : null;
        Fill(Objects, Song?.Objects.Count ?? 0, index => new ObjectRow(this, editor, index));
        Details.Refresh();
        base.Refresh();
    }
}

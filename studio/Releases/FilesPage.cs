using System.Collections.ObjectModel;
using Ussr.Files;
using Ussr.Songs;
using Ussr.Songs.Check;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;
using Ussr.Studio.Stems;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Releases;

/// <summary>Every song in every delivery, with what its check found.</summary>
/// <param name="editor">The project.</param>
/// <param name="releaser">Knows the files.</param>
/// <param name="listen">Opens one, by the places of its song and its delivery.</param>
internal sealed class FilesPage(SongEditor editor, Releaser releaser, Action<int, int> listen) : Row
{
    public ObservableCollection<FileRow> Files { get; } = [];

    public string Place => editor.Document.Folder is { } folder
        ? $"In {folder}"
        : "They will go beside the project, once it is saved.";

    public bool HasFolder => editor.Document.Folder is not null;

    public bool HasReport => releaser.PagePath is not null;

    public void ShowFolder() => Show(editor.Document.Folder);

    public void ShowReport() => Show(releaser.PagePath);

    public override void Refresh()
    {
        ProjectDraft project = editor.Document.Draft;
        Fill(Files, project.Songs.Count * project.Deliveries.Count, index =>
            new FileRow(editor, releaser, listen, index));
        base.Refresh();
    }

    private void Show(string? path) => editor.Messages.Run(() => editor.Desktop.Show(path ?? ""));
}

/// <summary>One song in one delivery.</summary>
internal sealed class FileRow(SongEditor editor, Releaser releaser, Action<int, int> listen, int index) : Row
{
    private Cell? _cell;

    public bool StartsSong => Now.Place.Delivery == 0;

    public string Song => Now.Song.Name;

    public string Delivery => Now.Delivery.Purpose.Title;

    public string Title => $"{Song}, {Delivery}";

    public string Name =>
        Path.GetRelativePath(editor.Document.Folder ?? ".", Now.Path ?? Now.Delivery.PathOf(Now.Song, "."));

    public bool IsWritten => File is not null;

    public string State => Standing.Words;

    public Tone Tone => Standing.Tone;

    public string Size => System.IO.File.Exists(File?.Path) ? Words.Size(new FileInfo(File.Path).Length) : "";

    public string Level => File?.Figures is { LoudnessLufs: not null } figures
        ? $"{figures.LoudnessLufs:0.0;−0.0} LUFS · {figures.TruePeakDbtp:+0.0;−0.0} dBTP"
        : "";

    public string Quality => File?.Figures is { MeanDb: not null } figures
        ? $"{Words.Decibels(figures.MeanDb)} · worst: {figures.LeastObject}, {Words.Decibels(figures.LeastDb)}"
        : "";

    public IReadOnlyList<Warning> Warnings => Failure is { } failure
        ? [Shortened(Warning.Of(failure))]
        : [.. File?.Warnings.Select(remark => Shortened(Warning.Of(remark)) with { Remedy = RemedyFor(remark) }) ?? []];

    private Cell Now => _cell ??= Locate();

    private DeliveredFile? File => releaser.Written(Now.Path);

    private InputException? Failure => releaser.FailureOf(Now.Path);

    private (string Words, Tone Tone) Standing => File switch
    {
        _ when releaser.Waiting is [var first, ..] && first == Now.Path => ("Writing…", Tone.Neutral),
        _ when releaser.Waiting.Contains(Now.Path) => ("Waiting", Tone.Neutral),
        _ when Failure is not null => ("Failed", Tone.Fault),
        null => ("Not released", Tone.Neutral),
        { IsOutdated: true } => ("Out of date", Tone.Caution),
        { Warnings.Count: > 0 } or { Figures.LeastDb: < CheckWarnings.PoorDb } => ("Released", Tone.Caution),
        _ => ("Released", Tone.Good),
    };

    public void Listen() => listen(Now.Place.Song, Now.Place.Delivery);

    public override void Refresh()
    {
        _cell = null;
        base.Refresh();
    }

    private Cell Locate()
    {
        ProjectDraft project = editor.Document.Draft;
        (int song, int delivery) = Math.DivRem(index, project.Deliveries.Count);
        (SongDraft songDraft, DeliveryDraft deliveryDraft) = (project.Songs[song], project.Deliveries[delivery]);
        return new Cell((song, delivery), songDraft, deliveryDraft, releaser.PathOf(songDraft, deliveryDraft));
    }

    private Warning Shortened(Warning warning) => warning.Within([.. Now.Song.Paths, Now.Path ?? ""]);

    private Choice? RemedyFor(Remark remark) => remark.Trouble != Trouble.TruePeak ? null : new Choice(
        "Hold it at −1 dBTP",
        () => editor.Document.Edit(project => project.Deliveries[Now.Place.Delivery].Set("ceiling", -1)));

    private sealed record Cell((int Song, int Delivery) Place, SongDraft Song, DeliveryDraft Delivery, string? Path);
}

using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Songs;

namespace Ussr.Ui.ViewModels;

/// <summary>Makes files of the objects of the song that the decoder has loaded, to be dragged into the host.</summary>
internal sealed partial class ObjectExport(SidecarFile loaded) : ObservableObject
{
    /// <summary>Some hosts close an editor at any click elsewhere, so the work outlives it. One thread only.</summary>
    private static readonly Dictionary<Mix, SongTask<ObjectFiles>> Tasks = [];

    private static readonly Notice NoSong = new(
        Tone.Neutral, "Which file is the song?",
        "The objects are made from the song's own file, at its full length, and not from what the host plays.");

    private (string Sidecar, string Path) _audio = ("", "");
    private ExportOptions _options = new();

    [ObservableProperty]
    public partial Notice Status { get; private set; } = NoSong;

    [ObservableProperty]
    public partial bool NeedsSong { get; private set; } = true;

    /// <summary>Whether to offer making them beside the song.</summary>
    [ObservableProperty]
    public partial bool CanStart { get; private set; }

    [ObservableProperty]
    public partial bool CanSave { get; private set; }

    [ObservableProperty]
    public partial bool IsWorking { get; private set; }

    [ObservableProperty]
    public partial double Progress { get; private set; }

    [ObservableProperty]
    public partial IReadOnlyList<FileChip> Chips { get; private set; } = [];

    /// <summary>Where a dialog should start.</summary>
    public string NearbyPath => Song?.Path ?? loaded.FullPath;

    private bool HasSidecar => SidecarFile.IsSidecar(loaded.FullPath);

    private Mix? Song =>
        HasSidecar ? _audio.Sidecar == loaded.FullPath ? new Mix(_audio.Path) { SidecarPath = _audio.Sidecar } : null
        : loaded.IsChosen ? new Mix(loaded.FullPath)
        : null;

    private SongTask<ObjectFiles>? Task => Song is { } song ? Tasks.GetValueOrDefault(song) : null;

    /// <summary>A drag that ends where it began must not be taken for a song to load.</summary>
    public static bool HasMade(string path) => Tasks.Values.Any(task => task.Result?.Paths.Contains(path) == true);

    /// <summary>A sidecar that is loaded stays, and only lacks its audio.</summary>
    public void ChooseSong(string path)
    {
        if (HasSidecar) _audio = (loaded.FullPath, path);
        else loaded.Choose(path);
        Show();
    }

    public void Start() => SaveIn(Path.GetDirectoryName(Song?.Path) ?? "");

    public void SaveIn(string folder)
    {
        if (Song is not { } song || Task is { IsRunning: true }) return;
        ExportOptions options = _options;
        Tasks[song] = SongTask<ObjectFiles>.Start(
            (progress, cancellation) => ObjectFiles.Make(song, folder, options, progress, cancellation));
        Show();
    }

    public void Cancel() => Task?.Cancel();

    /// <param name="options">How the next files are to be made.</param>
    public void Refresh(ExportOptions options)
    {
        _options = options;
        Show();
    }

    private static string Stamp(double? seconds) => seconds is >= 0 and double place
        ? $"Their time stamp is where the song starts, at {Clock.Text(place)}."
        : seconds is null ? "They have no time stamp for this project, since the song has not played from this file."
        : "They have no time stamp, since the song starts before the project does.";

    private static Notice Done(ObjectFiles files) => files.Warnings is [var first, ..]
        ? new(Tone.Caution, "Drag onto your tracks, but listen first", $"{first.Text} They are in {files.Folder}.")
        : new(Tone.Good, "Drag onto your tracks", $"They stay in {files.Folder}. {Stamp(files.PlaceSeconds)}");

    private void Show()
    {
        (Mix? song, SongTask<ObjectFiles>? task) = (Song, Task);
        IsWorking = task is { IsRunning: true };
        ObjectFiles? files = song is not null && !IsWorking && task?.Result?.AreCurrent(song) == true
            ? task.Result
            : null;
        string? failure = IsWorking ? null : task?.Failure;
        Chips = files?.Chips ?? [];
        CanSave = song is not null && !IsWorking && failure != ObjectFiles.NoExport;
        CanStart = CanSave && files is null;
        NeedsSong = song is null || failure is not null;

        // Looking the song over takes about a fifth of the time.
        Progress = task?.Stage switch
        {
            Stage.Checking => 0.2 * task.Fraction,
            Stage.Splitting => 0.2 + 0.8 * task.Fraction,
            _ => IsWorking ? Progress : 0,
        };
        Status = song is null ? NoSong
            : IsWorking ? new Notice(Tone.Neutral, "Making the files", "You can play on meanwhile.")
            : failure is not null ? new Notice(Tone.Fault, "No files were made", failure)
            : files is not null ? Done(files)
            : new Notice(
                Tone.Neutral, $"Export the objects of {Path.GetFileName(song.Path).ReplaceLineEndings(" ")}",
                "Each becomes a WAV file of the song's full length, before your gains and pans. "
                + (_options.PlaceSeconds is null ? "Play a moment first, to have them stamped with its place." : ""));
    }
}

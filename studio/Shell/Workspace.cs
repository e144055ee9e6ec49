using System.Collections.ObjectModel;
using Avalonia.Input;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Audio;
using Ussr.Studio.Deliveries;
using Ussr.Studio.Listen;
using Ussr.Studio.Releases;
using Ussr.Studio.Stems;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Shell;

/// <summary>The steps of a release, in their order.</summary>
internal enum Page { Songs, Deliveries, Files, Listen }

/// <summary>All that the window shows, and how its parts are joined.</summary>
internal sealed class Workspace : Row, IDisposable
{
    private readonly IDesktop _desktop;
    private readonly Surveyor _surveyor;
    private readonly SongEditor _editor;
    private readonly Releaser _releaser;
    private readonly Intake _intake;

    public Workspace(IDesktop desktop, ISpeaker speaker)
    {
        _desktop = desktop;
        Document = new Document(Messages, desktop);
        _surveyor = new Surveyor(Document);
        _editor = new SongEditor(Document, _surveyor, Messages, desktop);
        _releaser = new Releaser(Document, _surveyor, Messages, Activities);
        SongPage = new SongPage(_editor, _releaser.RemarksOn);
        DeliveriesPage = new DeliveriesPage(Document, _surveyor);
        FilesPage = new FilesPage(_editor, _releaser, Hear);
        ListenPage = new ListenPage(_editor, _releaser, Activities, speaker);
        _intake = new Intake(_editor, Activities, ListenPage, Show);
        _surveyor.Changed += Refresh;
        _releaser.Changed += Refresh;
    }

    public Messages Messages { get; } = new();

    public Activities Activities { get; } = [];

    public Document Document { get; }

    public SongPage SongPage { get; }

    public DeliveriesPage DeliveriesPage { get; }

    public FilesPage FilesPage { get; }

    public ListenPage ListenPage { get; }

    public ObservableCollection<SongItem> Songs { get; } = [];

    public Page Page { get; private set; }

    /// <summary>Null while there is nothing to show but the welcome.</summary>
    public object? ShownPage => Page switch
    {
        Page.Listen when HasSongs || ListenPage.HasGuest => ListenPage,
        _ when !HasSongs => null,
        Page.Deliveries => DeliveriesPage,
        Page.Files => FilesPage,
        _ => SongPage,
    };

    public IReadOnlyList<Tab> Tabs => field ??= [.. Enum.GetValues<Page>().Select(page => new Tab(this, page))];

    public bool HasSongs => _surveyor.Songs.Count > 0;

    public bool ShowsSongList => HasSongs && Page is (Page.Songs or Page.Listen);

    /// <summary>None is chosen while a guest is heard.</summary>
    public int ShownSong
    {
        get => HasSongs && !(Page == Page.Listen && ListenPage.HasGuest) ? _editor.Index : -1;
        set
        {
            if (value < 0 || value == ShownSong) return;
            _surveyor.ShownSong = value;
            if (Page == Page.Listen) ListenPage.Open();
            Refresh();
        }
    }

    public string ProjectName => HasSongs ? Document.Name + (Document.Draft.IsChanged ? " •" : "") : "Project";

    public string Title => HasSongs ? $"{ProjectName} – USSR Studio" : "USSR Studio";

    public bool CanRelease => HasSongs && !_releaser.IsRunning;

    /// <summary>Whether nothing is being read or written.</summary>
    public bool IsIdle => Activities.Count == 0 && _surveyor.Working.IsCompleted && !_releaser.IsRunning;

    public IReadOnlyList<Choice> ProjectMenu =>
    [
        new("New", () => Messages.Run(() => _intake.Open(ProjectDraft.New()))) { Keys = Control(Key.N) },
        new("Open…", OpenProject) { Keys = Control(Key.O) },
        new("Check a released song…", OpenSong),
        new("Save", HasSongs ? () => Messages.Run(Document.Save) : null) { Keys = Control(Key.S) },
        new("Save as…", HasSongs ? () => Messages.Run(Document.SaveAs) : null)
        {
            Keys = Control(Key.S, KeyModifiers.Shift),
        },
        new("Undo", Document.CanUndo ? Document.Undo : null) { Keys = Control(Key.Z) },
        new("Redo", Document.CanRedo ? Document.Redo : null) { Keys = Control(Key.Z, KeyModifiers.Shift) },
        new("Release", CanRelease ? Release : null) { Keys = Control(Key.R) },
    ];

    public IReadOnlyList<Choice> AddMenu => [new("A folder…", AddFolder), new("Files or a zip…", AddFiles)];

    public void Take(string[] paths) => Messages.Run(() => _intake.Take(paths));

    public void AddFiles() => Pick("Choose stems, with their master", FileFilter.Any, allowsMany: true);

    public void AddFolder() => Messages.Run(async () =>
    {
        if (await _desktop.PickFolder("Choose a song's or an album's folder") is { } folder)
            await _intake.Take([folder]);
    });

    public void OpenProject() => Pick("Open a project", FileFilter.Project, allowsMany: false);

    public void OpenSong() => Pick("Choose a released song, and any sidecar", FileFilter.Any, allowsMany: true);

    public void Release() => Messages.Run(() => _releaser.Release(starting: () => Show(Page.Files, song: null)));

    /// <summary>The user may have been at the files with another program.</summary>
    public void Recheck() => Messages.Run(() => Task.WhenAll(_surveyor.Recheck(), _releaser.Recheck()), keeps: true);

    /// <summary>Throws an <see cref="OperationCanceledException"/> if the user would rather stay.</summary>
    public async Task AskToClose()
    {
        await Activities.AskToStop(Messages);
        await Document.AskToSave();
        _surveyor.IsPaused = true;
        await _surveyor.Working;
    }

    public void Show(Page page, int? song)
    {
        // Nothing plays where its controls cannot be seen.
        if (page != Page.Listen) ListenPage.Hearing?.Playback.Pause();
        if (page != Page && Messages.Notice?.Tone != Tone.Fault) Messages.Dismiss();
        Page = page;
        _surveyor.ShownSong = song ?? _surveyor.ShownSong;
        Refresh();
    }

    public override void Refresh()
    {
        Fill(Songs, _surveyor.Songs.Count, index => new SongItem(_surveyor, _releaser.RemarksOn, index));
        if (Page == Page.Listen) ListenPage.Follow();
        foreach (Row part in Tabs.Concat<Row>([SongPage, DeliveriesPage, FilesPage])) part.Refresh();
        base.Refresh();
    }

    public void Dispose()
    {
        _surveyor.IsPaused = true;
        ListenPage.Dispose();
        Messages.Dispose();
    }

    private static KeyGesture Control(Key key, KeyModifiers more = KeyModifiers.None) =>
        new(key, KeyModifiers.Control | more);

    private void Pick(string title, FileFilter filter, bool allowsMany) =>
        Messages.Run(async () => await _intake.Take(await _desktop.PickFiles(title, filter, allowsMany)));

    private void Hear(int song, int delivery)
    {
        _surveyor.ShownSong = song;
        ListenPage.Open(delivery);
        Show(Page.Listen, song);
    }
}

using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs;
using Ussr.Songs.Listening;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Audio;
using Ussr.Studio.Releases;
using Ussr.Studio.Shell;
using Ussr.Studio.Stems;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Listen;

/// <summary>
/// Plays a file as listeners will get it: one of the shown song's releases, or a guest, which is any released file.
/// </summary>
internal sealed class ListenPage(SongEditor editor, Releaser releaser, Activities activities, ISpeaker speaker)
    : ObservableObject, IDisposable
{
    private CancellationTokenSource _wish = new();
    private (string Path, DateTime Written)? _own;
    private int _delivery;

    public Hearing? Hearing { get; private set; }

    /// <summary>Null for a guest, whose originals are not here.</summary>
    public Comparison? Comparison { get; private set; }

    public bool HasGuest { get; private set; }

    public bool IsOpening { get; private set; }

    public bool IsOpen => Hearing is not null;

    public string DeliveryTitle => Own?.Delivery.Purpose.Title ?? "";

    public IReadOnlyList<Choice> Deliveries => [.. Written().Select(one =>
        new Choice($"{one.Delivery.Purpose.Title} ({one.Delivery.Folder})", () => Open(one.Index))
        {
            IsChosen = one.Index == Own?.Index,
        })];

    public Notice? Status => HasGuest || Own is not { File: var file } ? Hearing?.Verdict
        : file.IsOutdated ? new Notice(Tone.Caution, "Out of date", "The project has changed since this was released.")
        : Hearing?.Verdict;

    /// <summary>An artist's request binds others.</summary>
    public bool OffersExport => Hearing is not null && !(HasGuest && Hearing.Release.Song.Notes.AsksNotToExport);

    public IReadOnlyList<Choice> Exports =>
        Hearing is null ? [] : new Exports(Hearing, activities, editor.Messages, editor.Desktop).Menu;

    private Released? Own => Written().OrderBy(one => one.Index != _delivery).FirstOrDefault();

    /// <summary>Goes to one of the shown song's deliveries, or to the last that was heard.</summary>
    public void Open(int? delivery = null)
    {
        _delivery = delivery ?? _delivery;
        if (HasGuest) Close();
        Follow();
    }

    /// <summary>Keeps up with the shown song and its files.</summary>
    public void Follow()
    {
        Released? own = HasGuest ? null : Own;
        (string, DateTime)? wanted = own is null ? null : (own.File.Path, File.GetLastWriteTimeUtc(own.File.Path));
        if (wanted != _own)
        {
            Close();
            _own = wanted;
            if (own is not null && editor.Findings is { } song)
                editor.Messages.Run(() => OpenOwn(own, song), keeps: true);
        }
        OnPropertyChanged(string.Empty);
    }

    /// <summary>What is open stays if the file turns out to have no data.</summary>
    public async Task OpenGuest(Mix mix, Action opened)
    {
        DecodedSound sound = await Decode(mix, CancellationToken.None);
        Close();
        (Hearing, HasGuest) = (new Hearing(mix, sound, found: [], speaker), true);
        opened();
        await Inspect(Hearing);
    }

    public void SavePreset() => editor.Messages.Run(async () =>
    {
        if (Hearing is not { } hearing) return;
        string title = await editor.Messages.AskText(
            "Save this remix as a preset", "Listeners choose it by this name, such as Karaoke.", "", "Save");
        Preset preset = WrongOption.Checked(() => hearing.Desk.AsPreset(title));
        if (editor.EditObjects(objects => objects.AddPreset(preset, hearing.Release.Song.Objects)))
            editor.Messages.Tell(new Notice(Tone.Good, $"{title} is added", "Release again to put it in the files."));
    });

    public void Dispose()
    {
        Close();
        _wish.Dispose();
    }

    private IEnumerable<Released> Written() =>
        from delivery in editor.Findings is null ? [] : editor.Document.Draft.Deliveries.Index()
        let file = editor.Findings is { } song ? releaser.Written(releaser.PathOf(song.Draft, delivery.Item)) : null
        where file is not null
        select new Released(delivery.Index, delivery.Item, file);

    private async Task OpenOwn(Released own, Findings song)
    {
        CancellationToken wish = _wish.Token;
        Mix mix = own.Delivery.MixOf(song.Draft, editor.Document.Folder ?? "");
        IsOpening = true;
        try
        {
            DecodedSound sound = await Decode(mix, wish);
            if (wish.IsCancellationRequested)
            {
                sound.Dispose();
                return;
            }
            Hearing = new Hearing(mix, sound, own.File.Objects, speaker);
            Comparison = new Comparison(Hearing, song, activities, editor.Messages);
        }
        finally
        {
            IsOpening &= wish.IsCancellationRequested;
            OnPropertyChanged(string.Empty);
        }
    }

    private Task<DecodedSound> Decode(Mix mix, CancellationToken wish) => activities.Run(
        $"Opening {Path.GetFileName(mix.Path)}", (progress, stop) => new DecodedSound(mix, new Work(progress, stop)),
        stop: wish);

    private async Task Inspect(Hearing hearing)
    {
        OnPropertyChanged(string.Empty);
        MixReport report = await activities.Run($"Checking {hearing.Name}", hearing.Mix.Inspect, stop: _wish.Token);
        double rate = report.File.Format.SampleRate;
        hearing.Damaged =
            [.. report.Damaged.Concat(report.AudibleWithoutData)
                .Select(rough => (rough.Start / rate, rough.End / rate))];
        string[] notes =
        [
            report.Verdict,
            .. report.Damaged.Select(rough => rough.LikelyCause).OfType<string>().Take(1)
                .Select(cause => $"The likely cause: {cause}."),
            .. report.Warnings.Where(one => one.Trouble != Trouble.RoughFrames)
                .Select(one => Warning.Of(one).Within([hearing.Mix.Path]).Text),
        ];
        bool isWhole = hearing.Damaged.Count == 0 && report.Warnings.Count == 0;
        hearing.Verdict =
            new Notice(isWhole ? Tone.Good : Tone.Caution, isWhole ? "Checked" : "Not whole", string.Join(' ', notes));
        OnPropertyChanged(string.Empty);
    }

    private void Close()
    {
        _wish.Cancel();
        _wish = new CancellationTokenSource();
        Hearing?.Dispose();
        Comparison?.Dispose();
        (Hearing, Comparison, HasGuest, IsOpening, _own) = (null, null, false, false, null);
    }

    private sealed record Released(int Index, DeliveryDraft Delivery, DeliveredFile File);
}

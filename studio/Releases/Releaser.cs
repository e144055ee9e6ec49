using System.Diagnostics;
using Ussr.Files;
using Ussr.Songs;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;
using Ussr.Studio.Stems;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Releases;

/// <summary>
/// Releases the project, after asking all that it needs to ask. It knows what has become of each file.
/// </summary>
internal sealed class Releaser
{
    private readonly Document _document;
    private readonly Surveyor _surveyor;
    private readonly Messages _messages;
    private readonly Activities _activities;
    private readonly Dictionary<string, DeliveredFile> _failed = [];
    private Dictionary<string, DeliveredFile> _written = [];
    private int _readings;

    public Releaser(Document document, Surveyor surveyor, Messages messages, Activities activities)
    {
        (_document, _surveyor, _messages, _activities) = (document, surveyor, messages, activities);
        document.Changed += () => _ = Recheck();
    }

    public event Action? Changed;

    public bool IsRunning { get; private set; }

    /// <summary>The files that the present release has yet to deal with, with the one in hand first.</summary>
    public IReadOnlyList<string> Waiting { get; private set; } = [];

    /// <summary>The page about them all, once a release has written it.</summary>
    public string? PagePath { get; private set; }

    /// <summary>Null if the project has no folder yet.</summary>
    public string? PathOf(SongDraft song, DeliveryDraft delivery) =>
        _document.Folder is { } folder ? delivery.PathOf(song, folder) : null;

    /// <summary>The file that is there, if the project wrote it.</summary>
    public DeliveredFile? Written(string? path) => _written.GetValueOrDefault(path ?? "");

    /// <summary>Why the last release could not write it.</summary>
    public InputException? FailureOf(string? path) => _failed.GetValueOrDefault(path ?? "")?.Failure;

    /// <summary>What the checks have found of single objects, each with the delivery that it holds for.</summary>
    public IEnumerable<Remark> RemarksOn(Findings song) =>
        from delivery in _document.Draft.Deliveries
        let file = Written(PathOf(song.Draft, delivery))
        from remark in file is { IsOutdated: false } ? file.Warnings : []
        where remark.Objects.Count > 0
        group delivery.Purpose.Title by (
            remark.Text, remark.Trouble, Objects: string.Join('\n', remark.Objects)) into same
        select new Remark($"{string.Join(", ", same.Distinct())}: {same.Key.Text}", same.Key.Trouble)
        {
            Objects = same.Key.Objects.Split('\n'),
        };

    /// <param name="starting">Called once there are no more questions.</param>
    public async Task Release(Action starting)
    {
        if (IsRunning) return;
        IsRunning = true;
        try
        {
            await AskAboutObstacles();
            await _document.Save();
            Project project = _document.Draft.ToProject();
            (string Path, double Cost)[] files = [.. Plan()];
            var options = new OutputOptions { MayReplace = await AskToReplace(project) };
            (_surveyor.IsPaused, Waiting) = (true, [.. files.Select(file => file.Path)]);
            _failed.Clear();
            starting();
            Changed?.Invoke();
            await _surveyor.Working;
            Conclude(await Write(project, options, new ReleaseClock([.. files.Select(file => file.Cost)])));
        }
        finally
        {
            (IsRunning, _surveyor.IsPaused, Waiting) = (false, false, []);
            Changed?.Invoke();
            await Recheck();
        }
    }

    /// <summary>Looks at what is on the disk.</summary>
    public async Task Recheck()
    {
        if (IsRunning) return;
        int reading = ++_readings;
        IReadOnlyList<DeliveredFile> files = [];
        Project? project = null;
        try
        {
            project = _document.Draft.ToProject();
            files = await Task.Run(project.Written);
        }
        catch (InputException)
        {
            // A project that cannot be released has no files, and a release will say why.
        }
        if (reading != _readings || IsRunning) return;
        _written = files.ToDictionary(file => file.Path);
        PagePath = files.Count > 0 && File.Exists(project?.PagePath) ? project.PagePath : null;
        Changed?.Invoke();
    }

    private static string InWords(TimeSpan? left) => left?.TotalSeconds switch
    {
        null => "",
        < 55 and var seconds => $"about {Math.Ceiling(seconds / 5) * 5} s left",
        double seconds => $"about {Math.Round(seconds / 60)} min left",
    };

    private async Task AskAboutObstacles()
    {
        IReadOnlyList<DeliveryDraft> deliveries = _document.Draft.Deliveries;
        if (deliveries.Count == 0) throw new InputException("No delivery is chosen. Choose one under Deliveries.");
        string[] lossy = [.. deliveries.Where(one => one.Obstacle?.Trouble == Trouble.NoLossyCoder)
            .Select(one => one.Purpose.Title)];
        string lack = $"ffmpeg is needed for: {Words.Some(lossy)}.";
        if (lossy.Length == deliveries.Count) throw new InputException($"{lack} {Warning.HowToGetFfmpeg}");
        if (lossy.Length > 0)
            await _messages.Ask("ffmpeg is not installed", $"{lack} {Warning.HowToGetFfmpeg}", "Release the others");

        string[] blocked = [.. _surveyor.Songs.Where(song => song.IsBlocked).Select(song => song.Draft.Name)];
        string cure = $"{Words.Some(blocked)} cannot be released yet. The reason stands under Songs.";
        if (blocked.Length == _surveyor.Songs.Count) throw new InputException(cure);
        if (blocked.Length > 0) await _messages.Ask("Not every song is ready", cure, "Release the others");
    }

    private async Task<bool> AskToReplace(Project project)
    {
        IReadOnlyList<string> foreign = await _activities.Run("Releasing", (_, stop) => project.InTheWay(stop));
        string[] names = [.. foreign.Select(path => Path.GetRelativePath(_document.Folder ?? "", path))];
        return names.Length > 0 && 1 == await _messages.Ask(
            $"Replace {Words.Count(names.Length, "file")}?",
            $"These are not as this project wrote them: {Words.Some(names)}.", "Keep them", "Replace them");
    }

    private IEnumerable<(string Path, double Cost)> Plan()
    {
        const double UsualSeconds = 200;
        foreach (Findings song in _surveyor.Songs)
        {
            HashSet<int?> rates = [];
            foreach (DeliveryDraft delivery in _document.Draft.Deliveries)
            {
                string path = PathOf(song.Draft, delivery) ?? "";
                bool isDue = Written(path) is not { IsOutdated: false } && !song.IsBlocked && delivery.Obstacle is null;
                double cost = ReleaseClock.CostOf(
                    song.Seconds ?? UsualSeconds, delivery.Options, isLossy: delivery.Codec is not null,
                    surveys: isDue && rates.Add(delivery.Options.SampleRate ?? song.Contents?.SampleRate),
                    hasMaster: song.Song.Master is not null);

                // One that seems up to date may still be written, if its stems have changed.
                yield return (path, isDue ? cost : cost / 100);
            }
        }
    }

    private Task<ProjectReport> Write(Project project, OutputOptions options, ReleaseClock clock)
    {
        long start = Stopwatch.GetTimestamp();
        int count = Waiting.Count;
        IProgress<DeliveredFile> delivered = new Progress<DeliveredFile>(file =>
        {
            clock.EndFile(file.IsNew);
            (file.Failure is null ? _written : _failed)[file.Path] = file;
            Waiting = [.. Waiting.Skip(1)];
            Changed?.Invoke();
        });
        return _activities.Run(
            "Releasing", (progress, stop) => project.Release(options, new Work(progress, stop), delivered.Report),
            (activity, now) =>
            {
                clock.Note(now);
                activity.Fraction = Math.Max(activity.Fraction, clock.Fraction);
                activity.Detail = Words.Joined(
                    InWords(clock.TimeLeft(Stopwatch.GetElapsedTime(start))),
                    $"file {Math.Min(clock.FilesDone + 1, count)} of {count}", now.Song, Words.For(now.Stage));
            });
    }

    private void Conclude(ProjectReport report)
    {
        int failed = report.Files.Count(file => file.Failure is not null), fresh = report.Files.Count(one => one.IsNew);
        int warned = report.Files.Count(file => file.Warnings.Count > 0);
        (Tone tone, string advice) =
            failed > 0 ? (Tone.Fault, "The reason stands beside each.")
            : warned > 0 ? (Tone.Caution, $"Read the warnings on {Words.Count(warned, "file")}.")
            : (report.Warnings.Count > 0 ? Tone.Caution : Tone.Good, "Press Listen to hear what listeners will get.");
        string title = failed > 0 ? $"{failed} of {Words.Count(report.Files.Count, "file")} failed"
            : fresh > 0 ? $"Released {Words.Count(fresh, "file")}"
            : "Every file is up to date";
        _messages.Tell(
            new Notice(tone, title, string.Join(' ', report.Warnings.Select(one => one.Text).Append(advice))));
    }
}

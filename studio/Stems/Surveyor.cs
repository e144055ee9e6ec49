using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Stems;

/// <summary>
/// Reads the project's songs in the background, one step at a time so that memory stays that of one song. The song on
/// show comes first.
/// </summary>
internal sealed class Surveyor
{
    private readonly Document _document;
    private readonly Dictionary<string, Shelf> _shelves = [];
    private (Step Step, CancellationTokenSource Stop)? _running;

    public Surveyor(Document document)
    {
        _document = document;
        document.Changed += () => Update(isStale: _ => false);
    }

    /// <summary>The project has changed, or more is known of it.</summary>
    public event Action? Changed;

    /// <summary>For each of the project's songs.</summary>
    public IReadOnlyList<Findings> Songs { get; private set; } = [];

    /// <summary>Ends when there is nothing left to read, or it is paused.</summary>
    public Task Working { get; private set; } = Task.CompletedTask;

    public int ShownSong { get; set { field = value; Wake(); } }

    /// <summary>A release needs the processor and the memory more.</summary>
    public bool IsPaused { get; set { field = value; Wake(); } }

    private Step? Wanted => IsPaused ? null : Songs.Index()
        .Where(song => song.Item.Next is not null)
        .OrderBy(song => song.Item.Next?.Rank - (song.Index == ShownSong ? 1.5 : 0))
        .Select(song => song.Item.Next).FirstOrDefault();

    /// <summary>Reads again whatever another program has changed, moved or brought back.</summary>
    public async Task Recheck()
    {
        IReadOnlyList<Findings> songs = Songs;
        (string Stamp, int Missing)[] now = await Task.Run(() =>
            songs.Select(song => (song.Draft.FilesStamp(), song.Draft.MissingPaths.Count())).ToArray());
        HashSet<string> stale = [.. songs
            .Where((song, index) => now[index].Missing != song.Missing.Count
                || (ShelfOf(song.Draft).Stamp is { } stamp && stamp != now[index].Stamp))
            .Select(song => song.Draft.FilesKey)];
        foreach (string key in stale) _shelves.Remove(key);
        if (stale.Count > 0) Update(song => stale.Contains(song.Draft.FilesKey));
    }

    private Shelf ShelfOf(SongDraft song) =>
        _shelves.TryGetValue(song.FilesKey, out Shelf? shelf) ? shelf : _shelves[song.FilesKey] = new Shelf();

    private void Update(Func<Findings, bool> isStale)
    {
        ILookup<string, Findings> kept = Songs.Where(song => !isStale(song))
            .ToLookup(song => song.Draft.Json.ToJsonString());
        Songs = [.. _document.Draft.Songs.Select(song =>
            kept[song.Json.ToJsonString()].FirstOrDefault() ?? new Findings(song.Copy(), ShelfOf(song)))];
        Changed?.Invoke();
        Wake();
    }

    private void Wake()
    {
        if (_running is var (step, stop) && (Wanted?.Shelf, Wanted?.Key) != (step.Shelf, step.Key)) stop.Cancel();
        if (Working.IsCompleted) Working = Work();
    }

    private async Task Work()
    {
        // So that it is seen to be working before anything that it sets off can wake it.
        await Task.Yield();
        while (Wanted is { } step)
        {
            using var stop = new CancellationTokenSource();
            _running = (step, stop);
            try
            {
                step.Shelf.Stamp ??= await Task.Run(Songs.First(song => song.Next == step).Draft.FilesStamp);
                step.Shelf.Results[step.Key] = await Task.Run(() => step.Run(stop.Token));
            }
            catch (Exception error)
            {
                if (!stop.IsCancellationRequested) step.Shelf.Results[step.FailureKey] = error;
            }
            _running = null;
            Update(song => song.Next?.Shelf == step.Shelf);
        }
    }
}

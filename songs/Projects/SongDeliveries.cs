using System.IO.Hashing;
using System.Text;
using Ussr.Files;
using Ussr.Songs.Encode;

namespace Ussr.Songs.Projects;

/// <summary>Brings one song's files up to date, in any number of deliveries. A failure stays with its file.</summary>
internal sealed class SongDeliveries : IDisposable
{
    private readonly ProjectSong _song;
    private readonly Ledger _ledger;
    private readonly OutputOptions _options;
    private readonly ReleaseJob _job;
    private readonly Lazy<string> _inputs;

    public SongDeliveries(ProjectSong song, Ledger ledger, OutputOptions options, Work work)
    {
        (_song, _ledger, _options) = (song, ledger, options);
        _job = new ReleaseJob(song.Song, work);
        _inputs = new(() => string.Join('/', _job.Inputs.Select(path =>
            $"{Path.GetFileName(path)}/{Ledger.HashOf(path, work.Cancellation)}")));
    }

    public DeliveredFile Deliver(ProjectDelivery delivery)
    {
        var file = new DeliveredFile { Song = _song.Name, Path = delivery.PathOf(_song) };
        try
        {
            return OptionKeys.Checked(_song.Source, () => Update(file, delivery));
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return file with { Failure = error as InputException ?? new InputException(error.Message, error) };
        }
    }

    public void Dispose() => _job.Dispose();

    private DeliveredFile Update(DeliveredFile file, ProjectDelivery delivery)
    {
        string[] paths = delivery.PathsOf(_song);
        string recipe = RecipeOf(delivery);
        string? foreign = Array.Find(paths, _ledger.IsForeign);
        if (_ledger.EntryOf(file.Path) is { } known && known.Recipe == recipe && paths.All(File.Exists)
            && (foreign is null || !_options.MayReplace))
        {
            // Its owner may well have tagged it, which is not to be undone.
            Remark[] changed = foreign is null
                ? []
                : [new($"{foreign}: it has been changed since it was written, and is left so.", Trouble.OutputExists)];
            return file with { Figures = known.Figures, Warnings = [.. known.Warnings, .. changed] };
        }
        if (foreign is not null && !_options.MayReplace)
            throw Ledger.InTheWay(foreign);
        ReleaseReport report = _job.Write(file.Path, delivery.OptionsFor(_song) with { MayReplace = true });
        var entry = new LedgerEntry(recipe, ReleaseFigures.Of(report.Check), [.. report.Warnings]);
        _ledger.Note(paths, entry);
        return file with { IsNew = true, Figures = entry.Figures, Warnings = entry.Warnings };
    }

    private string RecipeOf(ProjectDelivery delivery)
    {
        Version? version = typeof(Song).Assembly.GetName().Version;
        string all = $"{version}{_song.Source.Canonical}{delivery.Source.Canonical}{_inputs.Value}";
        return Convert.ToHexString(XxHash128.Hash(Encoding.UTF8.GetBytes(all)));
    }
}

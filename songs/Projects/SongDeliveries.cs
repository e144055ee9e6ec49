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
        _inputs = new(() => Hash(string.Join('/', _job.Inputs.Select(path =>
            $"{Path.GetFileName(path)}/{Ledger.HashOf(path, work.Cancellation)}"))));
    }

    /// <summary>What an earlier release has left, if anything. No audio is read.</summary>
    public static DeliveredFile? Written(ProjectSong song, ProjectDelivery delivery, Ledger ledger)
    {
        var file = new DeliveredFile { Song = song.Name, Path = delivery.PathOf(song) };
        return File.Exists(file.Path) && ledger.EntryOf(file.Path) is { } known
            ? known.Describe(file) with { IsOutdated = known.Settings != SettingsOf(song, delivery) }
            : null;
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

    private static string Hash(string text) => Convert.ToHexString(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));

    private static string SettingsOf(ProjectSong song, ProjectDelivery delivery) =>
        Hash($"{typeof(Song).Assembly.GetName().Version}{song.Source.Canonical}{delivery.Source.Canonical}");

    private DeliveredFile Update(DeliveredFile file, ProjectDelivery delivery)
    {
        string[] paths = delivery.PathsOf(_song);
        (string settings, string inputs) = (SettingsOf(_song, delivery), _inputs.Value);
        string? foreign = Array.Find(paths, _ledger.IsForeign);
        if (_ledger.EntryOf(file.Path) is { } known && (known.Settings, known.Inputs) == (settings, inputs)
            && paths.All(File.Exists) && (foreign is null || !_options.MayReplace))
        {
            // Its owner may well have tagged it, which is not to be undone.
            Remark[] changed = foreign is null
                ? []
                : [new($"{foreign}: it has been changed since it was written, and is left so.", Trouble.OutputExists)];
            return known.Describe(file) with { Warnings = [.. known.Warnings, .. changed] };
        }
        _ledger.Spare(foreign is null ? [] : [foreign], _options);
        ReleaseReport report = _job.Write(file.Path, delivery.OptionsFor(_song) with { MayReplace = true });
        var entry = new LedgerEntry(
            settings, inputs, ReleaseFigures.Of(report.Check), [.. report.Check?.Objects ?? []], [.. report.Warnings]);
        _ledger.Note(paths, entry);
        return entry.Describe(file) with { IsNew = true };
    }
}

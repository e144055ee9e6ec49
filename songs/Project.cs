using System.Text;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Pages;
using Ussr.Songs.Projects;
using Ussr.Songs.Publishing;

namespace Ussr.Songs;

/// <summary>An album: songs, and the deliveries that each is written in. It is read from a JSON file.</summary>
public sealed class Project
{
    internal const int Version = 1, MaxBytes = 4_000_000, MaxSongs = 1000, MaxDeliveries = 50;

    private readonly string _path;
    private readonly ProjectSong[] _songs;
    private readonly ProjectDelivery[] _deliveries;

    private Project(string path, Setting given)
    {
        CheckHead(given);
        string folder = Path.GetDirectoryName(path) ?? "";
        _path = path;
        PagePath = given["report"] is { } page ? Path.Combine(folder, page.Text) : Path.ChangeExtension(path, ".html");
        _songs = [.. Some(given.Required("songs"), 1, MaxSongs).Select(song => ProjectSong.Read(song, folder))];
        _deliveries =
            [.. Some(given.Required("deliveries"), 1, MaxDeliveries).Select(one => new ProjectDelivery(one, folder))];
        CheckOutputs(given["report"] ?? given);
    }

    internal string PagePath { get; }

    /// <summary>Reads a project, and checks all that can be checked without its audio.</summary>
    /// <exception cref="InputException">It cannot be read. The message gives the line of a mistake.</exception>
    public static Project Load(string path) => Parse(TextFile.Read(path, MaxBytes), path);

    /// <summary>
    /// Writes each song in each delivery, unless nothing has changed since it last did, and one page for them all. A
    /// file that fails does not stop the others. Cancelling keeps those that are done.
    /// </summary>
    /// <param name="options">The project replaces its own files in any case.</param>
    /// <param name="progress">Told how far the work has come, and on which song.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ProjectReport Release(
        OutputOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Release(options ?? new(), new Work(progress, cancellation), delivered: _ => { });

    internal static Project Parse(string text, string path) => new(path, Setting.Parse(text, path));

    internal static void CheckHead(Setting given)
    {
        Setting version = given.Required("version");
        if (version.Whole != Version)
            throw version.Whole > Version ? version.Mistake("this project is for a newer USSR.") : version.Takes("1");
        given.AllowOnly("version", "songs", "deliveries", "report");
    }

    /// <summary>What earlier releases have left of it.</summary>
    internal IReadOnlyList<DeliveredFile> Written()
    {
        var ledger = new Ledger(_path, new Work(progress: null, CancellationToken.None));
        return [.. _songs.SelectMany(_ => _deliveries, (song, one) => SongDeliveries.Written(song, one, ledger))
            .OfType<DeliveredFile>()];
    }

    /// <summary>The files in its files' places that it did not write, or that have been changed since.</summary>
    internal IReadOnlyList<string> InTheWay(CancellationToken cancellation) =>
    [
        .. _songs.SelectMany(song => _deliveries.SelectMany(delivery => delivery.PathsOf(song))).Append(PagePath)
            .Concat(_deliveries.Where(one => one.HasPlayer).SelectMany(one => PublishJob.OwnFilesIn(one.Folder)))
            .Where(new Ledger(_path, new Work(progress: null, cancellation)).IsForeign),
    ];

    internal ProjectReport Release(OutputOptions options, Work work, Action<DeliveredFile> delivered)
    {
        var ledger = new Ledger(_path, work);
        List<DeliveredFile> files = [];
        foreach (ProjectSong song in _songs)
        {
            using var deliveries = new SongDeliveries(song, ledger, options, work.OnSong(song.Name));
            foreach (ProjectDelivery delivery in _deliveries)
            {
                files.Add(deliveries.Deliver(delivery));
                delivered(files[^1]);
            }
        }
        foreach (ProjectDelivery delivery in _deliveries.Where(delivery => delivery.HasPlayer))
            WritePlayer(delivery, ledger, options, work);
        string? page = WritePage(files, ledger, options, work);
        return new ProjectReport { Files = files, PagePath = page, Warnings = work.Warnings };
    }

    internal static IReadOnlyList<Setting> Some(Setting list, int least, int most) =>
        list.Items.Count >= least && list.Items.Count <= most
            ? list.Items
            : throw list.Takes($"a list of {least} to {most}");

    /// <summary>Case does not count, so that a project means the same on every system.</summary>
    private void CheckOutputs(Setting page)
    {
        HashSet<string> taken = new(
            _songs.SelectMany(song => song.Song.Stems.Append(song.Song.Master)).Append(_path).OfType<string>()
                .Select(Path.GetFullPath),
            StringComparer.OrdinalIgnoreCase);
        void Take(string path, Setting owner)
        {
            if (!taken.Add(Path.GetFullPath(path)))
                throw owner.Mistake($"{path} would be written over an input, or over another of the project's files.");
        }

        Take(PagePath, page);
        foreach (ProjectDelivery delivery in _deliveries)
        {
            foreach (ProjectSong song in _songs)
            {
                delivery.Check(song);
                bool isTwin = _songs.TakeWhile(other => other != song)
                    .Any(other => other.FileName.Equals(song.FileName, StringComparison.OrdinalIgnoreCase));
                Array.ForEach(delivery.PathsOf(song), path => Take(path, isTwin ? song.Source : delivery.Source));
            }
        }
    }

    /// <summary>
    /// It lists the songs that are there, so one that has failed does not take the others off the air.
    /// </summary>
    private void WritePlayer(ProjectDelivery delivery, Ledger ledger, OutputOptions options, Work work)
    {
        try
        {
            ledger.Spare(PublishJob.OwnFilesIn(delivery.Folder), options);
            if (_songs.Select(delivery.PathOf).Where(File.Exists).ToArray() is not [_, ..] songs)
                return;
            var publishing =
                new PublishOptions { MayReplace = true, AlbumName = Path.GetFileNameWithoutExtension(_path) };
            PublishJob.Run(new Site(songs), delivery.Folder, publishing, work);
            ledger.Note(PublishJob.OwnFilesIn(delivery.Folder));
        }
        catch (InputException failure)
        {
            work.Warn(new Remark($"the player was not written. {failure.Message}", failure.Trouble));
        }
    }

    private string? WritePage(List<DeliveredFile> files, Ledger ledger, OutputOptions options, Work work)
    {
        try
        {
            ledger.Spare([PagePath], options);
            using var outputs = new OutputFiles([_path], mayReplace: true);
            outputs.Create(PagePath).Write(Encoding.UTF8.GetBytes(new ProjectPage(_path, files, work).Html()));
            work.Commit(outputs);
            ledger.Note([PagePath]);
            return PagePath;
        }
        catch (InputException failure)
        {
            work.Warn(new Remark(failure.Message, failure.Trouble));
            return null;
        }
    }
}

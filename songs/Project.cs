using System.Text;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Pages;
using Ussr.Songs.Projects;

namespace Ussr.Songs;

/// <summary>An album: songs, and the deliveries that each is written in. It is read from a JSON file.</summary>
public sealed class Project
{
    private const int Version = 1, MaxBytes = 4_000_000, MaxSongs = 1000, MaxDeliveries = 50;

    private readonly string _path, _pagePath;
    private readonly ProjectSong[] _songs;
    private readonly ProjectDelivery[] _deliveries;

    private Project(string path, Setting given)
    {
        Setting version = given.Required("version");
        if (version.Whole != Version)
            throw version.Whole > Version ? version.Mistake("this project is for a newer USSR.") : version.Takes("1");
        given.AllowOnly("version", "songs", "deliveries", "report");
        string folder = Path.GetDirectoryName(path) ?? "";
        _path = path;
        _pagePath = given["report"] is { } page ? Path.Combine(folder, page.Text) : Path.ChangeExtension(path, ".html");
        _songs = [.. Some(given.Required("songs"), MaxSongs).Select(song => ProjectSong.Read(song, folder))];
        _deliveries =
            [.. Some(given.Required("deliveries"), MaxDeliveries).Select(one => new ProjectDelivery(one, folder))];
        CheckOutputs(given["report"] ?? given);
    }

    /// <summary>Reads a project, and checks all that can be checked without its audio.</summary>
    /// <exception cref="InputException">It cannot be read. The message gives the line of a mistake.</exception>
    public static Project Load(string path) => new(path, Setting.Parse(TextFile.Read(path, MaxBytes), path));

    /// <summary>
    /// Writes each song in each delivery, unless nothing has changed since it last did, and one page for them all. A
    /// file that fails does not stop the others. Cancelling keeps those that are done.
    /// </summary>
    /// <param name="options">The project replaces its own files in any case.</param>
    /// <param name="progress">Told how far the work has come, and on which song.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ProjectReport Release(
        OutputOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        var work = new Work(progress, cancellation);
        var ledger = new Ledger(_path, work);
        List<DeliveredFile> files = [];
        foreach (ProjectSong song in _songs)
        {
            using var deliveries = new SongDeliveries(song, ledger, options, work.OnSong(song.Name));
            files.AddRange(_deliveries.Select(deliveries.Deliver));
        }
        string? page = WritePage(files, ledger, options, work);
        return new ProjectReport { Files = files, PagePath = page, Warnings = work.Warnings };
    }

    private static IReadOnlyList<Setting> Some(Setting list, int most) =>
        list.Items.Count > 0 && list.Items.Count <= most
            ? list.Items
            : throw list.Takes($"a list of 1 to {most}");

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

        Take(_pagePath, page);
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

    private string? WritePage(List<DeliveredFile> files, Ledger ledger, OutputOptions options, Work work)
    {
        try
        {
            if (!options.MayReplace && ledger.IsForeign(_pagePath))
                throw Ledger.InTheWay(_pagePath);
            using var outputs = new OutputFiles([_path], mayReplace: true);
            outputs.Create(_pagePath).Write(Encoding.UTF8.GetBytes(new ProjectPage(_path, files, work).Html()));
            work.Commit(outputs);
            ledger.Note([_pagePath]);
            return _pagePath;
        }
        catch (InputException failure)
        {
            work.Warn(new Remark(failure.Message, failure.Trouble));
            return null;
        }
    }
}

using Ussr.Files.Output;
using Ussr.Files.Tags;

namespace Ussr.Songs.Publishing;

/// <summary>Puts songs and the player in one folder.</summary>
internal static class PublishJob
{
    private const string PageName = "index.html", CoverName = "preview";
    private const int MostSongs = 200, MostTitleCharacters = 200;

    public static SiteReport Run(Site site, string folder, PublishOptions options, Work work)
    {
        WrongOption.Check(
            site.Songs.Count is > 0 and <= MostSongs, nameof(Site.Publish), $"1 to {MostSongs} songs",
            site.Songs.Count);
        WrongOption.Check(
            !(options.Title?.Length > MostTitleCharacters), nameof(PublishOptions.Title),
            $"up to {MostTitleCharacters} characters", options.Title?.Length);
        if (string.IsNullOrEmpty(folder))
            throw WrongOption.Of("The folder's name is empty.");
        Uri? address = AddressOf(options.Address);
        var page = PlayerPage.Load();
        SiteSong[] songs = [.. site.Songs.Select(path => SiteSong.Open(path, work))];

        using var outputs = new OutputFiles(songs.SelectMany(song => song.Paths), options.MayReplace);
        var files = new SiteFolder(folder, outputs, work.Cancellation);
        string[] names = SafeNames.Distinct(songs.Select(song => SafeNames.ForFile(song.Name)));
        ListedSong[] listed = [.. songs.Zip(names, (song, name) => new ListedSong(
            Line(song.Title),
            files.Copy(song.Path, name + song.Extension),
            song.Sidecar is null ? null : files.Copy(song.Sidecar, name + ".ussr"),
            song.Lyrics is null ? null : files.Copy(song.Lyrics, name + ".lrc")))];
        // Not "cover": an album's folder often has a picture of that name.
        string? cover = songs.Select(song => song.Label).FirstOrDefault(label => !label.Cover.IsEmpty) is { } shown
            ? files.Write(shown.Cover, CoverName + shown.CoverExtension)
            : null;
        string album = options.AlbumName ?? new DirectoryInfo(folder).Name;
        string title = Line(string.IsNullOrWhiteSpace(options.Title) ? TitleOf(songs, album) : options.Title);
        files.Write(page.With(title, Line(Shared(songs, label => label.Artist)), cover, address, listed), PageName);
        work.Commit(outputs);

        return new SiteReport
        {
            Page = Path.Join(folder, PageName),
            Title = title,
            Files = [PageName, .. files.Names.SkipLast(1)],
            Bytes = files.Bytes,
            Warnings = work.Warnings,
        };
    }

    /// <summary>The page and any cover that a folder holds.</summary>
    public static string[] OwnFilesIn(string folder) => Directory.Exists(folder)
        ? [.. Directory.GetFiles(folder, PageName), .. Directory.GetFiles(folder, CoverName + ".*")]
        : [];

    private static Uri? AddressOf(string? text)
    {
        if (text is null)
            return null;
        bool isOnWeb = Uri.TryCreate(text, UriKind.Absolute, out Uri? given) && given.Scheme is "http" or "https";
        WrongOption.Check(isOnWeb, nameof(PublishOptions.Address), "a web address that starts with https://", text);
        string path = given!.GetLeftPart(UriPartial.Path);
        return path.EndsWith("/" + PageName, StringComparison.Ordinal)
            ? new Uri(path[..^PageName.Length])
            : new Uri(path.TrimEnd('/') + "/");
    }

    private static string TitleOf(SiteSong[] songs, string otherwise) =>
        songs is [SiteSong only] ? only.Title
        : Shared(songs, label => label.Album) is not "" and string album ? album
        : otherwise;

    /// <summary>A tag's text if all the songs have the same, and else nothing.</summary>
    private static string Shared(SiteSong[] songs, Func<SongLabel, string> tag) =>
        songs.Select(song => tag(song.Label)).Distinct().ToArray() is [string one] ? one : "";

    private static string Line(string text) =>
        SafeNames.Printable(string.Concat(text.Trim().EnumerateRunes().Take(MostTitleCharacters)));
}

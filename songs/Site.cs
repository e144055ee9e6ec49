using Ussr.Files;
using Ussr.Songs.Publishing;

namespace Ussr.Songs;

/// <summary>Released songs that are to be heard and remixed in a browser.</summary>
/// <param name="Songs">
/// Audio files, in the order of play. An .lrc file of the same name beside one goes along, and so does a .ussr file if
/// the song has no data of its own.
/// </param>
public sealed record Site(params IReadOnlyList<string> Songs)
{
    /// <summary>
    /// Writes a folder that is ready to upload: the player as index.html, the songs and a cover. A file that is there
    /// already with the same bytes is left alone. A failure or a cancellation leaves the folder as it was.
    /// </summary>
    /// <param name="folder">It may be the one that the songs lie in.</param>
    /// <param name="options">How to write it.</param>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A file or an option cannot be used, or this build has no player.</exception>
    public SiteReport Publish(
        string folder, PublishOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default) =>
        PublishJob.Run(this, folder, options ?? new(), new Work(progress, cancellation));
}

/// <summary>How a <see cref="Site"/> is written.</summary>
public sealed record PublishOptions : OutputOptions
{
    /// <summary>The page's title. Without it, a single song's own, or else the album's or the folder's.</summary>
    public string? Title { get; init; }

    /// <summary>Where the folder will be on the web. Some sites show the cover beside a link only with this.</summary>
    public string? Address { get; init; }

    /// <summary>Stands for the folder's name, where that would be the title.</summary>
    internal string? AlbumName { get; init; }
}

/// <summary>What was written for a <see cref="Site"/>.</summary>
public sealed record SiteReport : SongReport
{
    /// <summary>The page's path.</summary>
    public string Page { get; internal init; } = "";

    /// <summary>The page's title.</summary>
    public string Title { get; internal init; } = "";

    /// <summary>The names of all the files to upload, with the page first.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    /// <summary>Their size together.</summary>
    public long Bytes { get; internal init; }
}

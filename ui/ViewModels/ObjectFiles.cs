using Avalonia.Media;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs;
using Ussr.Ui.Theme;

namespace Ussr.Ui.ViewModels;

/// <summary>Something to drag: one object's file, or all of them.</summary>
internal sealed record FileChip(string Name, IBrush Colour, IReadOnlyList<string> Paths);

/// <summary>A song's objects as plain audio files, in a new folder that stays.</summary>
/// <param name="Folder">Where they are.</param>
/// <param name="Chips">All of them together, and then each.</param>
/// <param name="PlaceSeconds">Where on the host's timeline they are stamped to lie, if they are.</param>
/// <param name="Warnings">What the library had to say of them.</param>
/// <param name="SongWritten">When the song's file had last been changed.</param>
internal sealed record ObjectFiles(
    string Folder, IReadOnlyList<FileChip> Chips, double? PlaceSeconds, IReadOnlyList<Remark> Warnings,
    DateTime SongWritten)
{
    public const string NoExport = "The artist asks that this song is not exported.";

    public IReadOnlyList<string> Paths => Chips[0].Paths;

    /// <summary>Nothing is ever replaced, since a project may be using an earlier export.</summary>
    public static ObjectFiles Make(
        Mix song, string parentFolder, ExportOptions options, IProgress<SongProgress> progress,
        CancellationToken cancellation)
    {
        // The decoder may not have played long enough to hear of the artist's request.
        DateTime written = File.GetLastWriteTimeUtc(song.Path);
        IReadOnlyList<MixSection> sections = song.Inspect(progress, cancellation).Sections;
        if (sections.Any(section => section.Notes.AsksNotToExport)) throw new InputException(NoExport);

        string folder = FreeFolder(Path.Join(parentFolder, $"{Path.GetFileNameWithoutExtension(song.Path)} objects"));
        ExportReport report = song.Split(folder, options, progress, cancellation);
        string[] paths = [.. report.Files.Select(file => file.Path)];

        // A split has a file for each name, in this order, and then perhaps one for Rest.
        IBrush[] colours =
        [
            .. sections.SelectMany(section => section.Objects, (section, item) => (item, section.Notes))
                .DistinctBy(each => each.item.Name, StringComparer.OrdinalIgnoreCase)
                .Select(each => Palette.OfObject(each.item.Index, each.Notes)),
            Palette.OfObject(Format.RestIndex),
        ];
        FileChip[] chips =
        [
            new("All objects", Palette.Text, paths),
            .. paths.Zip(colours, (path, colour) =>
                new FileChip(Path.GetFileNameWithoutExtension(path), colour, [path])),
        ];
        return new ObjectFiles(folder, chips, options.PlaceSeconds, report.Warnings, written);
    }

    /// <summary>Whether they are still there, and still those of the song.</summary>
    public bool AreCurrent(Mix song) => File.GetLastWriteTimeUtc(song.Path) == SongWritten && Paths.All(File.Exists);

    private static string FreeFolder(string wanted) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => number == 1 ? wanted : $"{wanted} {number}").First(path => !Path.Exists(path));
}

using Ussr.Files;
using Ussr.Songs.Check;

namespace Ussr.Songs.Pages;

/// <summary>All of a project's files on one printable page.</summary>
internal sealed class ProjectPage(string projectPath, IReadOnlyList<DeliveredFile> files, Work work)
{
    private static readonly string[] Headings =
        ["Song", "File", "Roughest object", "Its quality", "Mean quality", "LUFS", "dBTP"];

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(projectPath)) ?? "";

    private IEnumerable<DeliveredFile> Whole => files.Where(file => file.Failure is null);

    public string Html() => Page.Of(
        $"Release report: {Path.GetFileNameWithoutExtension(projectPath)}",
        $"{Whole.Count()} of {files.Count} files are ready",
        Notes(),
        [
            Page.Table(wordColumns: 3, [Headings, .. files.Select(Row)]),
            "<p class=\"quiet\">Each file was decoded and measured when it was written. Quality is how far an " +
                "object's error lies under the object, in dB. Behind a master, a part of it is estimated. Levels " +
                "follow ITU-R BS.1770.</p>",
            "<h2>Check sums</h2>",
            .. Whole.Select(file => Page.Sums(
                CheckSums.Of(new AudioInput(file.Path), work.Cancellation) with { Name = Shown(file) })),
        ]);

    /// <summary>What holds for every delivery of a song is said once.</summary>
    private IEnumerable<string> Notes() =>
        from song in files.GroupBy(file => file.Song)
        from same in song.SelectMany(Texts, (file, text) => (File: file, Text: text)).GroupBy(note => note.Text)
        let place = same.Count() == song.Count() ? song.Key : string.Join(", ", same.Select(note => Shown(note.File)))
        select $"{place}: {same.Key}";

    private static IEnumerable<string> Texts(DeliveredFile file) =>
        file.Failure is { } failure ? [$"not written. {failure.Message}"] : file.Warnings.Select(note => note.Text);

    private string[] Row(DeliveredFile file) =>
    [
        file.Song, Shown(file), file.Failure is null ? file.Figures?.LeastObject ?? "-" : "not written",
        .. new[] { file.Figures?.LeastDb, file.Figures?.MeanDb, file.Figures?.LoudnessLufs, file.Figures?.TruePeakDbtp }
            .Select(figure => Page.Number(figure ?? double.NaN)),
    ];

    private string Shown(DeliveredFile file) => Path.GetRelativePath(_folder, file.Path);
}

using Ussr.Cli.Shell;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>Tells the user what has become of each of a project's files.</summary>
internal static class ProjectSummary
{
    public static void Print(ProjectReport report)
    {
        int width = report.Files.Max(file => file.Path.Length);
        foreach (IGrouping<string, DeliveredFile> song in report.Files.GroupBy(file => file.Song))
        {
            Terminal.Say(song.Key);
            foreach (DeliveredFile file in song)
                Terminal.Row(State(file), $"{file.Path.PadRight(width)}  {InWords(file.Figures)}".TrimEnd());
        }
        if (report.PagePath is not null)
            Terminal.Say($"The report is {report.PagePath}");
    }

    public static void PrintJson(ProjectReport report) => JsonText.Print(json =>
    {
        json.WriteStartObject();
        json.WriteList("files", report.Files, file =>
        {
            json.WriteString("song", file.Song);
            json.WriteString("file", file.Path);
            json.WriteString("state", State(file));
            json.WriteFigure("loudnessLufs", file.Figures?.LoudnessLufs);
            json.WriteFigure("truePeakDbtp", file.Figures?.TruePeakDbtp);
            json.WriteFigure("meanQualityDb", file.Figures?.MeanDb);
            json.WriteFigure("leastQualityDb", file.Figures?.LeastDb);
            json.WriteString("leastObject", file.Figures?.LeastObject);
            json.WriteStrings("warnings", Notes(file));
        });
        json.WriteString("report", report.PagePath);
        json.WriteStrings("warnings", report.Warnings.Select(Advice.For));
        json.WriteEndObject();
    });

    /// <summary>What holds for every delivery of a song is said once.</summary>
    public static void Complain(ProjectReport report)
    {
        foreach (IGrouping<string, DeliveredFile> song in report.Files.GroupBy(file => file.Song))
        {
            foreach (IGrouping<string, DeliveredFile> same in
                from file in song from note in Notes(file) group file by note)
            {
                string place = same.Count() == song.Count() ? song.Key : string.Join(", ", same.Select(f => f.Path));
                Terminal.Complain($"{(same.First().Failure is null ? "note: " : "")}{place}: {same.Key}");
            }
        }
        Terminal.Warn(report.Warnings);
    }

    private static IEnumerable<string> Notes(DeliveredFile file) => file.Failure is { } failure
        ? [Advice.ForProject(failure)]
        : file.Warnings.Select(Advice.ForProject);

    private static string State(DeliveredFile file) =>
        file.Failure is not null ? "failed" : file.IsNew ? "written" : "unchanged";

    private static string InWords(ReleaseFigures? figures) => figures?.MeanDb is null ? "" :
        $"{figures.LoudnessLufs:0.0} LUFS, {figures.TruePeakDbtp:+0.0;-0.0} dBTP; objects {figures.MeanDb:0.0} dB, " +
        $"{figures.LeastObject} {figures.LeastDb:0.0}";
}

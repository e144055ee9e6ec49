using System.Text.Json;
using Ussr.Cli.Shell;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>A release's report for other programs. What was not measured is null.</summary>
internal static class ReleaseJson
{
    public static void Print(DataReport report) => JsonText.Print(json =>
    {
        json.WriteStartObject();
        json.WriteString("file", report.File.Path);
        json.WriteNumber("sampleRate", report.File.Format.SampleRate);
        json.WriteNumber("samples", report.File.Length);
        json.WriteNumber("bytes", report.FileBytes);
        json.WriteList("objects", report.Objects.Index(), item => WriteObject(json, report, item.Index));
        json.WriteFigure("loudnessLufs", report.Check?.Level.LoudnessLufs);
        json.WriteFigure("truePeakDbtp", report.Check?.Level.TruePeakDbtp);
        json.WriteFigure("masterLoudnessLufs", report.Check?.Original?.LoudnessLufs);
        json.WriteFigure("masterTruePeakDbtp", report.Check?.Original?.TruePeakDbtp);
        json.WriteFigure("differenceDb", report.Check?.DifferenceDb);
        json.WriteFigure("gainDb", (report as ReleaseReport)?.GainDb ?? 0);
        json.WriteStrings("warnings", report.Warnings.Select(Advice.For));
        json.WriteEndObject();
    });

    private static void WriteObject(Utf8JsonWriter json, DataReport report, int index)
    {
        ObjectQuality? quality = report.Check?.Objects.ElementAtOrDefault(index);
        json.WriteString("name", report.Objects[index].Name);
        json.WriteFigure("qualityDb", quality?.QualityDb);
        json.WriteFigure("worstDb", quality?.WorstDb);
        json.WriteFigure("worstAtSeconds", quality?.WorstAtSeconds);
        json.WriteFigure("codingDb", quality?.CodingDb);
        json.WriteFigure("estimatedMatchDb", (report as ReleaseReport)?.Stems[index].MatchDb);
        json.WriteFigure("sidecarQualityDb", report.Check?.SidecarObjects.ElementAtOrDefault(index)?.QualityDb);
    }
}

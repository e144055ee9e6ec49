using Ussr.Songs;

namespace Ussr.Studio.Shell;

/// <summary>Figures and states as the window says them.</summary>
internal static class Words
{
    public static string Count(int count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";

    public static string Time(double seconds) => $"{(long)seconds / 60}:{(long)seconds % 60:00}";

    public static string Size(long bytes) =>
        bytes < 999_500_000 ? $"{Math.Max(1, bytes / 1e6):0} MB" : $"{bytes / 1e9:0.0} GB";

    public static string Rate(int hertz) => $"{hertz / 1000.0:0.###} kHz";

    public static string Decibels(double? decibels) => decibels is null ? "–" : $"{decibels:0;−0;0} dB";

    public static string Sentence(string text) => text is "" ? "" : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A long list would push the rest out of sight.</summary>
    public static string Some(IReadOnlyList<string> things, int most = 6) =>
        string.Join(", ", things.Take(most)) + (things.Count > most ? $" and {things.Count - most} more" : "");

    public static string Joined(params IEnumerable<string?> parts) =>
        string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));

    public static string For(Stage stage) => stage switch
    {
        Stage.Reading => "Lining up the stems",
        Stage.Learning => "Learning the mastering",
        Stage.Mixing => "Coding the sound",
        Stage.Weighing => "Sharing out the room",
        Stage.Searching => "Looking for the objects",
        Stage.Scoring => "Checking the objects",
        Stage.Measuring => "Measuring the loudness",
        _ => $"{stage}",
    };
}

namespace Ussr.Cli.Tests.Support;

/// <summary>What "ussr info --json" prints.</summary>
internal sealed record MixInfo(
    string[] Objects,
    int SampleRate,
    int Frames,
    int FramesIntact,
    int FramesEmpty,
    double Kbps,
    double GainDb,
    bool Inverted,
    bool Swapped,
    int FramesAudibleWithoutData,
    MixInfo.Stretch[] AudibleWithoutData,
    MixInfo.Stretch[] Damaged,
    string File,
    string[] Warnings,
    string[] Presets,
    string Terms,
    bool AsksNotToExport,
    Dictionary<string, string> Colours)
{
    public void AssertIntact(double share) => Assert.True(
        Frames > 0 && FramesIntact >= share * Frames, $"{FramesIntact} of {Frames} frames are intact.");

    internal sealed record Stretch(double Start, double End, string LikelyCause);
}

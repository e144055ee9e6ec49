namespace Ussr.Cli.Tests.Support;

/// <summary>What "ussr encode --json" prints.</summary>
internal sealed record CheckedRelease(
    CheckedRelease.Part[] Objects,
    int SampleRate,
    double? LoudnessLufs,
    double? TruePeakDbtp,
    double? MasterLoudnessLufs,
    double? MasterTruePeakDbtp,
    double? DifferenceDb,
    double GainDb,
    string[] Warnings)
{
    internal sealed record Part(
        string Name, double? QualityDb, double? WorstDb, double? WorstAtSeconds, double? CodingDb,
        double? EstimatedMatchDb, double? SidecarQualityDb);
}

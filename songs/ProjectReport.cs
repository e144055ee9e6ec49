using Ussr.Files;

namespace Ussr.Songs;

/// <summary>What came of releasing a project. Each file has warnings of its own.</summary>
public sealed record ProjectReport : SongReport
{
    /// <summary>Song by song, a file for each delivery.</summary>
    public IReadOnlyList<DeliveredFile> Files { get; internal init; } = [];

    /// <summary>The page that shows all of this, unless it could not be written.</summary>
    public string? PagePath { get; internal init; }
}

/// <summary>One song in one delivery.</summary>
public sealed record DeliveredFile : SongReport
{
    /// <summary>The song's name.</summary>
    public string Song { get; internal init; } = "";

    /// <summary>The file.</summary>
    public string Path { get; internal init; } = "";

    /// <summary>Whether it was written this time.</summary>
    public bool IsNew { get; internal init; }

    /// <summary>Why it could not be. Any earlier file is then left as it was.</summary>
    public InputException? Failure { get; internal init; }

    /// <summary>What its check found when it was written, if it had one.</summary>
    public ReleaseFigures? Figures { get; internal init; }

    /// <summary>What that check found of each stem.</summary>
    public IReadOnlyList<ObjectQuality> Objects { get; internal init; } = [];

    /// <summary>Whether the project has been changed since, in a way that would change this file.</summary>
    internal bool IsOutdated { get; init; }
}

/// <summary>The headline figures of a <see cref="CheckReport"/>. Silence has none.</summary>
/// <param name="LoudnessLufs">Of the release.</param>
/// <param name="TruePeakDbtp">Of the release.</param>
/// <param name="MeanDb">The mean of the objects' <see cref="ObjectQuality.QualityDb"/>.</param>
/// <param name="LeastDb">The least of those.</param>
/// <param name="LeastObject">Whose that is.</param>
public sealed record ReleaseFigures(
    double? LoudnessLufs, double? TruePeakDbtp, double? MeanDb, double? LeastDb, string? LeastObject)
{
    internal static ReleaseFigures? Of(CheckReport? check)
    {
        static double? Finite(double figure) => double.IsFinite(figure) ? figure : null;
        ObjectQuality? least = check?.Objects.Where(one => one.QualityDb is not null).MinBy(one => one.QualityDb);
        return check is null ? null : new ReleaseFigures(
            Finite(check.Level.LoudnessLufs), Finite(check.Level.TruePeakDbtp),
            check.Objects.Average(one => one.QualityDb), least?.QualityDb, least?.Name);
    }
}

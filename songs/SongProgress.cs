using Ussr.Files;

namespace Ussr.Songs;

/// <summary>A pass through a song. Not all work has every one, and one may come more than once.</summary>
public enum Stage
{
    /// <summary>Finding and opening the files, before the first pass.</summary>
    Opening,

    /// <summary>Reading the stems and the master, and lining them up.</summary>
    Reading,

    /// <summary>Learning what mastering did to the stems.</summary>
    Learning,

    /// <summary>Making the audio of a lossy file.</summary>
    Mixing,

    /// <summary>Finding how best to spend the size of a sidecar or of embedded data.</summary>
    Weighing,

    /// <summary>Making the data.</summary>
    Encoding,

    /// <summary>Looking for a mix's data. It ends as soon as the objects are known.</summary>
    Searching,

    /// <summary>Checking all of it.</summary>
    Checking,

    /// <summary>Writing the objects.</summary>
    Splitting,

    /// <summary>Writing a remix.</summary>
    Remixing,

    /// <summary>Measuring the objects against their stems.</summary>
    Scoring,

    /// <summary>Measuring the loudness and true peak of a master or a release.</summary>
    Measuring,
}

/// <summary>How far some work has come. It is reported from any thread, but never from two at once.</summary>
public sealed record SongProgress
{
    /// <summary>In a <see cref="Project"/>, the name of the song in hand.</summary>
    public string? Song { get; internal init; }

    /// <summary>The present pass.</summary>
    public Stage Stage { get; internal init; }

    /// <summary>How much of the song that pass has got through.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The song's length, if that is known yet.</summary>
    public double? TotalSeconds { get; internal init; }

    /// <summary>Those found so far. They may explain a failure, which gives no report.</summary>
    public IReadOnlyList<Remark> Warnings { get; internal init; } = [];
}

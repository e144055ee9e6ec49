using Ussr.Files;

namespace Ussr.Songs;

/// <summary>An audio file that was read or written.</summary>
public sealed record AudioFile
{
    /// <summary>As the caller named it.</summary>
    public string Path { get; internal init; } = "";

    /// <summary>How it holds its samples. The depth of a lossy file means nothing.</summary>
    public AudioFormat Format { get; internal init; }

    /// <summary>Its lossy format, such as "MP3", if it has one.</summary>
    public string? Codec { get; internal init; }

    /// <summary>Its samples in each channel.</summary>
    public long Length { get; internal init; }
}

/// <summary>What came of some work.</summary>
public abstract record SongReport
{
    /// <summary>All that the user should know, in plain words.</summary>
    public IReadOnlyList<Remark> Warnings { get; internal init; } = [];
}

/// <summary>What a split or a remix wrote.</summary>
public sealed record ExportReport : SongReport
{
    /// <summary>A file for each object, with Rest last if it holds anything; or the one file.</summary>
    public IReadOnlyList<AudioFile> Files { get; internal init; } = [];

    /// <summary>What all files were turned down by so that none clips: 0 or less.</summary>
    public double GainDb { get; internal init; }

    /// <summary>The groups of a split, or the four stems of a stem file.</summary>
    public IReadOnlyList<ObjectGroup> Groups { get; internal init; } = [];
}

/// <summary>Objects that were summed into one file or track.</summary>
public sealed record ObjectGroup
{
    /// <summary>What it is called.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its objects, Rest among them if it has that. A track with none is silent.</summary>
    public IReadOnlyList<NamedObject> Objects { get; internal init; } = [];
}

/// <summary>A file that has been given a song's data.</summary>
public record DataReport : SongReport
{
    /// <summary>The file.</summary>
    public AudioFile File { get; internal init; } = new();

    /// <summary>Its size.</summary>
    public long FileBytes { get; internal init; }

    /// <summary>The size of the embedded data or the sidecar. With a watermark alone it is 0.</summary>
    public long DataBytes { get; internal init; }

    /// <summary>The objects, but for Rest.</summary>
    public IReadOnlyList<NamedObject> Objects { get; internal init; } = [];

    /// <summary>What decoding the file showed, unless that was skipped.</summary>
    public CheckReport? Check { get; internal init; }
}

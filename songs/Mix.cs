using Ussr.Files;
using Ussr.Songs.Decode;

namespace Ussr.Songs;

/// <summary>
/// A released song. Each method reports and stops as <see cref="Song.Release"/> does, and throws an
/// <see cref="InputException"/> if a file or an option cannot be used.
/// </summary>
/// <param name="Path">The audio file.</param>
public sealed record Mix(string Path)
{
    /// <summary>The .ussr file to take the data from. Without it, the data is in the audio file.</summary>
    public string? SidecarPath { get; init; }

    /// <summary>Lists the objects, and checks that the data is intact.</summary>
    public MixReport Inspect(IProgress<SongProgress>? progress = null, CancellationToken cancellation = default) =>
        Inspection.Run(MixFile.Open(this, new Work(progress, cancellation)));

    /// <summary>Writes NAME.wav in a folder for each object. The files sum to the mix.</summary>
    public ExportReport Split(
        string folder, ExportOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default) =>
        SplitJob.Run(this, folder, options ?? new(), new Work(progress, cancellation));

    /// <summary>Writes a .wav or .flac file in which the objects have other gains and pans.</summary>
    public ExportReport Remix(
        string path, RemixSettings settings, ExportOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default) =>
        RemixJob.Run(this, path, settings, options ?? new(), new Work(progress, cancellation));

    /// <summary>Writes a copy with the sidecar inside it. The audio is not coded again.</summary>
    public DataReport Attach(
        string path, OutputOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default) =>
        AttachJob.Run(this, path, options ?? new(), new Work(progress, cancellation));
}

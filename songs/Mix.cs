using Ussr.Files;
using Ussr.Songs.Decode;
using Ussr.Songs.Export;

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

    /// <summary>
    /// Writes a file in a folder for each object, and the files sum to the mix. In place of the folder, a name that
    /// ends in .stem.mp4 gives one file of four stems for DJs.
    /// </summary>
    public ExportReport Split(
        string folder, ExportOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default) =>
        SplitJob.Run(this, folder, options ?? new(), new Work(progress, cancellation));

    /// <summary>Writes a .wav, .flac, .m4a, .mp3 or .opus file, with other gains and pans for the objects.</summary>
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

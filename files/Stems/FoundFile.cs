using Ussr.Files.Output;

namespace Ussr.Files.Stems;

/// <summary>A file on the disk or in an archive.</summary>
/// <param name="Label">Its path as the user would write it, through the archive if there is one.</param>
/// <param name="DiskPath">The file itself, or its archive.</param>
/// <param name="Identity">Equal for two paths to the same file.</param>
/// <param name="Unpack">Gives a path that it can be read at.</param>
internal sealed record FoundFile(string Label, string DiskPath, string Identity, Func<string> Unpack)
{
    /// <summary>The room that it takes to unpack, if it is in an archive.</summary>
    public long UnpackedBytes { get; init; }

    public string Name => Path.GetFileName(Label);

    public string BareName => Path.GetFileNameWithoutExtension(Label);

    public string? FolderName =>
        Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(Label))) is { Length: > 0 } name ? name : null;

    public string NameInFolder => $"{FolderName}/{Name}";

    public static FoundFile OnDisk(string path) => new(path, path, RealPath.Of(path), () => path);

    public bool Is(FoundFile? other) => RealPath.Comparer.Equals(Identity, other?.Identity);

    public AudioInput Input() => new(Unpack(), Label);
}

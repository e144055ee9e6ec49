using Ussr.Files.Output;
using Ussr.Files.Stems.Names;

namespace Ussr.Files.Stems;

/// <summary>Finds what a path stands for. A path may lead into a zip archive as into a folder.</summary>
internal sealed class StemPaths(ScratchSpace scratch, CancellationToken cancellation) : IDisposable
{
    private readonly Dictionary<string, StemArchive> _archives = [];

    /// <summary>The folder at a path, if there is one.</summary>
    public StemFolder? Folder(string path) =>
        Directory.Exists(path) ? StemFolder.OnDisk(path)
        : InArchive(path) is var (archive, inside) ? (inside.Length == 0 ? archive.Top : archive.FolderAt(inside))
        : null;

    /// <summary>The file at a path. One that is missing shows when it is opened.</summary>
    public FoundFile File(string path) =>
        InArchive(path) is var (archive, inside) && inside.Length > 0
            ? archive.FileAt(inside) ?? throw new InputException($"{path}: the archive holds no such audio file.")
            : FoundFile.OnDisk(path);

    /// <summary>The audio that a pattern in a path's last part matches, or null if its folder is missing.</summary>
    public List<FoundFile>? Matches(string path)
    {
        var pattern = new Wildcard(Path.GetFileName(path));
        return Folder(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".")?.Audio
            .FindAll(file => pattern.Matches(file.Name) || pattern.Matches(file.BareName));
    }

    public void Dispose()
    {
        foreach (StemArchive archive in _archives.Values)
            archive.Dispose();
    }

    private (StemArchive Archive, string[] Inside)? InArchive(string path)
    {
        var inside = new Stack<string>();
        path = Path.TrimEndingDirectorySeparator(path);
        for (string? at = path; at is { Length: > 0 }; at = Path.GetDirectoryName(at))
        {
            if (FileKinds.IsArchive(at) && System.IO.File.Exists(at))
                return (Archive(at), [.. inside]);
            inside.Push(Path.GetFileName(at));
        }
        return null;
    }

    private StemArchive Archive(string path)
    {
        StemArchive Open() => new(path, System.IO.File.OpenRead(path), scratch.NewFile, cancellation);
        return _archives.GetValueOrDefault(path) ?? (_archives[path] = ReadFailure.Explained(path, Open));
    }
}

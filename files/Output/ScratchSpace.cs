namespace Ussr.Files.Output;

/// <summary>A temporary folder, made when it is first used and deleted with all that it holds.</summary>
public sealed class ScratchSpace : IDisposable
{
    private readonly Lazy<(DirectoryInfo Folder, FileStream Held)> _made = new(Make);
    private int _files;

    /// <summary>Also removes the folders of runs that were killed.</summary>
    public ScratchSpace() => Leftovers.RemoveFolders(Path.GetTempPath());

    /// <summary>The room on the temporary folder's disk, if that can be told.</summary>
    internal Func<long?> FreeBytes { get; init; } = AskDisk;

    /// <summary>The path of a file in it.</summary>
    public string this[string name] => Path.Join(_made.Value.Folder.FullName, name);

    /// <summary>Throws an <see cref="InputException"/> unless there is room to unpack so much of an archive.</summary>
    internal void RequireRoom(string label, long bytes)
    {
        if (bytes > 0 && FreeBytes() is { } free && free < bytes)
        {
            throw new InputException(
                $"{label}: unpacking it takes {Math.Ceiling(bytes / 1e6)} MB, and the temporary folder " +
                $"{Path.GetTempPath()} has room for {free / 1_000_000} MB.")
            {
                Trouble = Trouble.ScratchFull,
            };
        }
    }

    /// <summary>Starts a file under a name that owes nothing to any input.</summary>
    internal FileStream NewFile() => File.Create(this[$"unpacked-{++_files}"], bufferSize: 1 << 16);

    /// <inheritdoc/>
    public void Dispose()
    {
        if (!_made.IsValueCreated)
            return;
        _made.Value.Held.Dispose();
        _made.Value.Folder.Delete(recursive: true);
    }

    private static (DirectoryInfo, FileStream) Make()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory(Leftovers.Prefix);
        return (folder, File.Create(Path.Join(folder.FullName, Leftovers.HeldName)));
    }

    private static long? AskDisk()
    {
        try
        {
            return new DriveInfo(Path.GetTempPath()).AvailableFreeSpace;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A network share has no drive to ask.
            return null;
        }
    }
}

namespace Ussr.Files.Output;

/// <summary>A temporary folder, made when it is first used and deleted with all that it holds.</summary>
public sealed class ScratchSpace : IDisposable
{
    private readonly Lazy<DirectoryInfo> _folder = new(() => Directory.CreateTempSubdirectory("ussr-"));
    private int _files;

    /// <summary>The path of a file in it.</summary>
    public string this[string name] => Path.Join(_folder.Value.FullName, name);

    /// <summary>Starts a file under a name that owes nothing to any input.</summary>
    internal FileStream NewFile() => File.Create(this[$"unpacked-{++_files}"], bufferSize: 1 << 16);

    /// <inheritdoc/>
    public void Dispose()
    {
        if (_folder.IsValueCreated)
            _folder.Value.Delete(recursive: true);
    }
}

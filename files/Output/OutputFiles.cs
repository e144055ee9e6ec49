namespace Ussr.Files.Output;

/// <summary>
/// The files that one command writes. They grow under temporary names and take their own only at
/// <see cref="Commit"/>, so that a failure or an interruption leaves everything as it was.
/// </summary>
/// <param name="inputs">Files that must never be replaced.</param>
/// <param name="mayReplace">Whether other existing files may be.</param>
public sealed class OutputFiles(IEnumerable<string> inputs, bool mayReplace) : IDisposable
{
    private readonly HashSet<string> _inputs = new(inputs.Select(RealPath.Of), RealPath.Comparer);
    private readonly List<PendingFile> _pending = [];
    private readonly Stack<string> _newFolders = [];

    /// <summary>Throws an <see cref="InputException"/> unless a file may be written at a path.</summary>
    public void Check(string path)
    {
        string target = RealPath.Of(path);
        bool isTaken = _pending.Exists(file => RealPath.Comparer.Equals(file.Target, target));
        (string Cause, Trouble Trouble)? problem =
            _inputs.Contains(target) ? ("it is also an input", Trouble.OutputIsInput)
            : isTaken ? ("it is named as two outputs", Trouble.Other)
            : Directory.Exists(target) || Path.EndsInDirectorySeparator(path) ? ("it is a folder", Trouble.NotAFile)
            : RealPath.IsDevice(target) ? ("it is a device", Trouble.NotAFile)
            : File.Exists(target) && !mayReplace ? ("it exists already", Trouble.OutputExists)
            : null;
        if (problem is var (cause, trouble))
            throw new InputException($"{path}: {cause}.") { Trouble = trouble };
    }

    /// <summary>Starts a file, and any folders that it needs. The stream stays this object's to close.</summary>
    public PendingFile Create(string path)
    {
        Check(path);
        try
        {
            string target = RealPath.Of(path);
            CreateFolder(Path.GetDirectoryName(target) ?? target);
            Leftovers.RemoveFiles(Path.GetDirectoryName(target) ?? target);
            _pending.Add(new PendingFile(path, target));
            return _pending[^1];
        }
        catch (Exception error) when (PendingFile.IsWriteFailure(error))
        {
            throw PendingFile.Explain(path, error);
        }
    }

    /// <summary>Drops what a file holds, and starts it again.</summary>
    public PendingFile Restart(PendingFile file)
    {
        Discard(file);
        return Create(file.ShownPath);
    }

    /// <summary>Drops a file that turned out not to be needed.</summary>
    public void Discard(Stream stream)
    {
        _pending.RemoveAll(file => file == stream);
        stream.Dispose();
    }

    /// <summary>Gives every file its name.</summary>
    public void Commit()
    {
        _pending.ForEach(file => file.Complete());
        _pending.ForEach(file => file.TakeName(mayReplace));
        _newFolders.Clear();
    }

    /// <summary>Removes whatever was not committed.</summary>
    public void Dispose()
    {
        _pending.ForEach(file => file.Dispose());
        _pending.Clear();
        while (_newFolders.TryPop(out string? folder))
        {
            if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }
    }

    private void CreateFolder(string folder)
    {
        if (Directory.Exists(folder))
            return;
        if (File.Exists(folder))
            throw new IOException($"{Path.GetFileName(folder)} is a file, not a folder");
        if (Path.GetDirectoryName(folder) is { } parent)
            CreateFolder(parent);
        Directory.CreateDirectory(folder);
        _newFolders.Push(folder);
    }
}

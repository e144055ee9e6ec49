using CommunityToolkit.Mvvm.ComponentModel;

namespace Ussr.Ui.ViewModels;

/// <summary>A folder or a file in a <see cref="FileBrowser"/>.</summary>
internal sealed record FileEntry(string Name, string FullPath, bool IsFolder)
{
    /// <summary>What screen readers and type-ahead use.</summary>
    public override string ToString() => Name;
}

/// <summary>Answers a <see cref="FileQuestion"/> inside the editor's own window.</summary>
internal sealed partial class FileBrowser : ObservableObject
{
    private readonly TaskCompletionSource<string?> _choice = new();
    private readonly FileQuestion _question;
    private string _folder = "";
    private string? _agreedToReplace;

    public FileBrowser(string presentPath, FileQuestion question)
    {
        _question = question;
        Folder = Path.GetDirectoryName(presentPath) is { } folder && Directory.Exists(folder)
            ? folder
            : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        FileName = IsSaving ? Path.GetFileName(presentPath) : "";
    }

    public bool IsSaving => _question.Action == FileAction.Save;

    public string Title => _question.Title;

    public string Prompt => WantsFolder ? "Another folder's name or path" : "File name or path";

    public string AcceptLabel => _agreedToReplace is not null ? "Replace" : _question.Verb;

    /// <summary>The chosen path, or null if cancelled.</summary>
    public Task<string?> Choice => _choice.Task;

    /// <summary>Setting a folder that cannot be read leaves it as it was, and says why.</summary>
    public string Folder
    {
        get => _folder;
        set
        {
            try
            {
                var folder = new DirectoryInfo(Path.GetFullPath(value, _folder.Length > 0 ? _folder : "/"));
                Entries = List(folder);
                SetProperty(ref _folder, folder.FullName);
                Problem = "";
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                Problem = (error is UnauthorizedAccessException ? "You may not open " : "No folder is at ") + value;
            }
        }
    }

    [ObservableProperty]
    public partial IReadOnlyList<FileEntry> Entries { get; private set; } = [];

    [ObservableProperty]
    public partial FileEntry? Selected { get; set; }

    /// <summary>A name in the folder, or a whole path.</summary>
    [ObservableProperty]
    public partial string FileName { get; set; }

    [ObservableProperty]
    public partial string Problem { get; private set; } = "";

    private bool WantsFolder => _question.Action == FileAction.ChooseFolder;

    public void GoUp() => Folder = Path.GetDirectoryName(Folder) ?? Folder;

    /// <summary>Enters the selected folder, or accepts the selected file.</summary>
    public void OpenSelected()
    {
        if (Selected is { IsFolder: true }) Folder = Selected.FullPath;
        else if (Selected is not null) Accept();
    }

    public void Accept()
    {
        string name = FileName.Trim(), path = Path.Combine(Folder, name);
        if (WantsFolder) _choice.TrySetResult(name.Length == 0 && Selected is { } folder ? folder.FullPath : path);
        else if (name.Length == 0 && Selected is { IsFolder: true }) OpenSelected();
        else if (name.Length == 0) Problem = IsSaving ? "Type a name for the file" : "Choose a file";
        else if (Directory.Exists(path)) (Folder, FileName) = (path, "");
        else if (IsSaving) AcceptSaving(path);
        else if (File.Exists(path)) _choice.TrySetResult(path);
        else Problem = $"No file is called {name}";
    }

    public void Cancel() => _choice.TrySetResult(null);

    private bool IsOffered(string name) =>
        _question.Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    private FileEntry[] List(DirectoryInfo folder) =>
    [
        .. folder.EnumerateFileSystemInfos()
            .Where(item => !item.Name.StartsWith('.') && (item is DirectoryInfo || IsOffered(item.Name)))
            .Select(item => new FileEntry(item.Name.ReplaceLineEndings(" "), item.FullName, item is DirectoryInfo))
            .OrderBy(entry => !entry.IsFolder)
            .ThenBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase),
    ];

    private void AcceptSaving(string path)
    {
        if (!SidecarFile.IsSidecar(path)) path += SidecarFile.Extension;
        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            Problem = $"No folder is at {Path.GetDirectoryName(path)}";
        }
        else if (File.Exists(path) && path != _agreedToReplace)
        {
            Problem = $"{Path.GetFileName(path)} exists, and the next bounce will replace it";
            SetProperty(ref _agreedToReplace, path, nameof(AcceptLabel));
        }
        else
        {
            _choice.TrySetResult(path);
        }
    }

    partial void OnSelectedChanged(FileEntry? value)
    {
        if (value is { IsFolder: false }) FileName = Path.GetFileName(value.FullPath);
    }

    partial void OnFileNameChanged(string value) => SetProperty(ref _agreedToReplace, null, nameof(AcceptLabel));
}

using Avalonia.Controls;
using Avalonia.Platform.Storage;
using Ussr.Files;

namespace Ussr.Studio.Shell;

/// <summary>Avalonia takes Windows' dialogs, a desktop portal's or GTK's, and its own where there are none.</summary>
internal sealed class SystemDesktop(TopLevel window) : IDesktop
{
    private IStorageProvider Storage => window.StorageProvider;

    public async Task<string[]> PickFiles(string title, FileFilter filter, bool allowsMany = false)
    {
        var options =
            new FilePickerOpenOptions { Title = title, AllowMultiple = allowsMany, FileTypeFilter = Of(filter) };
        return PathsOf(await Storage.OpenFilePickerAsync(options));
    }

    public async Task<string?> PickFolder(string title) =>
        PathsOf(await Storage.OpenFolderPickerAsync(new FolderPickerOpenOptions { Title = title })).FirstOrDefault();

    public async Task<string?> PickNewFile(string title, string suggestedPath, FileFilter filter)
    {
        IStorageFile? file = await Storage.SaveFilePickerAsync(new FilePickerSaveOptions
        {
            Title = title,
            SuggestedFileName = Path.GetFileName(suggestedPath),
            SuggestedStartLocation =
                await Storage.TryGetFolderFromPathAsync(Path.GetDirectoryName(suggestedPath) ?? ""),
            FileTypeChoices = Of(filter),
            ShowOverwritePrompt = true,
        });
        return file?.TryGetLocalPath();
    }

    public async Task Show(string path)
    {
        bool isShown = Directory.Exists(path)
            ? await window.Launcher.LaunchDirectoryInfoAsync(new DirectoryInfo(path))
            : await window.Launcher.LaunchFileInfoAsync(new FileInfo(path));
        if (!isShown) throw new InputException($"{path}: no program here opens it.");
    }

    public static string[] PathsOf(IEnumerable<IStorageItem>? items) =>
        [.. items?.Select(item => item.TryGetLocalPath()).OfType<string>() ?? []];

    private static FilePickerFileType[]? Of(FileFilter filter) => filter.Extensions is []
        ? null
        : [new(filter.Name) { Patterns = [.. filter.Extensions.Select(extension => $"*.{extension}")] }];
}

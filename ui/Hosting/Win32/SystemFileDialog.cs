using Avalonia.Platform.Storage;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Hosting.Win32;

/// <summary>
/// Windows' own file dialogs. Linux gets <see cref="FileBrowser"/> instead, because Avalonia's dialog there may load
/// GTK 3, which aborts a host built on GTK 2, such as Ardour.
/// </summary>
internal static class SystemFileDialog
{
    public static async Task<string?> Show(IStorageProvider storage, string presentPath, FileQuestion question)
    {
        IStorageFolder? folder = Path.GetDirectoryName(presentPath) is { Length: > 0 } path
            ? await storage.TryGetFolderFromPathAsync(path)
            : null;
        string[] patterns = [.. question.Extensions.Select(extension => "*" + extension)];
        if (question.Action == FileAction.Save)
        {
            using IStorageFile? file = await storage.SaveFilePickerAsync(new FilePickerSaveOptions
            {
                Title = question.Title,
                SuggestedStartLocation = folder,
                SuggestedFileName = Path.GetFileName(presentPath),
                DefaultExtension = SidecarFile.Extension[1..],
                FileTypeChoices = [new("USSR sidecar") { Patterns = patterns }],
                ShowOverwritePrompt = true,
            });
            return file?.TryGetLocalPath();
        }
        IReadOnlyList<IStorageItem> chosen = question.Action == FileAction.ChooseFolder
            ? await storage.OpenFolderPickerAsync(
                new FolderPickerOpenOptions { Title = question.Title, SuggestedStartLocation = folder })
            : await storage.OpenFilePickerAsync(new FilePickerOpenOptions
            {
                Title = question.Title,
                SuggestedStartLocation = folder,
                FileTypeFilter = [new("Songs") { Patterns = patterns }],
            });
        return chosen.Count > 0 ? chosen[0].TryGetLocalPath() : null;
    }
}

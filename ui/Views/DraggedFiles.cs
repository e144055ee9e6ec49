using System.Runtime.CompilerServices;
using Avalonia.Input;
using Avalonia.Platform.Storage;

namespace Ussr.Ui.Views;

/// <summary>Files in the form that other programs take a drop in.</summary>
internal static class DraggedFiles
{
    public static async void Drag(PointerPressedEventArgs press, IReadOnlyList<string> paths) =>
        await DragDrop.DoDragDropAsync(press, Of(paths), DragDropEffects.Copy);

    public static DataTransfer Of(IEnumerable<string> paths)
    {
        var files = new DataTransfer();
        foreach (string path in paths) files.Add(DataTransferItem.CreateFile((IStorageFile)NewFile(new(path))));
        return files;
    }

    // The public way is a storage provider, which on Linux may load GTK 3, and that aborts a host built on GTK 2.
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType("Avalonia.Platform.Storage.FileIO.BclStorageFile, Avalonia.Base")]
    private static extern object NewFile(FileInfo file);
}

using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Platform.Storage;
using Avalonia.VisualTree;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Views;

internal sealed partial class DecoderView : UserControl
{
    public DecoderView()
    {
        InitializeComponent();
        Desk.SizeChanged += (_, e) => Mixer.Height = Math.Round(Math.Clamp(0.42 * e.NewSize.Height, 228, 380));
        AddHandler(DragDrop.DragEnterEvent, WelcomeFiles);
        AddHandler(DragDrop.DragOverEvent, WelcomeFiles);
        AddHandler(DragDrop.DropEvent, LoadDroppedFile);
    }

    private static void WelcomeFiles(object? sender, DragEventArgs e) =>
        e.DragEffects &= e.DataTransfer.Contains(DataFormat.File) ? DragDropEffects.Copy : DragDropEffects.None;

    private void LoadDroppedFile(object? sender, DragEventArgs e)
    {
        // A source that was told of a move would delete the song.
        WelcomeFiles(sender, e);
        IStorageItem[] files = e.DataTransfer.TryGetFiles() ?? [];
        string[] paths = [.. files.Select(file => file.TryGetLocalPath()).OfType<string>()];
        (DataContext as DecoderEditor)?.Sidecar.ChooseAmong(paths);
    }

    private void LoadSidecar(object? sender, RoutedEventArgs e) =>
        this.FindAncestorOfType<EditorView>()?.ChooseSidecar();
}

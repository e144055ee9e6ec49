using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.VisualTree;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Views;

internal sealed partial class ExportView : UserControl
{
    public ExportView() => InitializeComponent();

    private EditorView? Editor => this.FindAncestorOfType<EditorView>();

    private void ChooseSong(object? sender, RoutedEventArgs e)
    {
        if (DataContext is ObjectExport export) Editor?.Ask(FileQuestion.Song, export.NearbyPath, export.ChooseSong);
    }

    private void ChooseFolder(object? sender, RoutedEventArgs e)
    {
        if (DataContext is ObjectExport export) Editor?.Ask(FileQuestion.Folder, export.NearbyPath, export.SaveIn);
    }

    private void DragOut(object? sender, PointerPressedEventArgs e)
    {
        if (e.Properties.IsLeftButtonPressed && sender is Control { DataContext: FileChip chip })
            Editor?.DragOut(e, chip.Paths);
    }
}

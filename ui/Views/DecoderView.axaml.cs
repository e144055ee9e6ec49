using Avalonia.Controls;
using Avalonia.Interactivity;
using Avalonia.VisualTree;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Views;

internal sealed partial class DecoderView : UserControl
{
    public DecoderView() => InitializeComponent();

    private void LoadSidecar(object? sender, RoutedEventArgs e)
    {
        if (DataContext is Editor { Sidecar: var file })
            this.FindAncestorOfType<EditorView>()?.Ask(FileQuestion.Data, file.FullPath, file.Choose);
    }
}

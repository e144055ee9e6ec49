using Avalonia.Controls;
using Avalonia.Interactivity;
using Avalonia.VisualTree;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Views;

internal sealed partial class EncoderView : UserControl
{
    public EncoderView() => InitializeComponent();

    private void ChooseSidecar(object? sender, RoutedEventArgs e)
    {
        if (DataContext is Editor { Sidecar: var file })
            this.FindAncestorOfType<EditorView>()?.Ask(FileQuestion.NewSidecar, file.FullPath, file.Choose);
    }

    private void ChooseBounce(object? sender, RoutedEventArgs e)
    {
        if (DataContext is not Editor editor) return;
        this.FindAncestorOfType<EditorView>()?.Ask(
            FileQuestion.Bounce, editor.Sidecar.FullPath, path => editor.TakeFiles([path]));
    }

    private void AskForFileIfNone(object? sender, RoutedEventArgs e)
    {
        if (DataContext is EncoderEditor { WriteSidecar.IsOn: true, Sidecar.IsChosen: false }) ChooseSidecar(sender, e);
    }
}

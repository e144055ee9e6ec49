using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Threading;
using Avalonia.VisualTree;

namespace Ussr.Studio.Shell;

/// <summary>It takes the keyboard. Enter gives the first answer, and Escape cancels.</summary>
internal sealed partial class QuestionView : UserControl
{
    public QuestionView() => InitializeComponent();

    protected override void OnLoaded(RoutedEventArgs e)
    {
        base.OnLoaded(e);
        TakeFocus();
    }

    protected override void OnDataContextChanged(EventArgs e)
    {
        base.OnDataContextChanged(e);
        if (IsLoaded) Dispatcher.UIThread.Post(TakeFocus, DispatcherPriority.Loaded);
    }

    protected override void OnKeyDown(KeyEventArgs e)
    {
        if (DataContext is not Question question || e.Key is not (Key.Enter or Key.Escape)) return;
        e.Handled = true;
        question.Answers[e.Key == Key.Enter ? 0 : ^1].Run();
    }

    private void TakeFocus() => this.GetVisualDescendants().OfType<Control>()
        .FirstOrDefault(control => control is TextBox or Button && control.IsEffectivelyVisible)
        ?.Focus(NavigationMethod.Tab);
}

using Avalonia.Controls;
using Avalonia.Input;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Views;

/// <summary>
/// An object's channel in the mixer. A wide one gives its fader the whole height; a narrow one has no scales.
/// </summary>
internal sealed partial class Strip : UserControl
{
    private const double NarrowWidth = 88, WideWidth = 132;

    public Strip() => InitializeComponent();

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        Classes.Set("narrow", e.NewSize.Width < NarrowWidth);
        Classes.Set("wide", e.NewSize.Width >= WideWidth);
    }

    protected override void OnPointerEntered(PointerEventArgs e) => (DataContext as MixObject)?.IsPointedAt = true;

    protected override void OnPointerExited(PointerEventArgs e) => (DataContext as MixObject)?.IsPointedAt = false;
}

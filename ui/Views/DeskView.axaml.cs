using Avalonia;
using Avalonia.Controls;

namespace Ussr.Ui.Views;

/// <summary>All that a remix is made with: presets, the stage, the strips and the output.</summary>
internal sealed partial class DeskView : UserControl
{
    public static readonly StyledProperty<bool> ShowsStageProperty =
        AvaloniaProperty.Register<DeskView, bool>(nameof(ShowsStage), defaultValue: true);

    public DeskView()
    {
        InitializeComponent();
        Floor[!IsVisibleProperty] = this[!ShowsStageProperty];
        Desk.SizeChanged += (_, e) => Mixer.Height = Math.Round(Math.Clamp(0.42 * e.NewSize.Height, 228, 380));
    }

    public bool ShowsStage
    {
        get => GetValue(ShowsStageProperty);
        set => SetValue(ShowsStageProperty, value);
    }

    /// <summary>It lies in the stage's place.</summary>
    public object? OverStage
    {
        get => Overlay.Content;
        set => Overlay.Content = value;
    }
}

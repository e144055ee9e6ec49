using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Controls.Shapes;
using Ussr.Studio.Shell;
using Ussr.Ui.Theme;

namespace Ussr.Studio.Controls;

/// <summary>A button that opens a menu, which is made when it is asked for.</summary>
internal sealed class MenuButton : Button
{
    public static readonly StyledProperty<IReadOnlyList<Choice>?> ChoicesProperty =
        AvaloniaProperty.Register<MenuButton, IReadOnlyList<Choice>?>(nameof(Choices));

    public IReadOnlyList<Choice>? Choices
    {
        get => GetValue(ChoicesProperty);
        set => SetValue(ChoicesProperty, value);
    }

    public PlacementMode Placement { get; set; } = PlacementMode.BottomEdgeAlignedLeft;

    protected override Type StyleKeyOverride => typeof(Button);

    protected override void OnClick()
    {
        base.OnClick();
        new MenuFlyout { ItemsSource = ItemsOf(Choices ?? []), Placement = Placement, VerticalOffset = 3 }.ShowAt(this);
    }

    private static MenuItem[] ItemsOf(IReadOnlyList<Choice> choices) => [.. choices.Select(choice =>
    {
        var item = new MenuItem
        {
            // In a plain header, an underscore in a stem's name would be taken for an access key.
            Header = new TextBlock { Text = choice.Title },
            ItemsSource = ItemsOf(choice.Submenu),
            IsEnabled = choice.Action is not null || choice.Submenu.Count > 0,
            InputGesture = choice.Keys,
            Icon = choice.Swatch is null && !choice.IsChosen
                ? null
                : new Ellipse { Fill = choice.Swatch ?? Palette.Text, Margin = new(choice.IsChosen ? 5 : 1) },
        };
        item.Click += (_, _) => choice.Run();
        AutomationProperties.SetName(item, choice.Title);
        return item;
    })];
}

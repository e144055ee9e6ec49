using Avalonia;
using Avalonia.Controls;

namespace Ussr.Studio.Shell;

/// <summary>Warnings with their cures. It takes no room while there are none.</summary>
internal sealed partial class WarningList : ItemsControl
{
    public WarningList()
    {
        InitializeComponent();
        IsVisible = false;
    }

    protected override Type StyleKeyOverride => typeof(ItemsControl);

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == ItemCountProperty) IsVisible = ItemCount > 0;
    }
}

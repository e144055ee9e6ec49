using Avalonia;
using Avalonia.Controls;

namespace Ussr.Ui.Controls;

/// <summary>The visible rows, from the top. Those in use get what room there is to spare.</summary>
internal sealed class StemRows : Panel
{
    public static readonly AttachedProperty<bool> IsInUseProperty =
        AvaloniaProperty.RegisterAttached<StemRows, Control, bool>("IsInUse");

    private const double LeastHeight = 22, ComfortableHeight = 44;

    static StemRows() => AffectsParentArrange<StemRows>(IsInUseProperty);

    private Control[] Rows => [.. Children.Where(row => row.IsVisible)];

    public static bool GetIsInUse(Control row) => row.GetValue(IsInUseProperty);

    public static void SetIsInUse(Control row, bool value) => row.SetValue(IsInUseProperty, value);

    protected override Size MeasureOverride(Size availableSize)
    {
        foreach (Control row in Children) row.Measure(availableSize.WithHeight(LeastHeight));
        return new Size(0, Rows.Length * LeastHeight);
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        Control[] rows = Rows;
        double spare = Math.Max(0, finalSize.Height - rows.Length * LeastHeight), top = 0;
        double bonus = Math.Min(ComfortableHeight - LeastHeight, spare / Math.Max(1, rows.Count(GetIsInUse)));
        foreach (Control row in rows)
        {
            double bottom = top + LeastHeight + (GetIsInUse(row) ? bonus : 0);
            row.Arrange(new Rect(0, Math.Round(top), finalSize.Width, Math.Round(bottom) - Math.Round(top)));
            top = bottom;
        }
        return finalSize;
    }
}

using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Media;
using Ussr.Ui.Theme;

namespace Ussr.Studio.Controls;

/// <summary>The playhead, in seconds. It lies over a waveform, and marks where that is damaged.</summary>
internal sealed class Seeker : RangeBase
{
    public static readonly StyledProperty<IReadOnlyList<(double Start, double End)>?> DamagedProperty =
        AvaloniaProperty.Register<Seeker, IReadOnlyList<(double Start, double End)>?>(nameof(Damaged));

    static Seeker() => AffectsRender<Seeker>(ValueProperty, MaximumProperty, DamagedProperty, IsFocusedProperty);

    public Seeker() => (Focusable, FocusAdorner, SmallChange, LargeChange) = (true, null, 5, 30);

    public IReadOnlyList<(double Start, double End)>? Damaged
    {
        get => GetValue(DamagedProperty);
        set => SetValue(DamagedProperty, value);
    }

    public override void Render(DrawingContext context)
    {
        Rect Between(double start, double end) =>
            new(Bounds.Width * start / Maximum, 0, Math.Max(1.5, Bounds.Width * (end - start) / Maximum),
                Bounds.Height);
        if (Maximum <= 0) return;
        context.DrawRectangle(
            Brushes.Transparent, Classes.Contains(":focus-visible") ? Palette.Dim.Pen() : null, new Rect(Bounds.Size));
        foreach ((double start, double end) in Damaged ?? [])
            context.FillRectangle(Palette.Fault.Faded(0.45), Between(start, end));
        context.FillRectangle(Palette.Text, Between(Value, Value));
    }

    protected override AutomationPeer OnCreateAutomationPeer() => new Peer(this);

    protected override void OnPointerPressed(PointerPressedEventArgs e) => Follow(e);

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        if (e.Pointer.Captured == this) Follow(e);
    }

    protected override void OnKeyDown(KeyEventArgs e)
    {
        double? seconds = e.Key switch
        {
            Key.Left => Value - SmallChange,
            Key.Right => Value + SmallChange,
            Key.PageDown => Value - LargeChange,
            Key.PageUp => Value + LargeChange,
            Key.Home => 0,
            Key.End => Maximum,
            _ => null,
        };
        if (seconds is null) return;
        SetCurrentValue(ValueProperty, seconds.Value);
        e.Handled = true;
    }

    private void Follow(PointerEventArgs e)
    {
        if (e.GetCurrentPoint(this) is { Properties.IsLeftButtonPressed: true, Position.X: var x })
            SetCurrentValue(ValueProperty, Maximum * x / Bounds.Width);
    }

    private sealed class Peer(Seeker owner) : RangeBaseAutomationPeer(owner)
    {
        protected override AutomationControlType GetAutomationControlTypeCore() => AutomationControlType.Slider;
    }
}

using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Media;
using Ussr.Ui.Theme;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Controls;

/// <summary>An object on the stage. Dragging it sets its pan and its gain together.</summary>
internal sealed class Puck : DragControl
{
    // A hand that means to move only one way strays a few pixels the other.
    private const double Detent = 3;

    private Point _start;

    public Puck(MixObject item)
    {
        Item = item;
        Cursor = Hand;
        ToolTip.SetTip(this, "Drag for gain and pan, with Shift for fine control. Double-click to put it back.");
        ToolTip.SetPlacement(this, PlacementMode.Bottom);
        ToolTip.SetVerticalOffset(this, 4);
    }

    public static Size Extent { get; } = new(160, 76);

    public MixObject Item { get; }

    /// <summary>Set by the stage as it lays out.</summary>
    public PuckPlace Place { get; set; }

    public bool IsLabelAbove
    {
        get;
        set
        {
            if (field != value) InvalidateVisual();
            field = value;
        }
    }

    /// <summary>The centre, on the stage.</summary>
    public Point Position => new(Place.Map.X(Place.HomeX, Item.Pan.Value), Place.Map.Y(Item.Gain.Value));

    public Point Home => new(Place.HomeX, Place.Map.Y(0));

    public IBrush Colour => Item.Colour;

    /// <summary>Whether its gain and pan are written beside it.</summary>
    public bool ShowsReading => IsActive || ShowsFocus;

    protected override Parameter Vertical => Item.Gain;

    protected override Parameter Horizontal => Item.Pan;

    private static Cursor Hand { get; } = new(StandardCursorType.Hand);

    private string Mark => Item.Mute.IsOn ? "M" : Item.Solo.IsOn ? "S" : Item.Number;

    private string Reading => Item.Gain.Text
        + (Item.Gain.Value > Item.Gain.Spec.Min ? " dB" : "")
        + (Item.Pan.IsDefault ? "" : $"  {Item.Pan.Text}");

    public override void Render(DrawingContext context)
    {
        Point centre = new Rect(Bounds.Size).Center;
        double radius = Place.Radius;
        bool isLit = ShowsReading || Item.IsPointedAt, isSilenced = Item.IsSilenced;
        context.DrawEllipse(Brushes.Transparent, isLit ? Palette.Text.Pen(1.5) : null, centre, radius + 3, radius + 3);
        IPen rim = isSilenced ? Colour.Faded(0.55).Pen(1.5) : Palette.Well.Faded(0.5).Pen();
        context.DrawEllipse(isSilenced ? Palette.Well : Colour, rim, centre, radius, radius);
        context.DrawLabel(Mark, centre, isSilenced ? Colour.Faded(0.8) : Palette.Well, Place.IsCrowded ? 11 : 12);

        // A lit puck's text is whole, and on a plate so that it reads over its neighbours'.
        var beside = new Vector(0, IsLabelAbove ? -Place.LabelOffset : Place.LabelOffset);
        IBrush? plate = isLit ? Palette.Well.Faded(0.9) : null;
        context.DrawLabel(
            Item.Name, centre + beside, isSilenced && !isLit ? Palette.Faint : Palette.Text, Place.IsCrowded ? 11 : 12,
            maxWidth: isLit ? Bounds.Width - 10 : Place.LabelWidth, plate: plate);
        if (ShowsReading) context.DrawLabel(Reading, centre - beside, Colour, 11, plate: plate);
    }

    protected override void StartDrag() => _start = Position;

    protected override void Drag(Vector travel)
    {
        Point point = _start + travel;
        bool snaps = travel.Length > Detent;
        Item.Pan.Edit(snaps && Math.Abs(point.X - Home.X) <= Detent ? 0 : Place.Map.Pan(Home.X, point.X));
        Item.Gain.Edit(snaps && Math.Abs(point.Y - Home.Y) <= Detent ? 0 : Place.Map.Decibels(point.Y));
    }

    protected override void OnPointerEntered(PointerEventArgs e) => Item.IsPointedAt = true;

    protected override void OnPointerExited(PointerEventArgs e) => Item.IsPointedAt = false;

    protected override void OnKeyDown(KeyEventArgs e)
    {
        base.OnKeyDown(e);
        if (e.Key is not (Key.M or Key.S) || e.KeyModifiers != KeyModifiers.None) return;
        Parameter toggled = e.Key == Key.M ? Item.Mute : Item.Solo;
        toggled.IsOn = !toggled.IsOn;
        e.Handled = true;
    }

    protected override AutomationPeer OnCreateAutomationPeer() => new ParameterPeer(this, () => Item.Gain);
}

using Avalonia;
using Avalonia.Media;
using Avalonia.Media.TextFormatting;

namespace Ussr.Ui.Theme;

/// <summary>Text for the controls that draw themselves.</summary>
internal static class Lettering
{
    /// <summary>The bundled font, so that the editors look the same everywhere.</summary>
    public const string FontName = "fonts:Inter#Inter";

    private static readonly Thickness Padding = new(5, 1);

    public static FontFamily Family { get; } = new(FontName);

    /// <summary>One line, cut short if it is too wide. Laying text out costs more than drawing it.</summary>
    public static TextLayout LayOut(
        string text, IBrush brush, double size, double maxWidth = double.PositiveInfinity) => new(
        text, new Typeface(Family, weight: FontWeight.Medium), size, brush,
        textTrimming: TextTrimming.CharacterEllipsis, maxWidth: maxWidth, maxLines: 1);

    /// <summary>Lays a line out and draws it.</summary>
    public static void DrawLabel(
        this DrawingContext context, string text, Point anchor, IBrush brush,
        double size = 10, double align = 0.5, double maxWidth = double.PositiveInfinity, IBrush? plate = null)
    {
        using TextLayout layout = LayOut(text, brush, size, maxWidth);
        context.DrawLabel(layout, anchor, align, plate);
    }

    /// <summary>Draws a line level with an anchor. <paramref name="align"/> is its share left of the anchor.</summary>
    public static void DrawLabel(
        this DrawingContext context, TextLayout layout, Point anchor, double align, IBrush? plate = null)
    {
        Point corner = anchor - new Point(layout.Width * align, layout.Height / 2);
        if (plate is not null)
            context.FillRectangle(plate, new Rect(corner, new Size(layout.Width, layout.Height)).Inflate(Padding), 4);
        layout.Draw(context, corner);
    }
}

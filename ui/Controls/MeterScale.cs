using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Media.TextFormatting;
using Ussr.Ui.Theme;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Controls;

/// <summary>The figures, in dBFS, for an upright <see cref="Level"/> meter of the same height on its left.</summary>
internal sealed class MeterScale : Control
{
    private const double Gap = 2, LeastSpacing = 13;

    private static readonly (int Decibels, TextLayout Label)[] Marks =
    [
        .. new[] { 0, -6, -12, -18, -24, -36 }.Select(mark =>
            (mark, Lettering.LayOut($"{mark:0;−0;0}", Palette.Faint, 8))),
    ];

    /// <summary>How far below its top a level lies.</summary>
    public double Y(double decibels) => Math.Round(Bounds.Height * (1 - Level.FractionOf(decibels)));

    public override void Render(DrawingContext context)
    {
        double last = double.NegativeInfinity;
        foreach ((int decibels, TextLayout label) in Marks)
        {
            if (Y(decibels) - last < LeastSpacing) continue;
            last = Y(decibels);
            context.DrawLabel(label, new Point(Gap, last + 0.5), align: 0);
        }
    }
}

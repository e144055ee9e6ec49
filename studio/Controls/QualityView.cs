using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Ussr.Songs.Check;
using Ussr.Studio.Listen;
using Ussr.Ui.Theme;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Controls;

/// <summary>A column for each second, as high as its quality and in its object's colour.</summary>
internal sealed class QualityView : Control
{
    public static readonly StyledProperty<QualityCurve?> CurveProperty =
        AvaloniaProperty.Register<QualityView, QualityCurve?>(nameof(Curve));

    public static readonly StyledProperty<IReadOnlyList<MixObject>?> ObjectsProperty =
        AvaloniaProperty.Register<QualityView, IReadOnlyList<MixObject>?>(nameof(Objects));

    public static readonly StyledProperty<double> SecondsProperty =
        AvaloniaProperty.Register<QualityView, double>(nameof(Seconds));

    private const double TopDb = 55, CleanDb = 30;

    static QualityView() => AffectsRender<QualityView>(CurveProperty, ObjectsProperty, SecondsProperty);

    public QualityCurve? Curve
    {
        get => GetValue(CurveProperty);
        set => SetValue(CurveProperty, value);
    }

    /// <summary>For their colours.</summary>
    public IReadOnlyList<MixObject>? Objects
    {
        get => GetValue(ObjectsProperty);
        set => SetValue(ObjectsProperty, value);
    }

    /// <summary>The time across its width.</summary>
    public double Seconds
    {
        get => GetValue(SecondsProperty);
        set => SetValue(SecondsProperty, value);
    }

    public override void Render(DrawingContext context)
    {
        if (Curve is not { Worst: { } worst } curve || Seconds <= 0) return;
        double step = Bounds.Width / Seconds, gap = step > 4 ? 1 : 0;
        foreach (Moment moment in curve.Moments)
        {
            IBrush? colour = Objects?.FirstOrDefault(item => item.Index == moment.Stem)?.Colour;
            double left = Math.Round(moment.Second * step), top = HeightOf(moment.Decibels);
            double right = Math.Min(Math.Max(Math.Round((moment.Second + 1) * step) - gap, left + 1), Bounds.Width);
            var bar = new Rect(new Point(left, top), new Point(right, Bounds.Height));
            context.FillRectangle(colour.Faded(moment == worst ? 0.9 : 0.22), bar);
            context.FillRectangle(colour.Faded(1), new Rect(left, top, Math.Max(0, right - left), 1.5));
        }
        foreach ((double decibels, string meaning) in new[] { (CleanDb, "clean"), (CheckWarnings.PoorDb, "rough") })
        {
            double y = Math.Round(HeightOf(decibels));
            context.FillRectangle(Palette.Dim.Faded(0.25), new Rect(0, y, Bounds.Width, 1));
            context.DrawLabel($"{decibels} {meaning}", new Point(-8, y), Palette.Faint, size: 9, align: 1);
        }
    }

    private double HeightOf(double decibels) => (Bounds.Height - 2) * (1 - Math.Clamp(decibels / TopDb, 0, 1));
}

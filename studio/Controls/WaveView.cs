using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Ussr.Songs.Preview;
using Ussr.Ui.Theme;

namespace Ussr.Studio.Controls;

/// <summary>The peaks and the RMS level of some audio, or of several parts together.</summary>
internal sealed class WaveView : Control
{
    public static readonly StyledProperty<IReadOnlyList<Waveform>?> WaveformsProperty =
        AvaloniaProperty.Register<WaveView, IReadOnlyList<Waveform>?>(nameof(Waveforms));

    public static readonly StyledProperty<double> SecondsProperty =
        AvaloniaProperty.Register<WaveView, double>(nameof(Seconds));

    public static readonly StyledProperty<IBrush?> FillProperty =
        AvaloniaProperty.Register<WaveView, IBrush?>(nameof(Fill), Palette.Dim);

    /// <summary>All stems share one scale, which is bent so that a quiet one still has a shape.</summary>
    private const double Bend = 0.6;

    private const double ColumnWidth = 1.5;

    static WaveView() => AffectsRender<WaveView>(WaveformsProperty, SecondsProperty, FillProperty);

    public IReadOnlyList<Waveform>? Waveforms
    {
        get => GetValue(WaveformsProperty);
        set => SetValue(WaveformsProperty, value);
    }

    /// <summary>The time across its width.</summary>
    public double Seconds
    {
        get => GetValue(SecondsProperty);
        set => SetValue(SecondsProperty, value);
    }

    public IBrush? Fill
    {
        get => GetValue(FillProperty);
        set => SetValue(FillProperty, value);
    }

    public override void Render(DrawingContext context)
    {
        context.FillRectangle(Fill.Faded(0.25), new Rect(0, Math.Floor(Bounds.Height / 2), Bounds.Width, 1));
        int columns = (int)(Bounds.Width / ColumnWidth);
        if (Waveforms is not [_, ..] parts || columns < 2) return;
        (double Peak, double Rms)[] levels = [.. Enumerable.Range(0, columns).Select(column => parts
            .Select(part => part.Between(Seconds * column / columns, Seconds * (column + 1) / columns))
            .Aggregate((sum, part) => (double.Hypot(sum.Peak, part.Peak), double.Hypot(sum.Rms, part.Rms))))];
        context.DrawGeometry(Fill.Faded(0.38), null, Outline([.. levels.Select(level => level.Peak)]));
        context.DrawGeometry(Fill.Faded(0.85), null, Outline([.. levels.Select(level => level.Rms)]));
    }

    private PolylineGeometry Outline(double[] levels)
    {
        IEnumerable<Point> Side(int sign) => levels.Select((level, column) => new Point(
            Bounds.Width * column / (levels.Length - 1),
            Bounds.Height / 2 * (1 + sign * Math.Pow(Math.Min(level, 1), Bend))));
        return new PolylineGeometry([.. Side(-1), .. Side(1).Reverse()], isFilled: true);
    }
}

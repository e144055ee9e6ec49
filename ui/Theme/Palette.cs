using Avalonia.Data.Converters;
using Avalonia.Media;
using Avalonia.Media.Immutable;
using Ussr.Dsp;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Theme;

/// <summary>The editors' colours. The chrome is grey, so that colour means an object or a status.</summary>
internal static class Palette
{
    // Neighbours are far apart in hue, and the first eight are far from one another. Rest is last.
    private static readonly ImmutableSolidColorBrush[] ObjectBrushes =
    [
        new(0xFFFF8A5C), new(0xFF5CA8FF), new(0xFF5FDBA0), new(0xFFF77FBE), new(0xFFF5CF5B), new(0xFFAC8FFF),
        new(0xFF4FD6E3), new(0xFFB7DE62), new(0xFFFF7585), new(0xFF8796FF), new(0xFFE0AC7E), new(0xFFDB88F2),
        new(0xFF7FCB78), new(0xFF9CCFF5), new(0xFFFFAE45), new(0xFF45BDAE), new(0xFFA3ABBA),
    ];

    public static ImmutableSolidColorBrush Well { get; } = new(0xFF0B0D11);

    public static ImmutableSolidColorBrush Window { get; } = new(0xFF111318);

    public static ImmutableSolidColorBrush Panel { get; } = new(0xFF191C23);

    public static ImmutableSolidColorBrush LitPanel { get; } = new(0xFF1E222B);

    public static ImmutableSolidColorBrush Raised { get; } = new(0xFF232731);

    public static ImmutableSolidColorBrush Line { get; } = new(0xFF313744);

    public static ImmutableSolidColorBrush Selected { get; } = new(0xFF3D4555);

    public static ImmutableSolidColorBrush Faint { get; } = new(0xFF6B7487);

    public static ImmutableSolidColorBrush Dim { get; } = new(0xFF9AA3B5);

    public static ImmutableSolidColorBrush Text { get; } = new(0xFFE8EBF2);

    public static ImmutableSolidColorBrush Highlight { get; } = new(0xFF3F6FB5);

    public static ImmutableSolidColorBrush Good { get; } = new(0xFF5FDBA0);

    public static ImmutableSolidColorBrush Caution { get; } = new(0xFFF5BE55);

    public static ImmutableSolidColorBrush Fault { get; } = new(0xFFFF6B6B);

    public static ImmutableSolidColorBrush Coral => OfObject(0);

    public static ImmutableSolidColorBrush Sky => OfObject(1);

    public static FuncValueConverter<int, IBrush> ObjectConverter { get; } = new(OfObject);

    public static FuncValueConverter<Tone, IBrush> ToneConverter { get; } = new(tone => tone switch
    {
        Tone.Good => Good,
        Tone.Caution => Caution,
        Tone.Fault => Fault,
        _ => Faint,
    });

    public static ImmutableSolidColorBrush OfObject(int index) => ObjectBrushes[index];

    /// <summary>
    /// An artist's colour gets as much white as it needs to stand on the dark ground, and under dark text.
    /// </summary>
    public static ImmutableSolidColorBrush OfObject(int index, ArtistNotes notes)
    {
        const double LeastLuminance = 0.22, WhiteStep = 0.05;
        static double Linear(byte part) => Math.Pow((part / 255.0 + 0.055) / 1.055, 2.4);
        if (!notes.Colours.TryGetValue(index, out Colour chosen)) return OfObject(index);
        for (double white = 0; ; white += WhiteStep)
        {
            byte Paler(byte part) => (byte)Math.Round(double.Lerp(part, 255, white));
            var colour = Color.FromRgb(Paler(chosen.Red), Paler(chosen.Green), Paler(chosen.Blue));
            if (0.2126 * Linear(colour.R) + 0.7152 * Linear(colour.G) + 0.0722 * Linear(colour.B) >= LeastLuminance)
                return new ImmutableSolidColorBrush(colour);
        }
    }

    public static ImmutableSolidColorBrush Faded(this IBrush? brush, double opacity) =>
        new((brush as ISolidColorBrush ?? Text).Color, opacity);

    public static ImmutablePen Pen(this IBrush? brush, double thickness = 1) =>
        new(brush?.ToImmutable(), thickness, lineCap: PenLineCap.Round);
}

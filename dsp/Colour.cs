using System.Globalization;

namespace Ussr.Dsp;

/// <summary>An object's colour, in sRGB.</summary>
public readonly record struct Colour(byte Red, byte Green, byte Blue)
{
    /// <summary>Reads <c>#RRGGBB</c>. The <c>#</c> may be left out.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Colour colour)
    {
        ReadOnlySpan<char> digits = text.StartsWith('#') ? text[1..] : text;
        int rgb = 0;
        bool isColour = digits.Length == 6
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out rgb);
        colour = new Colour((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);
        return isColour;
    }

    /// <summary>As <c>#RRGGBB</c>.</summary>
    public override string ToString() => $"#{Red:X2}{Green:X2}{Blue:X2}";
}

using System.Globalization;
using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>How a parameter's value reads.</summary>
public enum ParameterKind { Choice, Gain, Pan, Quality }

/// <summary>
/// A parameter as both the host and the editor know it. A plain value is in the parameter's own unit (or is the
/// index of a choice); a normalised value runs from 0 to 1.
/// </summary>
public sealed record ParameterSpec(uint Id, string Title, ParameterKind Kind, double Min, double Max, double Default)
{
    /// <summary>The gain, in dB, that stands for silence.</summary>
    public const double OffDb = Remixer.OffDb;

    public const double MaxGainDb = Remixer.MaxGainDb;

    /// <summary>The quality, in dB, that stands for no figure. It is the top of the range.</summary>
    private const double AutoDb = QualityTarget.MaxDb + 1;

    /// <summary>The names of a choice's values; empty for a continuous parameter.</summary>
    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>One less than the number of choices; 0 for a continuous parameter.</summary>
    public int StepCount => Math.Max(0, Choices.Count - 1);

    public string Unit => Kind is ParameterKind.Gain or ParameterKind.Quality ? "dB" : "";

    public static ParameterSpec Gain(uint id, string title) => new(id, title, ParameterKind.Gain, OffDb, MaxGainDb, 0);

    public static ParameterSpec Pan(uint id, string title) => new(id, title, ParameterKind.Pan, -100, 100, 0);

    public static ParameterSpec Quality(uint id, string title) =>
        new(id, title, ParameterKind.Quality, QualityTarget.MinDb, AutoDb, AutoDb);

    /// <summary>The figure, in whole dB, that a quality's plain value asks for; null for none.</summary>
    public static double? QualityDb(double plain) => Math.Round(plain) < AutoDb ? Math.Round(plain) : null;

    public static ParameterSpec Switch(uint id, string title) => Choice(id, title, "Off", "On");

    public static ParameterSpec Choice(uint id, string title, params string[] choices) =>
        new(id, title, ParameterKind.Choice, 0, choices.Length - 1, 0) { Choices = choices };

    public double ToNormalized(double plain) =>
        (Math.Clamp(double.IsNaN(plain) ? Default : plain, Min, Max) - Min) / (Max - Min);

    public double ToPlain(double normalized)
    {
        if (double.IsNaN(normalized)) return Default;
        normalized = Math.Clamp(normalized, 0, 1);
        if (Kind == ParameterKind.Choice) return Math.Min(StepCount, (int)(normalized * Choices.Count));

        // Hosts keep values as 32-bit floats, and the default must still come back exactly: 0 dB is bit for bit.
        double plain = Min + normalized * (Max - Min);
        return Math.Abs(plain - Default) < 1e-6 * (Max - Min) ? Default : plain;
    }

    /// <summary>A plain value as text, without its unit.</summary>
    public string ToText(double plain) => Kind switch
    {
        ParameterKind.Choice => Choices[(int)Math.Clamp(plain, 0, StepCount)],
        ParameterKind.Gain when plain <= OffDb => "Off",
        ParameterKind.Gain => plain.ToString("+0.0;-0.0;0.0", CultureInfo.InvariantCulture),
        ParameterKind.Quality => QualityDb(plain)?.ToString(CultureInfo.InvariantCulture) ?? "Auto",
        _ => plain.ToString("0;-0;0", CultureInfo.InvariantCulture),
    };

    /// <summary>Reads what a user typed, such as "-3,5 dB", "off" or "L 40", and limits it to the range.</summary>
    public bool TryParse(string text, out double plain)
    {
        text = text.Trim().ToUpperInvariant().Replace('−', '-').Replace(',', '.');
        double? parsed = Kind switch
        {
            ParameterKind.Choice => ParseChoice(text),
            ParameterKind.Gain => ParseGain(text.Replace("DB", "", StringComparison.Ordinal).Trim()),
            ParameterKind.Quality when text is "" or "AUTO" => AutoDb,
            ParameterKind.Quality => ParseNumber(text.Replace("DB", "", StringComparison.Ordinal)),
            _ => ParsePan(text.Replace("%", "", StringComparison.Ordinal).Trim()),
        };
        plain = Math.Clamp(parsed ?? Default, Min, Max);
        return parsed is not null;
    }

    private double? ParseChoice(string text)
    {
        for (int index = 0; index < Choices.Count; index++)
            if (Choices[index].Replace(',', '.').Equals(text, StringComparison.OrdinalIgnoreCase)) return index;
        return ParseNumber(text) is { } number && double.IsInteger(number) && number >= 0 && number <= StepCount
            ? number
            : null;
    }

    private static double? ParseGain(string text) => text is "OFF" or "-INF" or "-∞" ? OffDb : ParseNumber(text);

    private static double? ParsePan(string text) => text switch
    {
        "C" => 0,
        "L" => -100,
        "R" => 100,
        ['L', ..] or [.., 'L'] => -ParseNumber(text.Trim('L')),
        _ => ParseNumber(text.Trim('R')),
    };

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number) ? number : null;
}

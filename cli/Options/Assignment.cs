using System.Globalization;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Songs;

namespace Ussr.Cli.Options;

/// <summary>Reads a NAME=VALUE argument, with its number written as people write it.</summary>
internal static class Assignment
{
    /// <summary>Reads "vocals=-6dB", "vocals=-6,5" or "vocals=off" as decibels.</summary>
    public static ObjectValue Gain(string argument)
    {
        (string name, string value) = Split(argument, "--gain takes NAME=DB, such as vocals=-6");
        return new ObjectValue(name, Decibels(value));
    }

    /// <summary>Reads "guitar=-50" or "guitar=left" as a pan from -1 to 1.</summary>
    public static ObjectValue Pan(string argument)
    {
        (string name, string value) = Split(argument, "--pan takes NAME=PAN, such as guitar=-50");
        double? pan = value.Trim().ToUpperInvariant() switch
        {
            "LEFT" => -100,
            "RIGHT" => 100,
            _ => Number(value, unit: "%"),
        };
        if (pan is (> -1 and < 0) or (> 0 and < 1))
            Terminal.Warn($"{argument} moves it hardly at all, since a pan runs from -100 to 100.");
        return pan is >= -100 and <= 100
            ? new ObjectValue(name, pan.Value / 100)
            : throw new UsageException($"'{value}' is not a pan: give -100 (left) to 100 (right).");
    }

    /// <summary>Reads "30" or "vocals=30dB". A figure for all objects has an empty name.</summary>
    public static ObjectValue Quality(string argument)
    {
        const string Usage = "--quality takes DB or NAME=DB, such as 30 or vocals=40";
        (string name, string value) = argument.Contains('=') ? Split(argument, Usage) : ("", argument);
        return new ObjectValue(
            name, Number(value, unit: "dB") ?? throw new UsageException($"'{argument}' is not understood: {Usage}."));
    }

    /// <summary>Reads "bass=#3366ff".</summary>
    public static ObjectColour Colour(string argument)
    {
        (string name, string value) = Split(argument, "--colour takes NAME=#RRGGBB, such as bass=#3366ff");
        return Dsp.Colour.TryParse(value.Trim(), out Colour colour)
            ? new ObjectColour(name, colour)
            : throw new UsageException($"'{value}' is not a colour: give #RRGGBB, such as #3366ff.");
    }

    public static double Decibels(string value)
    {
        string word = value.Trim().ToUpperInvariant();
        double? decibels = word is "OFF" or "-INF" or "-INFDB" ? Remixer.OffDb : Number(value, unit: "dB");
        return decibels <= Remixer.MaxGainDb
            ? Math.Max(decibels.Value, Remixer.OffDb)
            : throw new UsageException($"'{value}' is not a gain: give decibels up to +{Remixer.MaxGainDb}, or off.");
    }

    /// <summary>A finite number with a point or a comma, perhaps a typeset minus, and perhaps its unit.</summary>
    public static double? Number(string text, string unit)
    {
        text = text.Trim().Replace(',', '.').Replace('−', '-').Replace('–', '-');
        if (text.EndsWith(unit, StringComparison.OrdinalIgnoreCase))
            text = text[..^unit.Length];
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    // A name may hold an equals sign; a value never does.
    private static (string Name, string Value) Split(string argument, string usage) =>
        argument.LastIndexOf('=') is > 0 and int sign
            ? (argument[..sign], argument[(sign + 1)..])
            : throw new UsageException($"'{argument}' is not understood: {usage}.");
}

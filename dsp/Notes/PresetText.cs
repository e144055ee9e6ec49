using System.Globalization;

namespace Ussr.Dsp.Notes;

/// <summary>A preset as a person types it. See <see cref="Preset.Parse"/>.</summary>
internal static class PresetText
{
    private const int MaxCharacters = 10_000;

    private const string Form =
        "A preset is written TITLE:NAME=SETTING,NAME=SETTING, as in Practice:bass=mute,drums=+3.";

    public static Preset Parse(string text, Func<string, IEnumerable<int>> objectsNamed)
    {
        if (text.Length > MaxCharacters)
            throw new ArgumentException($"A preset's text may have {MaxCharacters} characters, and not {text.Length}.");
        if (text.Split(':', 2) is not [string title, string list])
            throw new ArgumentException(Form);
        var settings = new ObjectSetting[Format.MaxObjects];
        foreach ((string name, string setting) in Entries(list))
        {
            int[] indices = [.. objectsNamed(name)];
            if (indices.Length == 0)
                throw new ArgumentException($"No object is called '{name}'.");
            foreach (int index in indices)
                settings[index] = With(settings[index], setting);
        }
        return new Preset(title, settings);
    }

    public static string Write(Preset preset, Func<int, string> nameOf) => $"{preset.Title}: " + string.Join(
        ", ", preset.Settings.SelectMany((setting, index) => Words(setting).Select(word => $"{nameOf(index)}={word}")));

    private static IEnumerable<string> Words(ObjectSetting setting)
    {
        if (setting.IsMuted)
            yield return "mute";
        if (setting.IsSoloed)
            yield return "solo";
        if (setting.GainDb != 0)
            yield return setting.GainDb.ToString("+0.#;-0.#", CultureInfo.InvariantCulture);
        if (setting.Pan != 0)
            yield return (100 * setting.Pan).ToString("R0;L0", CultureInfo.InvariantCulture);
    }

    /// <summary>A comma also occurs within names, and in place of a decimal point.</summary>
    private static IEnumerable<(string Name, string Setting)> Entries(string list)
    {
        string[] parts = list.Split(',');
        string nameSoFar = "";
        for (int i = 0; i < parts.Length; i++)
        {
            int equals = parts[i].LastIndexOf('=');
            if (equals < 0)
            {
                nameSoFar += parts[i] + ",";
                continue;
            }
            (string name, string setting) = (nameSoFar + parts[i][..equals], parts[i][(equals + 1)..]);
            if (i + 1 < parts.Length && Gain($"{setting}.{parts[i + 1]}") is not null)
                setting += "." + parts[++i];
            yield return (name.Trim(), setting.Trim());
            nameSoFar = "";
        }
        if (nameSoFar.Trim(',', ' ').Length > 0)
            throw new ArgumentException($"'{nameSoFar.Trim(',', ' ')}' has no setting. {Form}");
    }

    private static ObjectSetting With(ObjectSetting before, string setting) => setting.ToUpperInvariant() switch
    {
        "MUTE" => before with { IsMuted = true },
        "SOLO" => before with { IsSoloed = true },
        "OFF" => before with { GainDb = Remixer.OffDb },
        "LEFT" => before with { Pan = -1 },
        "RIGHT" => before with { Pan = 1 },
        ['L', .. string amount] when Number(amount) is >= 0 and var percent => before with { Pan = -percent / 100 },
        ['R', .. string amount] when Number(amount) is >= 0 and var percent => before with { Pan = percent / 100 },
        _ when Gain(setting) is double decibels => before with { GainDb = decibels },
        _ => throw new ArgumentException(
            $"'{setting}' is no setting. Give mute, solo, a gain in dB such as -6, or a pan such as L40 or R100."),
    };

    private static double? Gain(string text) =>
        Number(text.Replace("dB", "", StringComparison.OrdinalIgnoreCase).Replace('−', '-'));

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number) ? number : null;
}

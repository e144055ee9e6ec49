using System.CommandLine;
using System.Globalization;
using Ussr.Dsp;

namespace Ussr.Cli.Options;

/// <summary>The kinds of option that the commands share.</summary>
internal static class NewOption
{
    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Force() => Flag("--force", "Replace output files that exist already.");

    public static Option<bool> Json() => Flag("--json", "Print JSON, for other programs.");

    public static Option<string> Report(string description) => Value<string>("--report", "FILE.html", description);

    public static Option<string> SidecarToRead() =>
        Value<string>("--sidecar", "FILE.ussr", "Take the data from this file rather than from the watermark.");

    public static Option<Separator> Separator()
    {
        Option<Separator> option = Value<Separator>(
            "--separator", "pcmv|wiener", "pcmv (the default) keeps each object's power; wiener has the least error.");
        option.CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (text.Equals("wiener", StringComparison.OrdinalIgnoreCase))
                return Dsp.Separator.Wiener;
            if (!text.Equals("pcmv", StringComparison.OrdinalIgnoreCase))
                result.AddError($"--separator takes pcmv or wiener, not '{text}'.");
            return Dsp.Separator.Pcmv;
        };
        return option;
    }

    public static Option<T> Value<T>(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<string[]> Repeated(string name, string valueName, string description) =>
        Value<string[]>(name, valueName, description + " May be repeated.");

    public static Option<string> Output(string valueName, string description, bool isRequired = true) =>
        new("--output", "-o") { HelpName = valueName, Description = description, Required = isRequired };

    public static Option<int?> Whole(string name, string valueName, string description, int[]? allowed = null)
    {
        Option<int?> option = Value<int?>(name, valueName, description);
        option.CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (int.TryParse(text, CultureInfo.InvariantCulture, out int number) && allowed?.Contains(number) != false)
                return number;
            result.AddError($"{name} takes {(allowed is null ? "a whole number" : valueName)}, not '{text}'.");
            return null;
        };
        return option;
    }
}

using System.Diagnostics;
using System.Text.Json;

namespace Ussr.Cli.Tests.Support;

/// <summary>Runs the built command line, and the programs that its users have beside it.</summary>
internal static class Programs
{
    public static string UssrPath => Checkout.Artifact("linux-x64/ussr");

    public static Command TryUssr(params string[] arguments) => Command.Run(UssrPath, arguments);

    public static Command RunUssr(params string[] arguments) => TryUssr(arguments).Succeeded();

    public static Command TryUssrWith((string Name, string Value) variable, params string[] arguments) =>
        Command.Run(new ProcessStartInfo(UssrPath, arguments) { Environment = { [variable.Name] = variable.Value } });

    /// <summary>Runs a command that must fail with a status, and returns its one line of complaint.</summary>
    public static string Refusal(int status, params string[] arguments)
    {
        Command result = TryUssr(arguments);
        Assert.True(result.ExitCode == status, $"Exit status {result.ExitCode}\n{result.Output}\n{result.Error}");
        Assert.Empty(result.Output);
        return Assert.Single(result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    public static MixInfo Info(params string[] arguments) => JsonSerializer.Deserialize<MixInfo>(
        RunUssr(["info", "--json", .. arguments]).Output, JsonSerializerOptions.Web)!;

    public static CheckedRelease EncodeAsJson(params string[] arguments) => JsonSerializer.Deserialize<CheckedRelease>(
        RunUssr(["encode", "--json", "--force", .. arguments]).Output, JsonSerializerOptions.Web)!;

    public static void Ffmpeg(params string[] arguments) =>
        Command.Run(Checkout.Tool("ffmpeg", "ffmpeg"), ["-nostdin", "-v", "error", .. arguments]).Succeeded();

    /// <summary>Keeps a figure in the test's output, which a detailed log shows.</summary>
    public static void Log(string line) => TestContext.Current.TestOutputHelper?.WriteLine(line);
}

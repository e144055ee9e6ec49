using System.Runtime.InteropServices;
using System.Text;

namespace Ussr.Plugin.Tests;

/// <summary>The bundle that ./build.sh made, loaded once, with a log of its own.</summary>
internal static class Shipped
{
    public const string EncoderName = "USSR Encoder";
    public const string DecoderName = "USSR Decoder";
    public const string SendName = "USSR Send";
    public const int DecoderLatency = 2047;

    private static readonly string LogPath = Path.Combine(Checkout.Root, "artifacts", "plugin-tests.log");
    private static readonly Lazy<PluginModule> Loaded = new(() => Load(BundlePath));
    private static readonly Lazy<PluginModule> LoadedDrill =
        new(() => Load(Checkout.Artifact("drills/plugin/USSR.vst3", "./build.sh test Plugin")));

    private static readonly Lazy<bool> IsLogChosen = new(ChooseLog);

    public static string BundlePath => Checkout.Artifact("linux-x64/USSR.vst3");

    public static PluginModule Bundle => Loaded.Value;

    /// <summary>The same module, except that <see cref="PluginModule.ProvokeFault"/> can make it fail.</summary>
    public static PluginModule Drill => LoadedDrill.Value;

    public static string LogText => File.Exists(LogPath) ? File.ReadAllText(LogPath) : "";

    /// <summary>An encoder with its first stem inputs switched on.</summary>
    public static HostedPlugin NewEncoder(int stems = Song.StemCount, PluginModule module = null)
    {
        HostedPlugin encoder = (module ?? Bundle).Create(EncoderName);
        for (int bus = 1; bus <= stems; bus++) encoder.ActivateBus(Direction.Input, bus);
        return encoder;
    }

    /// <summary>A decoder with its first object outputs switched on.</summary>
    public static HostedPlugin NewDecoder(
        int objects = 0, string hostName = PluginModule.HostName, PluginModule module = null)
    {
        HostedPlugin decoder = (module ?? Bundle).Create(DecoderName, hostName);
        for (int bus = 1; bus <= objects; bus++) decoder.ActivateBus(Direction.Output, bus);
        return decoder;
    }

    /// <summary>A state such as a script writes, which changes only what its lines name.</summary>
    public static string PartialState(string effect, params IEnumerable<string> lines) =>
        $"{effect} state 1\npartial=1\n{string.Join('\n', lines)}\nend\n";

    /// <summary>Waits for something that another thread does. The limit is there only to end a failing test.</summary>
    public static void Eventually(Func<bool> condition, Func<string> failure)
    {
        for (int attempt = 0; attempt < 3000 && !condition(); attempt++) Thread.Sleep(20);
        Assert.True(condition(), failure());
    }

    public static void AssertSame(Stereo expected, Stereo actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        int first = Math.Min(
            expected.Left.AsSpan().CommonPrefixLength(actual.Left),
            expected.Right.AsSpan().CommonPrefixLength(actual.Right));
        Assert.True(first == expected.Length, $"The audio differs from sample {first} on.");
    }

    /// <summary>Checks that a plugin saves every line of a golden state, but for the header with its version.</summary>
    public static void AssertKept(string stateFile, HostedPlugin plugin) =>
        Assert.Subset(plugin.State.Split('\n').ToHashSet(), File.ReadAllLines(Golden.Path(stateFile))[1..].ToHashSet());

    public static void AssertClose(Stereo expected, Stereo actual, double leastDb)
    {
        double decibels = actual.SdrAgainst(expected);
        TestContext.Current.TestOutputHelper?.WriteLine($"{decibels:0.0} dB (at least {leastDb})");
        Assert.True(decibels >= leastDb, $"The error is {decibels:0.0} dB under the signal, not {leastDb} dB.");
    }

    private static PluginModule Load(string bundle)
    {
        Assert.True(IsLogChosen.Value);
        return new PluginModule(bundle);
    }

    private static bool ChooseLog()
    {
        File.Delete(LogPath);

        // .NET keeps its own copy of the environment, which a native module does not see.
        return SetEnvironment("USSR_LOG\0"u8.ToArray(), Encoding.UTF8.GetBytes(LogPath + '\0'), 1) == 0;
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetEnvironment(byte[] name, byte[] value, int overwrite);
}

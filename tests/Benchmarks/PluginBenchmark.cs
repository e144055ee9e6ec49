using System.Diagnostics;
using Ussr.Host;

namespace Ussr.Benchmarks;

/// <summary>The built bundle through the real VST3 interfaces: a scan, and the time of every callback.</summary>
internal static class PluginBenchmark
{
    private const int Objects = 16, Passes = 4;

    public static void Run(string bundle, Material material)
    {
        long start = Stopwatch.GetTimestamp();
        using var module = new PluginModule(bundle);
        foreach (PluginClass each in module.Classes)
        {
            using HostedPlugin plugin = module.Create(each.Name);
            _ = plugin.Parameters;
        }
        double scanMilliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        bool hasEditor = File.ReadAllText("/proc/self/maps").Contains("UssrEditor", StringComparison.Ordinal);

        AudioClip[] clips = material.Stems(Objects);
        Stereo[] stems = [.. clips.Select(clip => new Stereo(clip.Left, clip.Right)[..clips.Min(each => each.Length)])];
        Stereo plain = Stereo.Sum(stems);
        Table.Head("Callback at 48 kHz, 16 objects", "Block", "Mean", "99.9th percentile", "Longest");
        Stereo mix = Measure(module, "USSR Encoder", "Encoder", 128, [plain, .. stems]);

        // Moving shelves and a ducked stem, so that the matcher has to use all that it has.
        AudioClip master = Song.Of([.. clips.Select(clip => clip.Cut(..plain.Length))])
            .Ducked().ThroughPlugins(PluginChain.Usual, material.Masters).Sum();
        Measure(module, "USSR Encoder", "Encoder, on a master", 128, [new(master.Left, master.Right), .. stems]);
        Measure(module, "USSR Decoder", "Decoder, every object moved", 64, [mix.Rounded(24)]);
        Measure(module, "USSR Decoder", "Decoder, every frame damaged", 64, [mix.Map(x => x - 1e-4 * x * x * x)]);
        Measure(module, "USSR Decoder", "Decoder, searching", 64, [plain]);
        Console.WriteLine(
            $"\nA scan (load, make both effects, list their parameters) takes {scanMilliseconds:F1} ms, "
            + $"and {(hasEditor ? "loads" : "does not load")} the editor module.");
    }

    private static Stereo Measure(PluginModule module, string name, string label, int blockSamples, Stereo[] inputs)
    {
        using HostedPlugin plugin = module.Create(name);
        for (int bus = 1; bus < inputs.Length; bus++)
            plugin.ActivateBus(Direction.Input, bus);
        using var player = new Player(plugin, Material.SampleRate, blockSamples);
        foreach (ParameterInfo parameter in plugin.Parameters)
        {
            if (parameter.StepCount == 0 && parameter.Title.StartsWith("Object", StringComparison.Ordinal))
                player.Set(parameter.Id, -5);
        }
        Stereo output = player.Bounce(inputs);

        List<double> shares = new(Passes * (inputs[0].Length / blockSamples + 1));
        player.AfterBlock = time => shares.Add(time.TotalSeconds * Material.SampleRate / blockSamples);
        for (int pass = 0; pass < Passes; pass++)
            player.Run(inputs);
        shares.Sort();
        double mean = shares.Average(), rare = shares[(int)(0.999 * shares.Count)], longest = shares[^1];
        Table.Row(label, $"{blockSamples}", $"{100 * mean:F1}%", $"**{100 * rare:F0}%**", $"{100 * longest:F0}%");
        return output;
    }
}

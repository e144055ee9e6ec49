using System.Diagnostics;
using Ussr.Dsp;
using Ussr.Host;

namespace Ussr.Benchmarks;

/// <summary>
/// The built bundle through the real VST3 interfaces: a scan, and every callback's processor time. A new instance does
/// the same work in the same callbacks each time. So each callback gets the median of several runs, which takes out
/// the interrupts and the cold caches that other programs cause.
/// </summary>
internal sealed class PluginBenchmark(PluginModule module, Material material)
{
    private const string Encoder = "USSR Encoder", Decoder = "USSR Decoder";
    private const int Objects = 16, Runs = 5, EncoderBlock = 128, DecoderBlock = 64;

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
        new PluginBenchmark(module, material).MeasureAll();
        Console.WriteLine(
            $"\nA scan (load, make the effects, list their parameters) takes {scanMilliseconds:F1} ms, "
            + $"and {(hasEditor ? "loads" : "does not load")} the editor module.");
    }

    private static Stereo WithClicks(Stereo mix)
    {
        Stereo damaged = mix[..];
        for (int n = 0; n < damaged.Length; n += 5 * Format.HopSamples + 1)
            damaged.Left[n] += 0.1;
        return damaged;
    }

    private void MeasureAll()
    {
        AudioClip[] clips = material.Stems(Objects);
        Stereo[] stems = [.. clips.Select(clip => new Stereo(clip.Left, clip.Right)[..clips.Min(each => each.Length)])];
        Stereo plain = Stereo.Sum(stems);

        // Moving shelves and a ducked stem, so that the matcher has to use all that it has.
        AudioClip mastered = Song.Of([.. clips.Select(clip => clip.Cut(..plain.Length))])
            .Ducked().ThroughPlugins(PluginChain.Usual, material.Masters).Sum();
        Stereo[] master = [new(mastered.Left, mastered.Right), .. stems];
        Table.Head(
            "Callback at 48 kHz, 16 objects", "Block", "Mean", "99.9th percentile", "Longest", "Longest in any run");
        Stereo mix = Measure(Encoder, "Encoder", [plain, .. stems]).Rounded(24);
        Measure(Encoder, "Encoder, on a master", master);
        Measure(Encoder, "The same, through a sidecar's pass and its end", master, material["pass.ussr"]);
        Measure(Decoder, "Decoder, every object moved", [mix]);
        Measure(Decoder, "Decoder, every frame damaged", [mix.Map(x => x - 1e-4 * x * x * x)]);
        Measure(Decoder, "Decoder, a click in every fifth hop", [WithClicks(mix)]);
        Measure(Decoder, "Decoder, searching", [plain]);
    }

    private Stereo Measure(string name, string label, Stereo[] inputs, string? sidecar = null)
    {
        int blockSamples = name == Encoder ? EncoderBlock : DecoderBlock;
        List<double>[] runs = [.. Enumerable.Range(0, Runs).Select(_ => new List<double>())];
        Stereo output = runs.Select(shares => Play(name, blockSamples, inputs, sidecar, shares)).ToArray()[0];
        double[] medians = [.. runs[0].Select((_, call) => runs.Select(run => run[call]).Order().ElementAt(Runs / 2))];
        Array.Sort(medians);
        Table.Row(
            label, $"{blockSamples}", $"{100 * medians.Average():F1}%",
            $"**{100 * medians[(int)(0.999 * medians.Length)]:F0}%**", $"{100 * medians[^1]:F0}%",
            $"{100 * runs.Max(run => run.Max()):F0}%");
        return output;
    }

    /// <summary>
    /// Bounces the song twice with a new instance, and then lets that stand still. With a sidecar, another pass
    /// follows, which the host breaks off by switching the plugin off and on.
    /// </summary>
    private Stereo Play(string name, int blockSamples, Stereo[] inputs, string? sidecar, List<double> shares)
    {
        using HostedPlugin plugin = module.Create(name);
        for (int bus = 1; bus < inputs.Length; bus++)
            plugin.ActivateBus(Direction.Input, bus);
        if (sidecar is not null)
            plugin.LoadState($"{name} state 1\npartial=1\nsidecar.path={sidecar}\nend\n");
        using var player = new Player(plugin, Material.SampleRate, blockSamples)
        {
            Clock = ThreadClock.Read,
            AfterBlock = time => shares.Add(time.TotalSeconds * Material.SampleRate / blockSamples),
        };
        foreach (ParameterInfo parameter in plugin.Parameters)
        {
            if (parameter.StepCount == 0 && parameter.Title.StartsWith("Object", StringComparison.Ordinal))
                player.Set(parameter.Id, -5);
        }
        if (sidecar is not null)
            player.Set("Write Sidecar", 1);
        Stereo output = player.Bounce(inputs);
        player.Bounce(inputs);
        player.IsPlaying = false;
        player.Run(Stereo.Silence(Material.SampleRate / 2));
        if (sidecar is null)
            return output;

        // Ardour makes these calls on the audio thread.
        player.IsPlaying = true;
        player.Set("Write Sidecar", 1);
        player.Run([.. inputs.Select(input => input[..Material.SampleRate])]);
        TimeSpan began = ThreadClock.Read();
        plugin.Deactivate();
        plugin.Activate();
        player.AfterBlock(ThreadClock.Read() - began);
        player.Run([.. inputs.Select(input => input[..Material.SampleRate])]);
        return output;
    }
}

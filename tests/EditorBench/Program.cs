using System.Diagnostics;
using Ussr.Link;

namespace Ussr.EditorBench;

/// <summary>Measures what an open editor costs its host, and whether it ever holds up the audio.</summary>
internal static class Program
{
    private const uint NoParameter = uint.MaxValue;

    private static readonly TimeSpan Stretch = TimeSpan.FromSeconds(10);
    private static readonly List<string> Notes = [""];

    private static int Main(string[] arguments)
    {
        using var studio = new Studio();
        if (arguments is ["openings", var count] && int.TryParse(count, out int hosts))
            return FirstOpenings.Try(studio, hosts) == 0 ? 0 : 1;
        if (arguments is ["pictures"])
        {
            Pictures.Make(studio);
            return 0;
        }
        if (arguments is not [])
        {
            Console.Error.WriteLine("Give no arguments for the editors' cost, \"pictures\", or \"openings COUNT\".");
            return 2;
        }
        MeasureAll(studio);
        return 0;
    }

    private static void MeasureAll(Studio studio)
    {
        Console.WriteLine("| Editor | State | CPU, % of a core | Display server | Audio blocks | Blocked |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        Measure(studio, "Decoder, built-in song", EffectSpec.Decoder, studio.Takes.Mix, isThorough: true);
        Measure(studio, "Decoder, 17 objects", EffectSpec.Decoder, studio.Takes.EncodeSeventeen());
        Measure(studio, "Decoder, 200% scale", EffectSpec.Decoder, studio.Takes.Mix, scale: 2);
        Measure(studio, "Encoder, built-in song", EffectSpec.Encoder, studio.Takes.Stems);
        Notes.ForEach(Console.WriteLine);
    }

    private static void Measure(
        Studio studio, string title, EffectSpec effect, Take take, double scale = 1, bool isThorough = false)
    {
        using var host = new NativeHost(studio);
        int slot = host.Add(effect, take);
        host.Listen(slot);
        var clock = Stopwatch.StartNew();
        if (isThorough) Row("not yet opened");

        double bytesBefore = host.Numbers($"usage")[0];
        clock.Restart();
        if (!host.Open(slot, scale: scale)) throw new InvalidOperationException($"The editor did not open. {host.Log}");
        double openMilliseconds = clock.Elapsed.TotalMilliseconds;

        Row("animating");
        if (isThorough)
        {
            host.Ask($"sweep {slot} {DecoderParameters.Objects[0].Gain.Id}");
            Row("animating, a gain automated");
            host.Ask($"sweep {slot} {NoParameter}");
            Row("garbage collected without pause", () => host.Ask($"collect"));
            host.Ask($"hide {slot}");
            Row("hidden");
            host.Ask($"show {slot}");
        }
        host.Ask($"silence {slot} 1");
        Row("idle");
        double megabytes = (host.Numbers($"usage")[0] - bytesBefore) / 1e6;
        Notes.Add($"{title}: opens in {openMilliseconds:0} ms, and adds {megabytes:0} MB.");

        // All that the host's process uses beyond its audio thread is counted against the editor.
        void Row(string state, Action? step = null)
        {
            Thread.Sleep(TimeSpan.FromSeconds(4));
            host.TakeTally(slot);
            double cpu = host.Numbers($"cpu")[0];
            (TimeSpan display, TimeSpan start) = (studio.DisplayTime, clock.Elapsed);
            while (clock.Elapsed - start < Stretch)
            {
                step?.Invoke();
                Thread.Sleep(30);
            }
            Tally tally = host.TakeTally(slot);
            TimeSpan elapsed = clock.Elapsed - start;
            double editorShare = (host.Numbers($"cpu")[0] - cpu - tally.CpuSeconds) / elapsed.TotalSeconds;
            double displayShare = (studio.DisplayTime - display) / elapsed;
            Console.WriteLine(
                $"| {title} | {state} | {100 * editorShare:0.0} | {100 * displayShare:0.0} | {tally.Blocks} "
                + $"| {tally.BlockedBlocks} |");
        }
    }
}

using System.Diagnostics;

namespace Ussr.Benchmarks;

/// <summary>The built command line, timed from outside, beside a file of Opus for each stem.</summary>
internal static class CommandBenchmark
{
    private const int Runs = 3;
    private const string NoCheck = "--no-check";

    public static void AgainstOpus(string ussr, Material material)
    {
        string Opus(string stem) => material[Path.GetFileName(stem) + ".opus"];
        Cost Each(string folder, Func<string, Cost> run) =>
            Directory.GetFiles(folder).Order().Select(run).Aggregate((a, b) => a + b);
        Cost OpusEncode(string folder) =>
            Each(folder, stem => Time(material, "opusenc", "--quiet", "--bitrate", "64", stem, Opus(stem)));
        Cost OpusDecode(string folder) =>
            Each(folder, stem => Time(material, "opusdec", "--quiet", "--no-dither", Opus(stem), material["opus.wav"]));

        Table.Head("120 s", "ussr, CPU s", "Wall time over CPU time", "Opus at 64 kbit/s, CPU s", "Ratio of CPU times");
        string stems = material.WriteStems(8, seconds: 120), mix = material["mix.wav"];
        Compare("Encode 8 objects", () => Encode(ussr, stems, material, NoCheck), () => OpusEncode(stems));
        Compare("The same, and check it", () => Encode(ussr, stems, material), () => OpusEncode(stems));
        Compare("Remix 8 objects, every one moved", () => Remix(ussr, 8, material), () => OpusDecode(stems));
        Compare(
            "Split 8 objects", () => Time(material, ussr, "split", mix, "-o", material["split"], "--force"),
            () => OpusDecode(stems));
        Compare("Info on 8 objects", () => Time(material, ussr, "info", mix), () => OpusDecode(stems));

        // A frame costs about the same for any number of objects, so few that all play are the hard case.
        Time(material, ussr, "demo", "-o", material["built-in"]);
        foreach (string song in (string[])[.. material.SongFolders, material["built-in/stems"]])
        {
            stems = material.WriteStems(Song.Read(song).Stems, seconds: 120);
            Encode(ussr, stems, material, NoCheck);
            OpusEncode(stems);
            int count = Directory.GetFiles(stems).Length;
            string name = material.SongFolders.Contains(song) ? Path.GetFileName(song) : "the built-in song";
            Compare($"Remix {name}, {count} objects", () => Remix(ussr, count, material), () => OpusDecode(stems));
        }
        (int Count, string Label, Func<Song, Song> Chain)[] masters =
        [
            (8, "behind a limiter", song => song.Mastered("limit")),
            (8, "mastered", song => song.Mastered()),
            (8, "mastered with LSP's plugins", song => song.ThroughPlugins(PluginChain.Usual, material.Masters)),
            (4, "mastered", song => song.Mastered()),
        ];
        foreach ((int count, string label, Func<Song, Song> chain) in masters)
        {
            stems = material.WriteStems(count, seconds: 120);
            string master = material.WriteMaster(count, seconds: 120, chain);
            Compare(
                $"Encode {count} objects, {label}", () => Encode(ussr, stems, material, "--mix", master, NoCheck),
                () => OpusEncode(stems));
        }
    }

    public static void Growth(string ussr, Material material)
    {
        Table.Head("Objects", "Minutes", "Encode, CPU s a minute", "Encode, peak MB", "Remix, CPU s a minute",
            "Remix, peak MB", "Encode mastered, peak MB");
        foreach ((int objects, int minutes) in new[] { (4, 6), (8, 6), (16, 6), (8, 60) })
        {
            Cost encode = Encode(ussr, material.WriteStems(objects, 60 * minutes), material);
            Cost remix = Remix(ussr, objects, material);
            string master = material.WriteMaster(objects, 60 * minutes, song => song.Mastered());
            Cost mastered = Encode(ussr, material["stems"], material, "--mix", master);
            Table.Row(
                $"{objects}", $"{minutes}", $"{encode.CpuSeconds / minutes:F2}", $"{encode.PeakMegabytes:F0}",
                $"{remix.CpuSeconds / minutes:F2}", $"{remix.PeakMegabytes:F0}", $"{mastered.PeakMegabytes:F0}");
        }
    }

    /// <summary>The two take turns, and each is credited with its best run.</summary>
    private static void Compare(string label, Func<Cost> ours, Func<Cost> peer)
    {
        (Cost Ours, Cost Peer)[] runs = [.. Enumerable.Range(0, Runs).Select(_ => (ours(), peer()))];
        double cpu = runs.Min(run => run.Ours.CpuSeconds), peerCpu = runs.Min(run => run.Peer.CpuSeconds);
        double wall = runs.Min(run => run.Ours.WallSeconds);
        Table.Row(label, $"{cpu:F2}", $"{wall / cpu:F2}", $"{peerCpu:F2}", $"**{cpu / peerCpu:F2}**");
    }

    private static Cost Encode(string ussr, string stems, Material material, params string[] options) =>
        Time(material, [ussr, "encode", stems, "-o", material["mix.wav"], "--force", .. options]);

    private static Cost Remix(string ussr, int objects, Material material) => Time(material, [
        ussr, "remix", material["mix.wav"], "-o", material["remix.wav"], "--force",
        .. Enumerable.Range(1, objects)
            .SelectMany(i => new[] { "--gain", $"{i}=-{i}", "--pan", $"{i}={i % 2 * 100 - 50}" })]);

    public static Cost Time(Material material, params string[] command)
    {
        var start = new ProcessStartInfo("time", ["-f", "%U %S %e %M", "-o", material["time"], .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new IOException($"{command[0]} ended with status {process.ExitCode}: {errors.Result}");
        double[] figures = [.. File.ReadAllText(material["time"]).Split(' ').Select(double.Parse)];
        return new Cost(figures[0] + figures[1], figures[2], figures[3] / 1024) { Output = output };
    }

    internal sealed record Cost(double CpuSeconds, double WallSeconds, double PeakMegabytes)
    {
        public string Output { get; init; } = "";

        public static Cost operator +(Cost a, Cost b) =>
            new(a.CpuSeconds + b.CpuSeconds, a.WallSeconds + b.WallSeconds, Math.Max(a.PeakMegabytes, b.PeakMegabytes));
    }
}

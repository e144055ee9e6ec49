using System.Diagnostics;
using System.Globalization;
using Ussr.Studio.Tests;

namespace Ussr.Benchmarks;

/// <summary>
/// The built app on a virtual display, beside ffplay. Sound is timed where it leaves the sound server.
/// </summary>
internal sealed class StudioBenchmark(string folder, Material material)
{
    private const int Runs = 9, Songs = 12, Stems = 12, SongSeconds = 180;

    /// <summary>The window's ground at its top left, and its waveform's place, once a released song is open.</summary>
    private const string Ground = "111318";

    private const int WaveLeft = 90, WaveWidth = 1064, WaveY = 708;

    private string Studio => Path.Combine(folder, "ussr-studio");

    public void Run()
    {
        string song = WriteSongWithSilentStart();
        string[] ffplay = ["ffplay", "-loglevel", "quiet", "-window_title", "ffplay", "-x", "1180", "-y", "780", song];
        Table.Head("Studio", "Median", "Worst", "Median over ffplay's");
        Row("Window up", Openings([Studio], "USSR.Studio"), Openings(ffplay, "ffplay"));
        Row(
            "Seek to sound", Seeks([Studio, song], "USSR.Studio", button: 1, startKey: "space"),
            Seeks(ffplay, "ffplay", button: 3, startKey: null));
        Console.WriteLine();
        Album();
    }

    private static void Row(string title, double[] ours, double[] peers) => Table.Row(
        title, $"{ours.Order().ElementAt(Runs / 2):0} ms", $"{ours.Max():0} ms",
        $"{ours.Order().ElementAt(Runs / 2) / peers.Order().ElementAt(Runs / 2):0.00}");

    private static double[] Openings(string[] command, string title)
    {
        using var desktop = new VirtualDesktop(Material.SampleRate);
        return [.. Enumerable.Range(0, Runs).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            Process program = desktop.Start(command[0], command[1..]);
            string window = desktop.Window(title);
            VirtualDesktop.WaitUntil(
                () => desktop.ColourAt(window, 2, 2) == Ground || title == "ffplay", "it is drawn", 1);
            double milliseconds = clock.Elapsed.TotalMilliseconds;
            program.Kill();
            program.WaitForExit();
            return milliseconds;
        })];
    }

    /// <summary>From the click's being sent to the first sample that is not silence.</summary>
    private static double[] Seeks(string[] command, string title, int button, string? startKey)
    {
        using var desktop = new VirtualDesktop(Material.SampleRate);
        desktop.Start(command[0], command[1..]);
        string window = desktop.Window(title);
        long soundSince = 0;
        _ = Task.Factory.StartNew(
            () =>
            {
                foreach (float[] block in desktop.Record())
                {
                    if (block.Max() > 1e-3) Interlocked.CompareExchange(ref soundSince, Stopwatch.GetTimestamp(), 0);
                }
            },
            TaskCreationOptions.LongRunning);
        Thread.Sleep(TimeSpan.FromSeconds(8));
        if (startKey is not null) desktop.Do($"key {startKey}");

        // One xdotool takes every command, so that its start is not timed.
        Process pointer = desktop.Start("xdotool", "-");
        void Send(string line, int waitMilliseconds)
        {
            pointer.StandardInput.WriteLine(line);
            Thread.Sleep(waitMilliseconds);
        }

        return [.. Enumerable.Range(0, Runs).Select(run =>
        {
            Send($"mousemove --window {window} {WaveLeft + 20} {WaveY} click {button}", 1500);
            Send($"mousemove --window {window} {WaveLeft + WaveWidth * (55 + 4 * run) / 100} {WaveY}", 500);
            Volatile.Write(ref soundSince, 0);
            long clicked = Stopwatch.GetTimestamp();
            Send($"click {button}", 1500);
            return soundSince > 0
                ? Stopwatch.GetElapsedTime(clicked, soundSince).TotalMilliseconds
                : throw new InvalidDataException($"{command[0]} played nothing.");
        })];
    }

    private static string Memory(Process process, string key) => (int.Parse(
        File.ReadLines($"/proc/{process.Id}/status").First(line => line.StartsWith(key, StringComparison.Ordinal))
            [(key.Length + 1)..^2],
        CultureInfo.InvariantCulture) * 1024e-6).ToString("0 MB", CultureInfo.InvariantCulture);

    private static void WaitUntilIdle(Process process)
    {
        TimeSpan before;
        do
        {
            before = process.TotalProcessorTime;
            Thread.Sleep(TimeSpan.FromSeconds(3));
            process.Refresh();
        }
        while (process.TotalProcessorTime - before > TimeSpan.FromSeconds(0.3));
    }

    private string WriteSongWithSilentStart()
    {
        string stems = material.WriteStems(Stems, seconds: 30), song = material["song.flac"];
        foreach (string path in Directory.GetFiles(stems))
        {
            var stem = AudioClip.Read(path);
            double[] silence = new double[stem.Length];
            new AudioClip(stem.SampleRate, [.. silence, .. stem.Left], [.. silence, .. stem.Right]).Write(path);
        }
        string[] encode = ["encode", stems, "-o", song, "--no-check"];
        using Process encoder = Process.Start(
            new ProcessStartInfo(Path.Combine(folder, "ussr"), encode) { RedirectStandardOutput = true })!;
        encoder.StandardOutput.ReadToEnd();
        return song;
    }

    private void Album()
    {
        string stems = material.WriteStems(Stems, SongSeconds), album = material["album"];
        string master = material.WriteMaster(Stems, SongSeconds, song => song.Mastered());
        for (int song = 1; song <= Songs; song++)
        {
            string own = Directory.CreateDirectory(Path.Combine(album, $"Song {song}")).FullName;
            Directory.CreateSymbolicLink(Path.Combine(own, "stems"), stems);
            File.CreateSymbolicLink(Path.Combine(own, "master.wav"), master);
        }
        IEnumerable<string> songs = Enumerable.Range(1, Songs).Select(song =>
            $$"""{ "name": "{{song}}", "stems": "Song {{song}}/stems", "mix": "Song {{song}}/master.wav" }""");
        string project = Path.Combine(album, "album.json");
        File.WriteAllText(project, $$"""
            { "version": 1, "songs": [{{string.Join(',', songs)}}],
                "deliveries": [{ "folder": "out", "format": "flac" }] }
            """);

        using var desktop = new VirtualDesktop(Material.SampleRate);
        Process studio = desktop.Start(Studio, project);
        desktop.Window("USSR.Studio");
        Table.Head($"{Songs} mastered songs of {Stems} stems", "Memory now", "At most, so far");
        (string, string?)[] steps = [("Read", null), ("Released", "ctrl+r"), ("Open to hear", "ctrl+4")];
        foreach ((string step, string? key) in steps)
        {
            if (key is not null) desktop.Do($"key {key}");

            // On a busy machine it may only seem idle, and the report is the last thing that a release writes.
            do WaitUntilIdle(studio);
            while (key is not null && !File.Exists(Path.Combine(album, "album.html")));
            Table.Row(step, Memory(studio, "VmRSS"), Memory(studio, "VmHWM"));
        }
        if (Directory.GetFiles(Path.Combine(album, "out")).Length != Songs)
            throw new InvalidDataException("Studio did not release every song.");
    }
}

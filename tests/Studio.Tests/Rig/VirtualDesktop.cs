using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Ussr.Studio.Tests;

/// <summary>
/// A display and a sound server of its own, with a real pointer and a recorder. The benchmark uses it too.
/// </summary>
internal sealed class VirtualDesktop : IDisposable
{
    private readonly string _home = Directory.CreateTempSubdirectory("ussr-").FullName;
    private readonly List<Process> _started = [];
    private readonly VirtualScreen _screen = new("Xvfb");
    private readonly int _sampleRate;

    /// <param name="sampleRate">The sound server's. At the song's own rate, nothing is converted.</param>
    public VirtualDesktop(int sampleRate)
    {
        _sampleRate = sampleRate;
        Start(
            "pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm", "--log-level=0",
            "-L", $"module-null-sink sink_name=out norewinds=1 format=float32le rate={sampleRate}",
            "-L", $"module-native-protocol-unix auth-anonymous=1 socket={Socket}");
        if (SpinWait.SpinUntil(() => File.Exists(Socket), TimeSpan.FromMinutes(1))) return;
        Dispose();
        throw new TimeoutException("The sound server did not start.");
    }

    private string Socket => Path.Join(_home, "sound");

    public static void WaitUntil(Func<bool> holds, string what, int napMilliseconds = 50)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(napMilliseconds))
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(5)) throw new TimeoutException($"It never came that {what}.");
        }
    }

    /// <summary>The program knows of no other display, sound server or session.</summary>
    public Process Start(string program, params IEnumerable<string> arguments)
    {
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true };
        start.Environment.Clear();
        start.Environment["PATH"] = Environment.GetEnvironmentVariable("PATH");
        foreach (string name in (string[])["HOME", "XDG_RUNTIME_DIR", "TMPDIR"]) start.Environment[name] = _home;
        start.Environment["DISPLAY"] = _screen.Display;
        start.Environment["PULSE_SERVER"] = $"unix:{Socket}";
        start.Environment["SDL_AUDIO_DRIVER"] = start.Environment["SDL_AUDIODRIVER"] = "pulseaudio";
        (start.Environment["NO_AT_BRIDGE"], start.Environment["GSETTINGS_BACKEND"]) = ("1", "memory");
        Process process = Process.Start(start)!;
        lock (_started) _started.Add(process);
        return process;
    }

    /// <summary>Runs xdotool, and returns what it printed.</summary>
    public string Do(FormattableString commands) =>
        Run("xdotool", commands.ToString(CultureInfo.InvariantCulture).Split(' '));

    public string Run(string program, params IEnumerable<string> arguments)
    {
        Process process = Start(program, arguments);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output.Trim();
    }

    /// <summary>Waits for a window whose title matches, and gives it the keyboard. A dot stands for a space.</summary>
    public string Window(string title)
    {
        string window = "";
        WaitUntil(() =>
            (window = Do($"search --onlyvisible --name {title}").Split('\n')[^1]) != "", $"{title} is up", 5);
        Do($"windowfocus {window}");
        return window;
    }

    /// <summary>As ImageMagick writes it, such as 111318.</summary>
    public string ColourAt(string window, int x, int y) =>
        Capture(window, "-crop", $"1x1+{x}+{y}", "-depth", "8", "-format", "%[hex:p]", "info:");

    public void SavePicture(string window, string path) => Capture(window, $"png24:{path}");

    /// <summary>Gives all that is played, interleaved, in blocks as it comes.</summary>
    public IEnumerable<float[]> Record()
    {
        Process recorder = Start(
            "parec", "-d", "out.monitor", "--format=float32le", $"--rate={_sampleRate}", "--channels=2",
            "--latency-msec=5");
        byte[] block = new byte[128 * 2 * sizeof(float)];
        try
        {
            while (recorder.StandardOutput.BaseStream.ReadAtLeast(block, block.Length, false) == block.Length)
                yield return [.. MemoryMarshal.Cast<byte, float>(block)];
        }
        finally
        {
            recorder.Kill();
        }
    }

    public void Dispose()
    {
        foreach (Process process in Enumerable.Reverse(_started))
            VirtualScreen.Stop(process);
        _screen.Dispose();
        Directory.Delete(_home, recursive: true);
    }

    // If the window has gone, import waits for a click on another.
    private string Capture(string window, params string[] arguments) =>
        Run("timeout", ["60", "import", "-silent", "-window", window, .. arguments]);
}

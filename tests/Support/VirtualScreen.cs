using System.Diagnostics;

namespace Ussr.Testing;

/// <summary>An X display of its own, large enough for a window at twice its size.</summary>
public sealed class VirtualScreen : IDisposable
{
    private readonly Process _server;

    /// <param name="xvfb">The program.</param>
    public VirtualScreen(string xvfb)
    {
        string[] options = ["-displayfd", "1", "-screen", "0", "2400x1700x24", "-nolisten", "tcp", "-noreset"];
        _server = Process.Start(new ProcessStartInfo(xvfb, options) { RedirectStandardOutput = true })!;
        Display = ":" + (_server.StandardOutput.ReadLine() ?? throw new IOException("Xvfb did not start."));
    }

    /// <summary>For the variable DISPLAY.</summary>
    public string Display { get; }

    public TimeSpan ProcessorTime => Process.GetProcessById(_server.Id).TotalProcessorTime;

    /// <summary>Asks first, since a server that is killed leaves its socket behind.</summary>
    public static void Stop(Process process)
    {
        if (!process.HasExited) Process.Start("sh", ["-c", $"kill {process.Id}"]).WaitForExit();
        if (!process.WaitForExit(TimeSpan.FromSeconds(3))) process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    public void Dispose() => Stop(_server);
}

using System.Diagnostics;
using Xunit;

namespace Ussr.EditorBench;

/// <summary>What the built editors need: a virtual display, the native host and the built-in song.</summary>
public sealed class Studio : IDisposable
{
    private const string Sdk = "/usr/share/juce/modules/juce_audio_processors/format_types/VST3_SDK";

    private readonly ScratchFolder _folder = new();
    private readonly Lazy<string> _host;
    private readonly Lazy<VirtualScreen> _screen;
    private readonly Lazy<Takes> _takes;

    // Each part is made on first use, so that a missing tool skips the test that needs it.
    public Studio() =>
        (_host, _screen, _takes) = (new(CompileHost), new(StartScreen), new(() => new Takes(_folder.Root)));

    public static string Binaries =>
        Path.GetDirectoryName(Checkout.Artifact("linux-x64/USSR.vst3/Contents/x86_64-linux/UssrEditor.so"))!;

    public string HostProgram => _host.Value;

    public string Display => _screen.Value.Display;

    public Takes Takes => _takes.Value;

    /// <summary>The processor time that the display server has used.</summary>
    public TimeSpan DisplayTime => _screen.IsValueCreated ? _screen.Value.ProcessorTime : default;

    /// <summary>Runs a program on the display, and returns what it printed.</summary>
    public string Run(string program, string debianPackage, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Checkout.Tool(program, debianPackage), arguments);
        start.Environment["DISPLAY"] = Display;
        return Command.Run(start).Succeeded().Output;
    }

    public void Dispose()
    {
        if (_screen.IsValueCreated) _screen.Value.Dispose();
        _folder.Dispose();
    }

    private string CompileHost()
    {
        Assert.SkipUnless(Directory.Exists(Sdk), "The VST3 headers are missing: install juce-modules-source");
        Assert.SkipUnless(File.Exists("/usr/include/X11/Xlib.h"), "Xlib's headers are missing: install libx11-dev");
        string source = Path.Join(Checkout.Root, "tests", "EditorBench", "native", "host.cpp");
        Command.Run(
            Checkout.Tool("g++", "g++"),
            "-std=c++17", "-O1", "-DNDEBUG", "-isystem", Sdk, source, "-o", _folder["host"],
            "-lX11", "-ldl", "-pthread").Succeeded();
        return _folder["host"];
    }

    private static VirtualScreen StartScreen() => new(Checkout.Tool("Xvfb", "xvfb"));
}

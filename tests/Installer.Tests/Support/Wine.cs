using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace Ussr.Installer.Tests;

/// <summary>A new Windows under Wine, on a display of its own.</summary>
internal sealed class Wine : IDisposable
{
    private readonly string _wine = Checkout.Tool("wine", "wine wine64");
    private readonly VirtualScreen _screen = new(Checkout.Tool("Xvfb", "xvfb"));
    private readonly ScratchFolder _folder = new();

    public Wine()
    {
        Directory.CreateDirectory(_folder["prefix"]);
        RunInPrefix(["wineserver", "--persistent=120"]).Succeeded();
        Run("winecfg", "-v", "win10").Succeeded();

        // Without this, Wine makes every process aware of DPI as it starts.
        Run("reg", "add", @"HKCU\Control Panel\Desktop", "/v", "DpiScalingVer", "/t", "REG_DWORD", "/d", "4096", "/f")
            .Succeeded();
    }

    public string DriveC => _folder["prefix/drive_c"];

    /// <summary>The plugins' log.</summary>
    public string Log => _folder["plugin.log"];

    /// <summary>A Linux path as Windows programs write it.</summary>
    public static string WindowsPath(string path) => "Z:" + path.Replace('/', '\\');

    public Command Run(params IEnumerable<string> command) => RunInPrefix([_wine, .. command]);

    /// <summary>Runs a Linux program that works or looks at the display.</summary>
    public Command RunBeside(params IEnumerable<string> command) => RunInPrefix(command);

    /// <summary>
    /// Runs a program on an emulated processor from before AVX. Wine's server kills a process that has ended but is
    /// slow to exit, as an emulated one can be, and its status is then lost.
    /// </summary>
    public Command RunOnceOnOldProcessor(params IEnumerable<string> command)
    {
        // The loader must not start itself anew, which would leave the emulator.
        ProcessStartInfo emulated = Packages.OnProcessor("Nehalem", ["/usr/lib/wine/wine64", .. command]);
        return RunInPrefix(["env", "WINELOADERNOEXEC=1", emulated.FileName, .. emulated.ArgumentList]);
    }

    /// <summary>As <see cref="RunOnceOnOldProcessor"/>, but tries again while the status is lost.</summary>
    public Command RunOnOldProcessor(params IEnumerable<string> command)
    {
        const int Killed = 137, MostTries = 8;
        Command result = RunOnceOnOldProcessor(command);
        for (int tries = 1; result.ExitCode == Killed && tries < MostTries; tries++)
            result = RunOnceOnOldProcessor(command);
        return result;
    }

    /// <summary>A text in the registry; null if there is none.</summary>
    public string Read(string key, string name)
    {
        // Only an exported file is in Unicode. It gives an expandable text as bytes.
        string file = _folder["exported.reg"];
        if (Run("reg", "export", key, WindowsPath(file), "/y").ExitCode != 0) return null;
        string value = File.ReadAllText(file).Replace("\\\r\n  ", "").Split("\r\n")
            .FirstOrDefault(line => line.StartsWith($"\"{name}\"=", StringComparison.OrdinalIgnoreCase))
            ?.Split('=', 2)[1];
        return value switch
        {
            null => null,
            ['"', .. string text, '"'] => Regex.Unescape(text),
            _ => Encoding.Unicode.GetString(Convert.FromHexString(value["hex(2):".Length..].Replace(",", "")))[..^1],
        };
    }

    public void Write(string key, string name, string text) =>
        Run("reg", "add", key, "/v", name, "/t", "REG_EXPAND_SZ", "/d", text, "/f").Succeeded();

    public void Dispose()
    {
        RunInPrefix(["wineserver", "--kill"]);
        RunInPrefix(["wineserver", "--wait"]);
        _screen.Dispose();
        _folder.Dispose();
    }

    // Wine's services outlive the program that started them, and would hold a pipe open. So output goes to files.
    private Command RunInPrefix(IEnumerable<string> command)
    {
        string output = _folder[Path.GetRandomFileName()];
        var start = new ProcessStartInfo("sh", ["-c", "exec \"$@\" >\"$0\" 2>\"$0.err\"", output, .. command]);
        start.Environment["WINEPREFIX"] = _folder["prefix"];
        start.Environment["WINEDEBUG"] = "-all";
        start.Environment["WINEDLLOVERRIDES"] = "mscoree,mshtml,winemenubuilder.exe="; // No downloads, no menu items.
        start.Environment["DISPLAY"] = _screen.Display;
        start.Environment["LC_ALL"] = "C.UTF-8";
        start.Environment["USSR_LOG"] = WindowsPath(Log);
        int status = Command.Run(start).ExitCode;
        return new Command(status, File.ReadAllText(output), File.ReadAllText(output + ".err"));
    }
}

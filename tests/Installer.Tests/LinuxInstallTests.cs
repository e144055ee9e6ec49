using System.Diagnostics;

namespace Ussr.Installer.Tests;

[Slow]
public sealed class LinuxInstallTests : IDisposable
{
    private readonly LinuxUser _user = new();

    [Fact]
    public void The_archive_installs_and_works_without_dotnet_and_uninstalls_to_nothing()
    {
        string unpacked = Packages.UnpackLinux(_user["download"]);
        Assert.Equal(127, _user.Run("dotnet").ExitCode);
        Assert.Equal(Packages.Version, _user.Run($"{unpacked}/ussr", "--version").Succeeded().Output.Trim());

        _user.Run($"{unpacked}/install.sh").Succeeded();
        Directory.Delete(unpacked, recursive: true);
        AssertWorks();

        _user.Run($"{_user.Home}/.local/share/ussr/install.sh", "--uninstall").Succeeded();
        Assert.Empty(Packages.Sums(_user.Home));
    }

    [Fact]
    [Long]
    public void A_clone_builds_installs_and_works()
    {
        string git = Checkout.Tool("git", "git"), clone = _user["my clone"];
        Assert.SkipUnless(Path.Exists(Path.Combine(Checkout.Root, ".git")), "The source is not a git checkout.");
        Command.Run(git, "clone", "--quiet", new Uri(Checkout.Root).AbsoluteUri, clone).Succeeded();

        // In steps, so that each has a command's time to itself on a busy machine.
        foreach (string step in (string[])["cli", "plugin", "ui", "studio", "install"]) Build(clone, step);
        Directory.Move(clone, clone + " moved");
        AssertWorks();

        Build(clone + " moved", "uninstall");
        Assert.False(Path.Exists(_user.Bundle) || Path.Exists($"{_user.Home}/.local/bin/ussr"));
    }

    [Fact]
    public void An_upgrade_drops_old_files_and_leaves_a_running_host_its_copy()
    {
        string unpacked = Packages.UnpackLinux(_user["download"]), module = PluginModule.BinaryIn(_user.Bundle);
        _user.Run($"{unpacked}/install.sh").Succeeded();
        File.WriteAllText(module, "the old version");
        File.WriteAllText(module + ".obsolete", "");
        using var held = new StreamReader(module);

        _user.Run($"{unpacked}/install.sh").Succeeded();

        Assert.Equal(Packages.Sums($"{unpacked}/USSR.vst3"), Packages.Sums(_user.Bundle));
        Assert.Equal("the old version", held.ReadToEnd());
    }

    [Fact]
    public void A_damaged_archive_is_refused_and_nothing_is_installed()
    {
        string unpacked = Packages.UnpackLinux(_user["download"]);
        File.AppendAllText(PluginModule.BinaryIn($"{unpacked}/USSR.vst3"), "?");
        AssertRefused(_user.Run($"{unpacked}/install.sh"), "the package is damaged");
        AssertRefused(_user.Run($"{unpacked}/install.sh", _user["download"]), "does not hold USSR.vst3");
    }

    [Fact]
    public void Without_AVX2_the_install_script_explains_and_installs_nothing()
    {
        string unpacked = Packages.UnpackLinux(_user["download"]);
        string emulator = Checkout.Tool("qemu-x86_64", "qemu-user");
        File.Delete($"{unpacked}/SHA256SUMS");
        File.Copy($"{unpacked}/ussr", $"{unpacked}/real");
        File.WriteAllText($"{unpacked}/ussr", $"#!/bin/sh\n{emulator} -cpu Nehalem '{unpacked}/real'\n");

        AssertRefused(_user.Run($"{unpacked}/install.sh"), Packages.NoAvx2);
    }

    public void Dispose() => _user.Dispose();

    private void AssertRefused(Command install, string cause)
    {
        Assert.Equal(1, install.ExitCode);
        Assert.Contains(cause, install.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_user.Home));
    }

    // The build uses the developer's NuGet settings and packages, and installs for the new user.
    private void Build(string clone, string step)
    {
        var start = new ProcessStartInfo($"{clone}/build.sh", [step]);
        start.Environment.TryAdd("DOTNET_CLI_HOME", start.Environment["HOME"]);
        start.Environment["HOME"] = _user.Home;
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment.Remove("XDG_DATA_HOME");
        Command.Run(start).Succeeded();
    }

    // Ardour solos the demo's first object in the installed decoder.
    private void AssertWorks()
    {
        Checkout.Tool("ardour7-lua", "ardour");
        string rig = Path.Combine(Checkout.Root, "tests", "hosts", "ardour");
        _user.Run("ussr", "demo", "-o", "demo").Succeeded();
        _user.Run(
            $"{rig}/ardour-run.sh", "-b", _user.Bundle, $"{rig}/decode.lua", $"mix={_user["demo/mix.wav"]}",
            "state=expects.data=1", "set=Object 1 Solo=1", $"out=float:{_user["solo.wav"]}").Succeeded();

        Stereo stem = Renders.Read(Directory.GetFiles(_user["demo/stems"]).Min(StringComparer.Ordinal)!);
        Assert.InRange(Renders.Read(_user["solo.wav"]).SdrAgainst(stem), 20, double.PositiveInfinity);
        Assert.True(File.Exists($"{_user.Home}/.local/share/ussr/Reaper/ussr/encoder.lua"));
        AssertStudioOpensFromTheMenu();
    }

    // GLib reads the entry, as a desktop's menu does.
    private void AssertStudioOpensFromTheMenu()
    {
        const string Session = """
            gio launch "$0" "$1" >/dev/null 2>&1
            window=$(timeout 300 xdotool search --sync --onlyvisible --name 'USSR Studio') || exit
            studio=$(xdotool getwindowpid "$window")
            until grep -q SDL3 "/proc/$studio/maps"; do sleep 0.1; kill -0 "$studio" || exit; done
            grep -o '/.*lib\(SDL3\|SkiaSharp\).so' "/proc/$studio/maps" | sort -u
            kill "$studio"
            """;
        Checkout.Tool("gio", "libglib2.0-bin");
        string data = $"{_user.Home}/.local/share", entry = $"{data}/applications/ussr-studio.desktop";

        Command session = _user.Run(
            Checkout.Tool("xvfb-run", "xvfb xauth"), "-a", "sh", "-c", Session, entry, _user["demo/mix.wav"]);

        Assert.Equal(
            [$"{data}/ussr/libSDL3.so", $"{_user.Bundle}/Contents/x86_64-linux/libSkiaSharp.so"],
            session.Succeeded().Output.Trim().Split('\n'));
        Assert.True(File.Exists(File.ReadLines(entry).Single(line => line.StartsWith("Icon="))["Icon=".Length..]));
        Assert.Equal(Packages.Version, _user.Run("ussr-studio", "--version").Succeeded().Output.Trim());
    }
}

using System.Diagnostics;
using System.IO.Compression;

namespace Ussr.Installer.Tests;

[Collection(nameof(OnWindows))]
[Slow]
public sealed class WindowsInstallerTests(WindowsMachine machine)
{
    private const string UninstallKey = @"HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall\USSR";
    private const string EnvironmentKey = @"HKLM\SYSTEM\CurrentControlSet\Control\Session Manager\Environment";
    private const int UnsupportedProcessor = 3, FilesInUse = 4;

    private Wine Wine => machine.Wine;

    private string ProgramFiles => Path.Combine(Wine.DriveC, "Program Files");

    private string Folder => Path.Combine(ProgramFiles, "USSR");

    private string Bundle => Path.Combine(ProgramFiles, "Common Files", "VST3", "USSR.vst3");

    private string SystemPath
    {
        get => Wine.Read(EnvironmentKey, "Path");
        set => Wine.Write(EnvironmentKey, "Path", value);
    }

    [Fact]
    public void It_installs_what_the_zip_holds_and_uninstalls_without_a_trace()
    {
        Uninstall();
        (var files, string path) = (Packages.Sums(ProgramFiles), SystemPath);

        Install();

        using var zip = new ScratchFolder();
        ZipFile.ExtractToDirectory(Packages.WindowsZip, zip.Root);
        var installed = Packages.Sums(Folder);
        Assert.True(installed.Remove("Uninstall.exe"));
        foreach ((string file, string sum) in Packages.Sums(Bundle)) installed.Add($"USSR.vst3/{file}", sum);
        Assert.Equal(Packages.Sums(Directory.GetDirectories(zip.Root).Single()), installed);
        Assert.Equal(Packages.Version, Wine.Read(UninstallKey, "DisplayVersion"));
        Assert.Equal($@"{path};C:\Program Files\USSR", SystemPath);
        string shortcut =
            Path.Combine(Wine.DriveC, "ProgramData/Microsoft/Windows/Start Menu/Programs/USSR Studio.lnk");
        Assert.Contains(@"C:\Program Files\USSR\ussr-studio.exe", File.ReadAllText(shortcut));

        Uninstall();

        Assert.Equal(files, Packages.Sums(ProgramFiles));
        Assert.False(Path.Exists(Folder) || Path.Exists(Bundle) || Path.Exists(shortcut));
        Assert.Equal(path, SystemPath);
    }

    [Fact]
    public void An_upgrade_removes_the_old_version_s_files_and_neither_it_nor_uninstalling_touches_the_user_s()
    {
        Install();
        (var files, string path) = (Packages.Sums(ProgramFiles), SystemPath);
        string mine = Path.Combine(Folder, "Reaper", "mine.lua");
        File.WriteAllText(Path.Combine(Folder, "ussr.exe"), "the old version");
        File.WriteAllText(Path.Combine(Bundle, "obsolete.dll"), "");
        File.WriteAllText(Path.Combine(Folder, "docs", "obsolete.md"), "");
        File.AppendAllText(Path.Combine(Folder, "SHA256SUMS"), $"{new string('0', 64)}  docs/obsolete.md\n");
        File.WriteAllText(mine, "mine");

        Install();

        Assert.Equal(files, Packages.Sums(ProgramFiles).Where(file => file.Key != "USSR/Reaper/mine.lua"));
        Assert.Equal(path, SystemPath);
        Uninstall();
        Assert.Equal(["Reaper/mine.lua"], Packages.Sums(Folder).Keys);
        Directory.Delete(Folder, recursive: true);
    }

    [Fact]
    public void It_moves_to_a_chosen_folder_stays_there_on_upgrade_and_keeps_a_long_PATH_whole()
    {
        const string Chosen = @"C:\Musik für 歌";
        Uninstall();
        string original = SystemPath;
        string longPath = original + string.Concat(Enumerable.Range(0, 200).Select(n => $@";%SystemRoot%\tool{n}"));
        SystemPath = longPath;
        Install();

        Install($"/D={Chosen}".Split(' ')); // NSIS wants the folder without quotes.
        Install();

        Assert.False(Path.Exists(Folder));
        Assert.Equal(Packages.Version, Wine.Run($@"{Chosen}\ussr.exe", "--version").Succeeded().Output.Trim());
        Assert.Equal($"{longPath};{Chosen}", SystemPath);
        SystemPath += $@";{Chosen}\later";
        Uninstall();
        Assert.Equal($@"{longPath};{Chosen}\later", SystemPath);
        SystemPath = original;
    }

    [Fact]
    public void While_a_host_has_the_plugin_loaded_nothing_is_replaced_or_removed()
    {
        string[] host = [machine.Host, "run-while-loaded", machine.Bundle];
        var files = Packages.Sums(ProgramFiles);

        Assert.Equal(FilesInUse, Wine.Run([.. host, Wine.WindowsPath(Packages.WindowsInstaller), "/S"]).ExitCode);

        // "_?=" keeps the uninstaller from carrying on in a copy of itself.
        string[] uninstall = [@"C:\Program Files\USSR\Uninstall.exe", "/S", @"_?=C:\Program", @"Files\USSR"];
        Assert.Equal(FilesInUse, Wine.Run([.. host, .. uninstall]).ExitCode);
        Assert.Equal(files, Packages.Sums(ProgramFiles));
    }

    [Fact]
    public void Without_AVX2_the_installer_refuses()
    {
        Uninstall();
        Assert.Equal(UnsupportedProcessor, Wine.RunOnOldProcessor(Packages.WindowsInstaller, "/S").ExitCode);
        Assert.False(Path.Exists(Folder) || Path.Exists(Bundle));
    }

    [Fact]
    public void Without_AVX2_the_command_explains()
    {
        Command ussr = Wine.RunOnOldProcessor(machine.Ussr, "--version");
        Assert.Equal(1, ussr.ExitCode);
        Assert.Contains(Packages.NoAvx2, ussr.Error);
    }

    [Fact]
    public void Without_AVX2_the_plugin_shows_a_message_and_the_host_lives_on()
    {
        // Printing the message is the host's last act, after it has unloaded the plugin and closed the box.
        Command host = Wine.RunOnceOnOldProcessor(machine.Host, "load-unsuitable", machine.Bundle);
        Assert.Contains(Packages.NoAvx2, host.Output);
    }

    private void Install(params string[] options) =>
        Wine.Run([Packages.WindowsInstaller, "/S", .. options]).Succeeded();

    // The uninstaller returns at once, and carries on in a copy of itself. Its last act is to delete its key.
    private void Uninstall()
    {
        if (Wine.Read(UninstallKey, "DisplayName") is null) return;
        Wine.Run(Wine.Read(UninstallKey, "UninstallString").Trim('"'), "/S").Succeeded();
        var waited = Stopwatch.StartNew();
        while (Wine.Read(UninstallKey, "DisplayName") is not null)
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), "The uninstaller did not finish.");
    }
}

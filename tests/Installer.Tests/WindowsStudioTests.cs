using System.Diagnostics;

namespace Ussr.Installer.Tests;

[Collection(nameof(OnWindows))]
[Slow]
public sealed class WindowsStudioTests(WindowsMachine machine) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task The_installed_app_releases_a_project_that_the_command_splits()
    {
        Wine wine = machine.Wine;
        string stems = Directory.CreateDirectory(_folder["stems 歌"]).FullName, release = _folder["out/Démo.flac"];
        foreach (string stem in Directory.GetFiles(Path.Combine(machine.Demo, "stems")))
            File.Copy(stem, Path.Combine(stems, Path.GetFileName(stem)));
        File.WriteAllText(_folder["album.json"], """
            { "version": 1, "songs": [{ "name": "Démo", "stems": "stems 歌" }],
              "deliveries": [{ "folder": "out", "format": "flac" }] }
            """);
        string program = machine.Ussr.Replace("ussr.exe", "ussr-studio.exe");
        Task<Command> studio = Task.Run(() => wine.Run(program, Wine.WindowsPath(_folder["album.json"])));

        string window = "";
        Until(() => (window = Pointer("search --onlyvisible --name album.*USSR.Studio")) != "", "The project is open");

        // The window is up before its button is drawn.
        Until(() => Directory.Exists(_folder["out"]), "It releases", $"mousemove --window {window} 1120 28 click 1");
        Until(() => File.Exists(_folder["album.html"]), "The song is released");
        Pointer($"mousemove --window {window} 717 28 sleep 3 click 1 sleep 5");
        string screens = Directory.CreateDirectory(Path.Combine(Checkout.Root, "artifacts", "screens")).FullName;
        wine.RunBeside("import", "-silent", "-window", window, Path.Combine(screens, "studio-wine.png")).Succeeded();
        Until(() => studio.IsCompleted, "It closes", $"windowfocus {window} key alt+F4");
        (await studio).Succeeded();

        Command.Run(Checkout.Artifact("linux-x64/ussr"), "split", release, "-o", _folder["objects"]).Succeeded();
        Assert.All(Directory.GetFiles(stems), stem => Assert.InRange(
            Renders.Read(_folder[$"objects/{Path.GetFileName(stem)}"]).SdrAgainst(Renders.Read(stem)), 20, 200));

        string Pointer(string commands) =>
            wine.RunBeside([Checkout.Tool("xdotool", "xdotool"), .. commands.Split(' ')]).Output.Trim();

        void Until(Func<bool> holds, string what, string meanwhile = "sleep 0")
        {
            for (var waited = Stopwatch.StartNew(); !holds(); Pointer($"{meanwhile} sleep 0.5"))
                Assert.True(waited.Elapsed < TimeSpan.FromMinutes(5), $"{what}: that never came.");
        }
    }

    public void Dispose() => _folder.Dispose();
}

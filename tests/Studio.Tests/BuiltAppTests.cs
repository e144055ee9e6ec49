using System.Diagnostics;

namespace Ussr.Studio.Tests;

/// <summary>The native program, on a virtual display. Places are in its window, as it opens.</summary>
[Slow]
public sealed class BuiltAppTests : IDisposable
{
    private const string Lit = "E8EBF2", Green = "5FDBA0", Red = "FF6B6B";

    /// <summary>A window with one folder to drag, as in a file manager. It ends when the drag does.</summary>
    private const string FileManager = """
        import sys, gi
        gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
        from gi.repository import Gdk, Gtk
        window, icon = Gtk.Window(title="Manager"), Gtk.EventBox()
        icon.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
        icon.drag_source_add_uri_targets()
        icon.connect("drag-data-get", lambda widget, context, data, *_: data.set_uris([sys.argv[1]]))
        icon.connect("drag-end", Gtk.main_quit)
        window.add(icon)
        window.show_all()
        Gtk.main()
        """;

    private readonly string _studio = Checkout.Artifact("linux-x64/ussr-studio");
    private readonly string _ussr = Checkout.Artifact("linux-x64/ussr");
    private readonly ScratchFolder _folder = new();
    private readonly VirtualDesktop _desktop;
    private string _window = "";

    public BuiltAppTests()
    {
        (string Program, string Package)[] tools =
        [
            ("Xvfb", "xvfb"), ("xdotool", "xdotool"), ("import", "imagemagick"), ("pulseaudio", "pulseaudio"),
            ("parec", "pulseaudio-utils"),
        ];
        foreach ((string program, string package) in tools) Checkout.Tool(program, package);
        Checkout.Installed("/usr/lib/python3/dist-packages/gi", "python3-gi gir1.2-gtk-3.0");
        _desktop = new VirtualDesktop(Sounds.Rate);
    }

    [Fact]
    public void From_an_empty_window_to_a_release_that_sounds_as_the_command_remixes_it()
    {
        string song = Sounds.Song(_folder["Été 1"], seconds: 12), release = Path.Join(song, "download", "Été 1.flac");
        Process studio = Open(_studio);
        Drag(song);
        Await(Green, 33, 109, "the song is read");
        Click(1120, 28);
        _desktop.Window("Save.the.project");
        _desktop.Do($"sleep 1 key Return");
        VirtualDesktop.WaitUntil(() => File.Exists(release), "the song is released");
        Await(Lit, 1085, 28, "the release has ended");
        Assert.True(File.Exists(Path.Join(song, "Été 1.json")));

        Click(717, 28);
        Await(Lit, 262, 660, "the release is open");
        Click(773, 577);
        Await(Red, 762, 577, "the vocals are muted");
        Save("built-listen");
        Command.Run(_ussr, "remix", release, "--mute", "vocals", "-o", _folder["remix.wav"]).Succeeded();

        // A busy machine may put gaps in, but no sample may be lost or changed.
        float[] heard = Play(seconds: 8), remix = [.. Sounding(Sounds.Read(_folder["remix.wav"]))];
        Assert.InRange(Sounds.MatchDb(remix, heard), 100, double.PositiveInfinity);
        Command.Run("sh", "-c", $"kill {studio.Id}");
        Assert.True(studio.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal(0, studio.ExitCode);
    }

    [Fact]
    public void A_crash_leaves_no_release_and_the_next_one_clears_up_at_twice_the_size()
    {
        Sounds.Song(_folder["One"], "beat", seconds: 12);
        File.WriteAllText(_folder["album.json"], """
            { "version": 1, "songs": [{ "name": "One", "stems": "One/stems", "mix": "One/master.wav" }],
              "deliveries": [{ "folder": "out", "format": "flac" }] }
            """);
        Process studio = Open(_studio, _folder["album.json"]);
        Await(Green, 33, 109, "the song is read");
        _desktop.Do($"key ctrl+r");
        VirtualDesktop.WaitUntil(() => Written().Length > 0, "it is writing", napMilliseconds: 5);
        studio.Kill();
        studio.WaitForExit();
        Assert.StartsWith(".", Assert.Single(Written()));

        Open("env", "AVALONIA_GLOBAL_SCALE_FACTOR=2", _studio, _folder["album.json"]);
        Await(Green, 2 * 33, 2 * 109, "the song is read");
        Save("200-songs");
        _desktop.Do($"key ctrl+r");
        VirtualDesktop.WaitUntil(() => File.Exists(_folder["album.html"]), "the song is released");
        Assert.Equal(["One.flac"], Written());
        Await(Lit, 2 * 1085, 2 * 28, "the release has ended");
        _desktop.Do($"key ctrl+4");
        Await(Lit, 2 * 262, 2 * 660, "the release is open");
        Save("200-listen");
    }

    [Fact]
    public void With_no_display_it_says_so()
    {
        Command studio = Command.Run("env", "-u", "DISPLAY", _studio);

        Assert.Equal(1, studio.ExitCode);
        Assert.Contains("no window can be opened", studio.Error);
    }

    public void Dispose()
    {
        _desktop.Dispose();
        _folder.Dispose();
    }

    private static IEnumerable<float> Sounding(IEnumerable<float> samples) => samples.Where(sample => sample != 0);

    private string[] Written() =>
        Directory.Exists(_folder["out"]) ? [.. Directory.GetFiles(_folder["out"]).Select(Path.GetFileName)!] : [];

    private Process Open(string program, params string[] arguments)
    {
        Process studio = _desktop.Start(program, arguments);
        _window = _desktop.Window("USSR.Studio");
        return studio;
    }

    private void Click(int x, int y) =>
        _desktop.Do($"windowfocus {_window} mousemove --window {_window} {x} {y} click 1");

    private void Await(string colour, int x, int y, string what)
    {
        var clock = Stopwatch.StartNew();
        while (_desktop.ColourAt(_window, x, y) != colour)
        {
            if (clock.Elapsed < TimeSpan.FromMinutes(5)) continue;
            Save("stuck");
            Assert.Fail($"It never showed that {what}: see artifacts/screens/studio-stuck.png.");
        }
    }

    private void Drag(string path)
    {
        Process manager = _desktop.Start("/usr/bin/python3", "-c", FileManager, new Uri(path).AbsoluteUri);
        string icon = _desktop.Window("Manager");
        _desktop.Do(
            $"sleep 1 mousemove --window {icon} 40 40 mousedown 1 sleep 0.5 mousemove --window {icon} 90 90 sleep 1");
        _desktop.Do(
            $"mousemove --window {_window} 600 300 sleep 1 mousemove --window {_window} 590 300 sleep 1 mouseup 1");
        Assert.True(manager.WaitForExit(TimeSpan.FromMinutes(1)));
    }

    private float[] Play(int seconds)
    {
        List<float> heard = [];
        bool isStarted = false;
        var clock = Stopwatch.StartNew();
        foreach (float[] block in _desktop.Record())
        {
            if (!isStarted) _desktop.Do($"key space");
            isStarted = true;
            heard.AddRange(Sounding(block));
            if (heard.Count > 2 * seconds * Sounds.Rate) break;
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(5), "It stopped playing.");
        }
        return [.. heard];
    }

    private void Save(string name) => _desktop.SavePicture(
        _window, Path.Join(Directory.CreateDirectory(Path.Join(Checkout.Root, "artifacts", "screens")).FullName,
            $"studio-{name}.png"));
}

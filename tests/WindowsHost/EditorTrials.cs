using System.Runtime.InteropServices;
using Ussr.Files;
using static Ussr.WindowsHost.Desktop;

namespace Ussr.WindowsHost;

/// <summary>What a user and a host do to the editors. A trial throws if what should follow does not.</summary>
internal sealed unsafe class EditorTrials(PluginModule module, string bundle, string mix, string pictures)
{
    private const string Decoder = "USSR Decoder", Encoder = "USSR Encoder", Send = "USSR Send";
    private const int PuckRadius = 14;

    public static void Run(string bundle, string trial, string mix, string pictures)
    {
        // .NET has put this thread in the multithreaded apartment. Most hosts set up OLE instead, but not all.
        if (trial is not ("send" or "drop") && OperatingSystem.IsWindows())
        {
            Thread.CurrentThread.SetApartmentState(ApartmentState.Unknown);
            Marshal.ThrowExceptionForHR(Win32.OleInitialize(0));
        }
        Directory.CreateDirectory(pictures);
        using var module = new PluginModule(bundle);
        var trials = new EditorTrials(module, bundle, mix, pictures);
        Action run = trial switch
        {
            "use" => trials.UseBoth,
            "send" => trials.UseSend,
            "drop" => trials.DropWithoutOle,
            "scale" => trials.Scale,
            "faults" => trials.Faults,
            _ => throw new ArgumentException($"There is no trial called {trial}.", nameof(trial)),
        };
        run();
    }

    private static void Require(bool condition, string what)
    {
        if (!condition) throw new InvalidOperationException($"It does not hold that {what}.");
    }

    private static void DragPuck(OpenEditor decoder)
    {
        (int x, int y) = decoder.FindPuck();
        Drag((x, y), (x - 150, y + 60));
        WaitUntil(() => Has(NoticeKind.PerformEdit) && Has(NoticeKind.EndEdit), "the host hears of the drag");
        WaitUntil(() => Math.Abs(decoder.FindPuck().X - (x - 150)) < PuckRadius, "the puck is drawn where it was left");

        bool Has(NoticeKind kind) => decoder.Plugin.Handler.Notices.Any(notice => notice.Kind == kind);
    }

    private void UseBoth()
    {
        using var decoder = new OpenEditor(module, Decoder, mix);
        DragPuck(decoder);
        Press(" ");
        WaitUntil(() => KeyPresses.Contains((decoder.Window.Handle, ' ')), "the space bar reaches the host");
        Save(decoder, "decoder");

        (int puckX, int puckY) = decoder.FindPuck();
        FileDrop.Onto(decoder.Window.Child, puckX, puckY, mix);
        WaitUntil(() => decoder.Plugin.State.Contains($"{Path.GetFileName(mix)}\n"), "the dropped song is loaded");
        DragObjectsOut(decoder);

        using (var encoder = new OpenEditor(module, Encoder, mix))
        {
            (int x, int y) = encoder.FindStem();
            Click((x + 80, y + 8));
            Press("LEAD VOX\r");
            WaitUntil(() => encoder.Plugin.State.Contains("name.1=lead vox\n"), "the typed name is kept");
            Require(!KeyPresses.Contains((encoder.Window.Handle, ' ')), "a typed space stays in the editor");
            Save(encoder, "encoder");
        }

        for (int time = 0; time < 3; time++)
        {
            decoder.Reopen();
            decoder.FindPuck();
        }
    }

    private void DragObjectsOut(OpenEditor decoder)
    {
        (int X, int Y) exportButton = (755, 26);
        Click(exportButton);
        Click(decoder.FindWhite());
        string folder = Path.ChangeExtension(mix, null) + " objects";
        WaitUntil(() => Directory.Exists(folder) && Directory.GetFiles(folder, "*.wav").Length > 0, "files are made");
        (int X, int Y) firstObject = decoder.FindPuck();
        Save(decoder, "decoder-export");

        var timeline = new DropWindow(new Rectangle(1100, 0, 1400, 300));
        DragUntil(firstObject, (1250, 150), () => timeline.IsEntered);
        WaitUntil(() => timeline.Paths.Count > 0, "the drop arrives");
        Require(timeline.Paths is [var path] && Path.GetDirectoryName(path) == folder, "one of the files is dropped");
        Require(Renders.Read(timeline.Paths[0]).SdrAgainst(Renders.Read(mix)) > 30, "it holds the mix's one object");
        timeline.Close();

        timeline = new DropWindow(new Rectangle(1100, 0, 1400, 300));
        DragUntil(decoder.FindWhite(), (1250, 150), () => timeline.IsEntered);
        WaitUntil(() => timeline.Paths.Count > 0, "the second drop arrives");
        Require(timeline.Paths.Order().SequenceEqual(Directory.GetFiles(folder).Order()), "all the files are dropped");
        timeline.Close();
        Click(exportButton);
    }

    private void DropWithoutOle()
    {
        using var decoder = new OpenEditor(module, Decoder, mix);
        decoder.FindPuck();
        string song = Path.Join(Path.GetDirectoryName(mix), "鼓.wav");
        File.Copy(mix, song);
        FileDrop.WithoutOle(decoder.Window.Child, song, mix);
        WaitUntil(() => decoder.Plugin.State.Contains("鼓.wav\n"), "the first dropped song is loaded");
    }

    /// <summary>As in Live, whose windows differ in DPI awareness, and in Cubase, which keeps the keyboard.</summary>
    private void UseSend()
    {
        const nint PerMonitorAware = -3;
        const short Shift = 1, Control = 4, Return = 4;
        using HostedPlugin encoder = module.Create(Encoder);
        using var master = new Player(encoder, AudioClip.Read(mix).SampleRate) { IsPlaying = false };
        using var send = new OpenEditor(module, Send, mix);
        master.Run(Stereo.Silence(512));
        send.FindBadge();

        Win32.SetThreadDpiAwarenessContext(PerMonitorAware);
        send.Reopen();
        (int x, int y) = send.FindBadge();
        nint awareness = Win32.GetWindowDpiAwarenessContext(send.Window.Child);
        Require(Win32.GetAwarenessFromDpiAwarenessContext(awareness) == 2, "the editor is as aware as its parent");

        Click((x + 120, y + 10));
        WaitUntil(() => send.Window.Offer('k', 0, Shift), "an offered letter is taken");
        Require(!send.Window.Offer('s', 0, Control), "a shortcut is left to the host");
        HoldDown('1', (char)0x10);
        Require(send.Window.Offer('1', 0, Shift), "a shifted digit is taken");
        HoldDown();
        send.Window.Offer('\0', Return, 0);
        WaitUntil(() => send.Plugin.State.Contains("\nname=K!\n"), "the keys have been through the layout");
        Save(send, "send");

        static void HoldDown(params char[] keys)
        {
            byte* state = stackalloc byte[256];
            foreach (char key in keys) state[key] = 0x80;
            Win32.SetKeyboardState(state);
        }
    }

    private void Scale()
    {
        const int Unaware = 0;
        const nint PerMonitorAware = -3;
        Require(Awareness() == Unaware, "the host starts unaware of DPI");
        using var decoder = new OpenEditor(module, Decoder, mix);
        (int width, int height) = decoder.Window.ViewSize;
        int puckTop = decoder.FindPuck().Y;
        Require(Awareness() == Unaware, "the editor leaves the DPI awareness alone");

        decoder.Window.SetScale(2);
        Require(decoder.Window.ViewSize == (2 * width, 2 * height), "the view doubles");
        WaitUntil(() => (decoder.Picture.Width, decoder.Picture.Height) == decoder.Window.ViewSize, "it is filled");
        WaitUntil(() => Math.Abs(decoder.FindPuck(scale: 2).Y - (2 * puckTop)) < 16, "its drawing doubles");
        Save(decoder, "decoder-doubled");

        // Windows takes the first call of this in a process, and refuses any other.
        Require(Win32.SetProcessDpiAwarenessContext(PerMonitorAware) != 0, "the choice is still the host's");

        static int Awareness() => Win32.GetAwarenessFromDpiAwarenessContext(Win32.GetThreadDpiAwarenessContext());
    }

    private void Faults()
    {
        using var decoder = new OpenEditor(module, Decoder, mix);
        decoder.FindPuck();
        string folder = Path.GetDirectoryName(PluginModule.BinaryIn(bundle))!;
        nint drill = NativeLibrary.GetExport(NativeLibrary.Load($@"{folder}\UssrEditor.dll"), "ussr_editor_drill");
        Require(((delegate* unmanaged<int>)drill)() == 1, "the faults are armed");
        Click((600, 20));

        string log = Environment.GetEnvironmentVariable("USSR_LOG")!;
        foreach (string place in (string[])["layout", "drawing", "click"]) AwaitFault(place);
        DragPuck(decoder);

        // The timer throws once it has news to show, which the drag makes sure of.
        AwaitFault("timer");

        void AwaitFault(string place) =>
            WaitUntil(() => File.Exists(log) && File.ReadAllText(log).Contains($"in a {place}"), $"{place} is logged");
    }

    private void Save(OpenEditor editor, string name) =>
        editor.Picture.SaveBitmap(Path.Combine(pictures, name + ".bmp"));
}

using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.Input.Raw;
using Avalonia.Media.Imaging;
using Avalonia.Platform.Storage;
using Avalonia.Threading;
using Avalonia.VisualTree;
using Ussr.Link;
using Ussr.Ui.Controls;
using Ussr.Ui.Theme;
using Ussr.Ui.Views;

namespace Ussr.Ui.Tests;

/// <summary>An editor in a headless window, worked with pointer and keyboard. Time passes on request.</summary>
internal sealed class Screen
{
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(50);

    private static readonly HeadlessUnitTestSession Session =
        HeadlessUnitTestSession.StartNew(typeof(Screen), AvaloniaTestIsolationLevel.PerAssembly);

    private Screen(FakePlugin plugin)
    {
        Plugin = plugin;
        View = new EditorView(new EditorLink(plugin.Link.Address));
        (int width, int height) = plugin.Link.Effect.EditorSizes.Initial;
        Window = new Window { Width = width, Height = height, Content = View };
        Window.Show();
        Wait(0.5);
    }

    public FakePlugin Plugin { get; }

    public EditorView View { get; }

    public Window Window { get; }

    /// <summary>What the plugin is told to play. A frame comes first, since a slow test could let it lapse.</summary>
    public Audition Audition
    {
        get
        {
            View.Editor.Refresh(TimeSpan.Zero);
            return Plugin.Link.Audition;
        }
    }

    /// <summary>Every piece of text that can be seen.</summary>
    public IReadOnlyList<string> Texts => [.. All<TextBlock>().Select(block => block.Text ?? "")];

    public static AppBuilder BuildAvaloniaApp() =>
        EditorApp.Configure().UseHeadless(new AvaloniaHeadlessPlatformOptions { UseHeadlessDrawing = false });

    public static void Open(FakePlugin plugin, Action<Screen> test) => Session.Dispatch(
        () =>
        {
            var screen = new Screen(plugin);
            try
            {
                test(screen);
            }
            finally
            {
                screen.Window.Close();
            }
        },
        CancellationToken.None).GetAwaiter().GetResult();

    /// <summary>What a screen reader would call a control.</summary>
    public static string NameOf(Control control) => ControlAutomationPeer.CreatePeerForElement(control).GetName();

    /// <summary>Drags files from a file manager to the middle of the window.</summary>
    public void Drop(params string[] paths)
    {
        var dragged = new DataTransfer();
        foreach (string path in paths)
            dragged.Add(DataTransferItem.CreateFile(Window.StorageProvider.TryGetFileFromPathAsync(path).Result));
        foreach (RawDragEventType step in new[] { RawDragEventType.DragEnter, RawDragEventType.Drop })
            Window.DragDrop(Window.Bounds.Center, step, dragged, DragDropEffects.Copy | DragDropEffects.Move);
        Wait();
    }

    public IEnumerable<T> All<T>() where T : Control =>
        View.GetVisualDescendants().OfType<T>().Where(control => control.IsEffectivelyVisible);

    public T Find<T>(string name) where T : Control => All<T>().Single(control => NameOf(control) == name);

    public Puck Puck(string name) => All<Puck>().Single(puck => puck.Item.Name == name);

    public Point Centre(Control control) => control.TranslatePoint(new Rect(control.Bounds.Size).Center, Window)!.Value;

    /// <summary>Runs the audio, the host's timer and the editor's.</summary>
    public void Wait(double seconds = 0.05)
    {
        for (int frame = 0; frame < Math.Round(seconds / Frame.TotalSeconds); frame++)
        {
            Plugin.ProcessBlock();
            Plugin.Link.Deliver(Plugin);
            View.Editor.Refresh(Frame);
        }
        Plugin.Link.Deliver(Plugin);
        Dispatcher.UIThread.RunJobs();
    }

    /// <summary>Waits for a text that work in the background will bring.</summary>
    public void WaitFor(string text) => EditorBench.NativeHost.WaitUntil(
        () =>
        {
            Wait(0.25);
            return Texts.Contains(text);
        },
        $"the window says \"{text}\"");

    public void Resize((int Width, int Height) size)
    {
        (Window.Width, Window.Height) = size;
        Wait();
    }

    public Point Press(Control control)
    {
        Point point = Centre(control);
        Window.MouseMove(point);
        Window.MouseDown(point, MouseButton.Left);
        Wait();
        return point;
    }

    public void Release(Point point)
    {
        Window.MouseUp(point, MouseButton.Left);
        Wait();
    }

    public void Click(Control control) => Release(Press(control));

    /// <summary>The click count is given outright, since a busy machine could miss the time limit.</summary>
    public void DoubleClick(Control control)
    {
        using var pointer = new Pointer(Pointer.GetNextFreeId(), PointerType.Mouse, isPrimary: true);
        var left = new PointerPointProperties(RawInputModifiers.LeftMouseButton, PointerUpdateKind.LeftButtonPressed);
        control.RaiseEvent(
            new PointerPressedEventArgs(control, pointer, Window, Centre(control), 0, left, default, clickCount: 2));
        Wait();
    }

    public void Drag(Control control, double x, double y, RawInputModifiers modifiers = default)
    {
        Point start = Press(control);
        foreach (double share in new[] { 0.5, 1 })
            Window.MouseMove(start + new Vector(x, y) * share, modifiers | RawInputModifiers.LeftMouseButton);
        Release(start + new Vector(x, y));
    }

    public void Key(PhysicalKey key, RawInputModifiers modifiers = default)
    {
        Window.KeyPressQwerty(key, modifiers);
        Window.KeyReleaseQwerty(key, modifiers);
        Wait();
    }

    public void Type(TextBox box, string text, PhysicalKey then = PhysicalKey.Enter)
    {
        Click(box);
        Key(PhysicalKey.A, RawInputModifiers.Control);
        Window.KeyTextInput(text);
        Key(then);
    }

    /// <summary>What the window shows, as a PNG.</summary>
    public byte[] Picture()
    {
        using WriteableBitmap picture = Window.CaptureRenderedFrame()!;
        using var png = new MemoryStream();
        picture.Save(png, PngBitmapEncoderOptions.Default);
        return png.ToArray();
    }

    /// <summary>Leaves a picture in artifacts/screens, to be looked at.</summary>
    public void Save(string name)
    {
        string folder = Directory.CreateDirectory(Path.Join(Checkout.Root, "artifacts", "screens")).FullName;
        File.WriteAllBytes(Path.Join(folder, name + ".png"), Picture());
    }
}

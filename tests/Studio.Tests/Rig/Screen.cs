using System.Diagnostics;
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
using Ussr.Studio.Listen;
using Ussr.Studio.Shell;
using Ussr.Ui.Theme;

namespace Ussr.Studio.Tests;

/// <summary>Studio in a headless window, worked with pointer and keyboard, with a folder of its own.</summary>
internal sealed class Screen : IDisposable
{
    private static readonly HeadlessUnitTestSession Session =
        HeadlessUnitTestSession.StartNew(typeof(Screen), AvaloniaTestIsolationLevel.PerAssembly);

    private Screen()
    {
        Window = new StudioWindow(Speaker, Desktop);
        Window.Show();
        Pump();
    }

    public ScratchFolder Folder { get; } = new();

    public FakeDesktop Desktop { get; } = new();

    public FakeSpeaker Speaker { get; } = new();

    public StudioWindow Window { get; }

    public Workspace Workspace => Window.Workspace;

    public Hearing Hearing => Workspace.ListenPage.Hearing!;

    /// <summary>Every piece of text that can be seen, a line each.</summary>
    public string Text => string.Join('\n', All<TextBlock>().Select(block => block.Text));

    public string[] Objects => [.. Workspace.SongPage.Objects.Select(row => row.Name)];

    public static AppBuilder BuildAvaloniaApp() =>
        EditorApp.Configure().UseHeadless(new AvaloniaHeadlessPlatformOptions { UseHeadlessDrawing = false });

    public static void Open(Action<Screen> test) => Session.Dispatch(
        () =>
        {
            using var screen = new Screen();
            test(screen);
        },
        CancellationToken.None).GetAwaiter().GetResult();

    /// <summary>What a screen reader would call a control.</summary>
    public static string NameOf(Control control) => ControlAutomationPeer.CreatePeerForElement(control).GetName();

    public IEnumerable<T> All<T>() where T : Control =>
        Window.GetVisualDescendants().OfType<T>().Where(control => control.IsEffectivelyVisible);

    /// <summary>Of two with one name, that in the question or the menu, which lie on top.</summary>
    public T Find<T>(string name) where T : Control =>
        All<T>().LastOrDefault(control => control.Focusable && NameOf(control) == name)
        ?? throw new InvalidOperationException($"There is no {name} in:\n{Text}");

    public void Drop(params string[] paths)
    {
        var dragged = new DataTransfer();
        IStorageProvider storage = Window.StorageProvider;
        foreach (string path in paths)
        {
            dragged.Add(DataTransferItem.CreateFile(Directory.Exists(path)
                ? storage.TryGetFolderFromPathAsync(path).Result!
                : storage.TryGetFileFromPathAsync(path).Result!));
        }
        foreach (RawDragEventType step in new[] { RawDragEventType.DragEnter, RawDragEventType.Drop })
            Window.DragDrop(Window.Bounds.Center, step, dragged, DragDropEffects.Copy | DragDropEffects.Move);
        Settle();
    }

    /// <summary>Drops a song with its master, and returns its folder.</summary>
    public string AddSong(string title = "One", string song = "reggae")
    {
        Drop(Sounds.Song(Folder[title], song));
        return Folder[title];
    }

    public void Release()
    {
        if (Workspace.Document.Folder is null) Desktop.Answers.Enqueue(Folder["album.json"]);
        Click("Release");
    }

    /// <summary>Clicks a button and then any items of its menu, and waits for what that sets off.</summary>
    public void Click(params string[] names)
    {
        foreach (string name in names) Press(Find<Control>(name));
        Settle();
    }

    /// <summary>Clicks, and does not wait.</summary>
    public void Press(Control control, double across = 0.5)
    {
        control.BringIntoView();
        Pump();
        Assert.True(control.IsEffectivelyEnabled, $"{NameOf(control)} is disabled.");
        Point point =
            control.TranslatePoint(new(control.Bounds.Width * across, control.Bounds.Height / 2), Window)!.Value;
        Window.MouseMove(point);
        Window.MouseDown(point, MouseButton.Left);
        Window.MouseUp(point, MouseButton.Left);
        Pump();
    }

    public void Key(PhysicalKey key, RawInputModifiers modifiers = default)
    {
        Window.KeyPressQwerty(key, modifiers);
        Window.KeyReleaseQwerty(key, modifiers);
        Settle();
    }

    public void Type(string field, string text, PhysicalKey then = PhysicalKey.Enter)
    {
        Press(Find<TextBox>(field));
        Key(PhysicalKey.A, RawInputModifiers.Control);
        Window.KeyTextInput(text);
        Key(then);
    }

    /// <summary>Waits until nothing is being read or written, or a question is open.</summary>
    public void Settle()
    {
        int calm = 0;
        Until(() => (calm = Workspace.IsIdle || Workspace.Messages.Question is not null ? calm + 1 : 0) > 3);
    }

    public void Until(Func<bool> holds)
    {
        var clock = Stopwatch.StartNew();
        for (Pump(); !holds(); Pump())
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(5), $"The wait has no end:\n{Text}");
            Thread.Sleep(5);
        }
    }

    /// <summary>Leaves a picture in artifacts/screens, to be looked at.</summary>
    public void Save(string name)
    {
        string folder = Directory.CreateDirectory(Path.Join(Checkout.Root, "artifacts", "screens")).FullName;
        using WriteableBitmap picture = Window.CaptureRenderedFrame()!;
        using FileStream file = File.Create(Path.Join(folder, $"studio-{name}.png"));
        picture.Save(file, PngBitmapEncoderOptions.Default);
    }

    public void Dispose()
    {
        Window.Close();
        Until(() =>
        {
            // The last answer before Cancel goes on without saving.
            Workspace.Messages.Question?.Answers[^2].Run();
            return !Window.IsVisible;
        });
        Folder.Dispose();
    }

    private void Pump()
    {
        Workspace.ListenPage.Hearing?.Refresh(TimeSpan.FromSeconds(0.1));
        Dispatcher.UIThread.RunJobs();
    }
}

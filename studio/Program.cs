using System.Runtime.InteropServices;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.ApplicationLifetimes;
using Avalonia.Threading;
using Ussr.Studio.Audio;
using Ussr.Studio.Shell;
using Ussr.Ui.Hosting;
using Ussr.Ui.Hosting.Win32;

namespace Ussr.Studio;

internal static partial class Program
{
    private const string Usage = """
        Usage: ussr-studio [PROJECT.json | SONG | STEMS...]

        Opens a project, a released song, or stems and masters, in a window.
        """;

    [STAThread]
    private static int Main(string[] arguments)
    {
        if (arguments is ["--version"])
            return Say(Console.Out, $"{typeof(Program).Assembly.GetName().Version?.ToString(3)}", status: 0);
        if (Array.Find(arguments, one => one.StartsWith('-') && !Path.Exists(one)) is { } option)
            return option is "--help" or "-h" ? Say(Console.Out, Usage, status: 0) : Say(Console.Error, Usage, 2);

        using var lifetime = new ClassicDesktopStyleApplicationLifetime();
        try
        {
            DrawingLibraries.Load(FindBundle());
            Configure().SetupWithLifetime(lifetime);
        }
        catch (Exception error)
        {
            return Say(Console.Error, $"ussr-studio: no window can be opened. {error.Message}", status: 1);
        }
        using var speaker = new SdlSpeaker();
        var window = new StudioWindow(speaker);
        if (OperatingSystem.IsWindows()) AvaloniaInternals.AllowForWine(window);
        window.Opened += (_, _) => window.Workspace.Take(arguments);
        Dispatcher.UIThread.UnhandledException += (_, e) =>
        {
            // Ending here would lose the user's unsaved work.
            window.Workspace.Messages.Tell(e.Exception);
            e.Handled = true;
        };
        using PosixSignalRegistration interrupt = CloseOn(PosixSignal.SIGINT, window);
        using PosixSignalRegistration terminate = CloseOn(PosixSignal.SIGTERM, window);
        lifetime.MainWindow = window;
        return lifetime.Start();
    }

    private static AppBuilder Configure() => OperatingSystem.IsWindows()
        ? RenderSettings.ForWindows()
        : RenderSettings.Configure().UseX11().With(new X11PlatformOptions
        {
            RenderingMode = [X11RenderingMode.Software],
            UseRetainedFramebuffer = true,
            ShouldRenderOnUIThread = true,
            OverlayPopups = true,
            UseDBusMenu = false,
            WmClass = "ussr-studio",
        });

    /// <summary>
    /// The libraries that draw are the plugins' own: in a package, or where the plugins are installed.
    /// </summary>
    private static string FindBundle()
    {
        (Environment.SpecialFolder home, string plugins, string system) = OperatingSystem.IsWindows()
            ? (Environment.SpecialFolder.CommonProgramFiles, "VST3", "x86_64-win")
            : (Environment.SpecialFolder.UserProfile, ".vst3", "x86_64-linux");
        string[] places = [AppContext.BaseDirectory, Path.Join(Environment.GetFolderPath(home), plugins)];
        return places.Select(place => Path.Join(place, "USSR.vst3", "Contents", system))
            .FirstOrDefault(DrawingLibraries.AreIn)
            ?? throw new FileNotFoundException($"It needs USSR.vst3, in {string.Join(" or ", places)}.");
    }

    private static PosixSignalRegistration CloseOn(PosixSignal signal, Window window) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            Dispatcher.UIThread.Post(window.Close);
        });

    private static int Say(TextWriter writer, string text, int status)
    {
        // Started from a menu on Windows, it has no console.
        if (OperatingSystem.IsWindows() && Console.OpenStandardError() == Stream.Null)
            _ = MessageBoxW(0, text, "USSR Studio", 0);
        writer.WriteLine(text);
        return status;
    }

    [LibraryImport("user32", StringMarshalling = StringMarshalling.Utf16)]
    private static partial int MessageBoxW(nint owner, string text, string title, uint style);
}

using Avalonia;
using Avalonia.Threading;
using Ussr.Link;

namespace Ussr.Ui.Hosting.X11;

/// <summary>
/// Runs Avalonia on X11. It can be set up only once, so one thread serves every editor, and sleeps while none is
/// open. The host's thread waits for this one at times, so this one must never wait for the host's.
/// </summary>
internal static class X11Platform
{
    private static readonly Lazy<Task> Started = new(StartThread);

    /// <summary>Returns once Avalonia runs, or throws why it cannot.</summary>
    public static void Start() => Started.Value.GetAwaiter().GetResult();

    private static Task StartThread()
    {
        var ready = new TaskCompletionSource();
        new Thread(() => Run(ready)) { IsBackground = true, Name = "ussr-editor" }.Start();
        return ready.Task;
    }

    private static void Run(TaskCompletionSource ready)
    {
        try
        {
            SetUp();
            ready.SetResult();
        }
        catch (Exception error)
        {
            ready.SetException(error);
            return;
        }
        while (true)
        {
            try
            {
                Dispatcher.UIThread.MainLoop(CancellationToken.None);
                return;
            }
            catch (Exception error)
            {
                Faults.Report(error);
            }
        }
    }

    private static void SetUp()
    {
        DrawingLibraries.Load(ModuleFolder.Find());
        RenderSettings.Configure()
            .UseX11()
            .With(new X11PlatformOptions
            {
                RenderingMode = [X11RenderingMode.Software],
                UseRetainedFramebuffer = true, // A new buffer for each frame costs five times the CPU.
                ShouldRenderOnUIThread = true, // One thread, so one place to catch exceptions.
                OverlayPopups = true,
                EnableSessionManagement = false, // The desktop session is the host's business.
                UseDBusMenu = false,
                EnableIme = false,
            })
            .SetupWithoutStarting();
        Faults.CatchAll();
        HostExit.Watch();

        // Otherwise a held key comes as a stream of releases, and an audition would stutter.
        Xlib.XkbSetDetectableAutoRepeat(Xlib.Display, 1, 0);
    }
}

using Avalonia;
using Ussr.Link;

namespace Ussr.Ui.Hosting.Win32;

/// <summary>Runs Avalonia on the message loop of the host's UI thread. It can be set up only once.</summary>
internal static class Win32Platform
{
    private static readonly Lazy<bool> Started = new(SetUp);

    /// <summary>Returns once Avalonia runs, or throws why it cannot.</summary>
    public static void Start() => _ = Started.Value;

    private static bool SetUp()
    {
        DrawingLibraries.Load(ModuleFolder.Find());
        RenderSettings.Configure()
            .UseWin32()
            .With(new Win32PlatformOptions
            {
                RenderingMode = [Win32RenderingMode.Software],
                CompositionMode = [Win32CompositionMode.RedirectionSurface],
                ShouldRenderOnUIThread = true, // One thread, so one place to catch exceptions.
                OverlayPopups = true,
            })
            .SetupWithoutStarting();
        Faults.CatchAll();
        return true;
    }
}

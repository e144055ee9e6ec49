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
        RenderSettings.ForWindows().SetupWithoutStarting();
        Faults.CatchAll();
        return true;
    }
}

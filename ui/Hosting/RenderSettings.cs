using Avalonia;
using Avalonia.Rendering;
using Avalonia.Rendering.Composition;
using Ussr.Ui.Theme;

namespace Ussr.Ui.Hosting;

/// <summary>
/// The editors draw in software: a host's OpenGL state and its graphics driver are then no concern of theirs.
/// </summary>
internal static class RenderSettings
{
    public static AppBuilder Configure()
    {
        // Each platform registers a render loop as it starts. Services are looked up here first.
        AvaloniaLocator.Current = new AvaloniaLocator(AvaloniaLocator.CurrentMutable)
            .Bind<IRenderLoop>().ToConstant(RenderLoop.FromTimer(new PromptRenderTimer()));

        // Meters lie all over the window, and one rectangle around them would cover nearly all of it.
        return EditorApp.Configure()
            .With(new CompositionOptions { UseRegionDirtyRectClipping = true, MaxDirtyRects = 0 });
    }

    public static AppBuilder ForWindows() => Configure().UseWin32().With(new Win32PlatformOptions
    {
        RenderingMode = [Win32RenderingMode.Software],
        CompositionMode = [Win32CompositionMode.RedirectionSurface],
        ShouldRenderOnUIThread = true, // One thread, so one place to catch exceptions.
        OverlayPopups = true,
    });
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Avalonia.Controls;
using Avalonia.Controls.Embedding;

namespace Ussr.Ui.Hosting.Win32;

/// <summary>What an editor needs of Avalonia on Windows that is not public. Check it at every upgrade.</summary>
internal static class AvaloniaInternals
{
    private const string WindowType = "Avalonia.Win32.WindowImpl, Avalonia.Win32";

    /// <summary>
    /// Makes a window that is the host's child from the start. Avalonia would make it under a hidden window of its
    /// own, which keeps the DPI awareness of the first editor's, and SetParent fails between two that differ in that.
    /// </summary>
    public static EmbeddableControlRoot CreateIn(nint parent)
    {
        ref nint firstParent = ref FirstParent(null);
        nint hidden = firstParent;
        firstParent = parent;
        try
        {
            var root = new EmbeddableControlRoot();
            AllowForWine(root);
            return root;
        }
        finally
        {
            firstParent = hidden;
        }
    }

    /// <summary>
    /// Wine 8 says that it is Windows 10, but lacks a function that Avalonia would call for every move of the mouse.
    /// </summary>
    public static void AllowForWine(TopLevel window)
    {
        if (!NativeLibrary.TryGetExport(NativeLibrary.Load("user32.dll"), "IsMouseInPointerEnabled", out _))
            UsesPointerMessages(window.PlatformImpl!) = false;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "WndProc")]
    public static extern nint WindowProcedure(
        [UnsafeAccessorType(WindowType)] object window, nint handle, uint message, nint wParam, nint lParam);

    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = "<Handle>k__BackingField")]
    private static extern ref nint FirstParent(
        [UnsafeAccessorType("Avalonia.Win32.OffscreenParentWindow, Avalonia.Win32")] object? type);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_wmPointerEnabled")]
    private static extern ref bool UsesPointerMessages([UnsafeAccessorType(WindowType)] object window);
}

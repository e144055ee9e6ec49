using System.Runtime.InteropServices;
using Ussr.Link;
using Ussr.Plugin.Vst3;

namespace Ussr.Plugin.Editor;

/// <summary>IPlugView and IPlugViewContentScaleSupport. A host calls both on its UI thread.</summary>
internal static unsafe class PlugViewInterfaces
{
    public static ComInterface View { get; } = new(
        [new Uid(0x5BC32507, 0xD06049EA, 0xA6151B52, 0x2B755B29)],
        (nint)(delegate* unmanaged<nint, byte*, int>)&IsPlatformTypeSupported,
        (nint)(delegate* unmanaged<nint, nint, byte*, int>)&Attached,
        (nint)(delegate* unmanaged<nint, int>)&Removed,
        (nint)(delegate* unmanaged<nint, float, int>)&OnWheel,
        (nint)(delegate* unmanaged<nint, ushort, short, short, int>)&OnKeyDown,
        (nint)(delegate* unmanaged<nint, ushort, short, short, int>)&OnKeyUp,
        (nint)(delegate* unmanaged<nint, ViewRect*, int>)&GetSize,
        (nint)(delegate* unmanaged<nint, ViewRect*, int>)&OnSize,
        (nint)(delegate* unmanaged<nint, byte, int>)&OnFocus,
        (nint)(delegate* unmanaged<nint, nint, int>)&SetFrame,
        (nint)(delegate* unmanaged<nint, int>)&CanResize,
        (nint)(delegate* unmanaged<nint, ViewRect*, int>)&CheckSizeConstraint);

    public static ComInterface ContentScale { get; } = new(
        [new Uid(0x65ED9690, 0x8AC44525, 0x8AADEF7A, 0x72EA703F)],
        (nint)(delegate* unmanaged<nint, float, int>)&SetContentScaleFactor);

    private static bool IsOurs(byte* platform) =>
        MemoryMarshal.CreateReadOnlySpanFromNullTerminated(platform)
            .SequenceEqual(OperatingSystem.IsWindows() ? "HWND"u8 : "X11EmbedWindowID"u8);

    private static int Call<T>(nint self, T argument, Func<PlugView, T, bool> method) =>
        ComObject.Call(self, argument, method);

    [UnmanagedCallersOnly]
    private static int IsPlatformTypeSupported(nint self, byte* platform) => Result.Of(IsOurs(platform));

    [UnmanagedCallersOnly]
    private static int Attached(nint self, nint parent, byte* platform) => parent == 0 || !IsOurs(platform)
        ? Result.InvalidArgument
        : Call(self, parent, static (view, parent) => view.Open(parent));

    [UnmanagedCallersOnly]
    private static int Removed(nint self) => Call(self, 0, static (view, _) => view.Close());

    // The window gets the wheel by itself.
    [UnmanagedCallersOnly]
    private static int OnWheel(nint self, float distance) => Result.False;

    [UnmanagedCallersOnly]
    private static int OnKeyDown(nint self, ushort character, short code, short modifiers) =>
        Call(self, new HostKey(character, code, modifiers, IsDown: 1), static (view, key) => view.Offer(key));

    [UnmanagedCallersOnly]
    private static int OnKeyUp(nint self, ushort character, short code, short modifiers) =>
        Call(self, new HostKey(character, code, modifiers, IsDown: 0), static (view, key) => view.Offer(key));

    [UnmanagedCallersOnly]
    private static int GetSize(nint self, ViewRect* rect)
    {
        if (rect == null) return Result.InvalidArgument;
        *rect = ComObject.From<PlugView>(self).Size.Rect;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int OnSize(nint self, ViewRect* rect) =>
        rect == null ? Result.InvalidArgument : Call(self, *rect, static (view, rect) => view.Resize(rect));

    [UnmanagedCallersOnly]
    private static int OnFocus(nint self, byte hasFocus) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int SetFrame(nint self, nint frame) =>
        Call(self, new HostObject(frame), static (view, frame) => view.SetFrame(frame));

    [UnmanagedCallersOnly]
    private static int CanResize(nint self) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int CheckSizeConstraint(nint self, ViewRect* rect)
    {
        if (rect == null) return Result.InvalidArgument;
        *rect = ComObject.From<PlugView>(self).Size.Constrain(*rect);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetContentScaleFactor(nint self, float scale) =>
        Call(self, scale, static (view, scale) => view.SetHostScale(scale));
}

using System.Runtime.InteropServices;

namespace Ussr.WindowsHost;

/// <summary>A window that takes files through OLE, as a host's timeline does, and its IDropTarget.</summary>
internal sealed unsafe partial class DropWindow : HostInterface
{
    private const string DropTargetId = "00000122-0000-0000-C000-000000000046";
    private const int Copy = 1;

    private readonly nint _handle;

    public DropWindow(Rectangle place) : base(
        DropTargetId,
        (nint)(delegate* unmanaged<nint, nint, int, long, int*, int>)&Enter,
        (nint)(delegate* unmanaged<nint, int, long, int*, int>)&Over,
        (nint)(delegate* unmanaged<nint, int>)&Leave,
        (nint)(delegate* unmanaged<nint, nint, int, long, int*, int>)&Drop)
    {
        const uint VisiblePopup = 0x9000_0000;
        (int width, int height) = place.Size;
        _handle = Win32.CreateWindowExW(
            0, "BUTTON", "", VisiblePopup, place.Left, place.Top, width, height, 0, 0, 0, 0);
        Marshal.ThrowExceptionForHR(RegisterDragDrop(_handle, Address));
    }

    /// <summary>Whether a drag has come over it.</summary>
    public bool IsEntered { get; private set; }

    public List<string> Paths { get; } = [];

    public void Close()
    {
        Marshal.ThrowExceptionForHR(RevokeDragDrop(_handle));
        Win32.DestroyWindow(_handle);
        Dispose();
    }

    [UnmanagedCallersOnly]
    private static int Enter(nint self, nint data, int keys, long point, int* effect)
    {
        // A source must outlast a target that lets go of its data.
        Abi.AddRef(data);
        Abi.Release(data);
        From<DropWindow>(self).IsEntered = true;
        *effect &= Copy;
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int Over(nint self, int keys, long point, int* effect)
    {
        *effect &= Copy;
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int Leave(nint self) => 0;

    [UnmanagedCallersOnly]
    private static int Drop(nint self, nint data, int keys, long point, int* effect)
    {
        const int GetDataSlot = 3, LongestPath = 1024;

        // FORMATETC: CF_HDROP, for no device, as the content and all of it, in global memory. Then STGMEDIUM.
        int* format = stackalloc int[] { 15, 0, 0, 0, 1, -1, 1, 0 };
        nint* medium = stackalloc nint[3];
        int code = Abi.Call(data, GetDataSlot, (nint)format, (nint)medium);
        char* path = stackalloc char[LongestPath];
        for (uint index = 0; code == 0 && DragQueryFileW(medium[1], index, path, LongestPath) > 0; index++)
            From<DropWindow>(self).Paths.Add(new string(path));
        *effect &= Copy;
        return code;
    }

    [LibraryImport("ole32")]
    private static partial int RegisterDragDrop(nint window, nint target);

    [LibraryImport("ole32")]
    private static partial int RevokeDragDrop(nint window);

    [LibraryImport("shell32")]
    private static partial int DragQueryFileW(nint drop, uint index, char* path, int capacity);
}

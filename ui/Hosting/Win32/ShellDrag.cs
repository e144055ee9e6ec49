using System.Runtime.InteropServices;

namespace Ussr.Ui.Hosting.Win32;

/// <summary>
/// Drags files out as Explorer does, in the shell's own data object. Avalonia keeps no reference to its one, so under
/// Wine the first window that the pointer leaves frees it, and the next crashes the host.
/// </summary>
internal static unsafe partial class ShellDrag
{
    private const int ReleaseSlot = 2, GetUiObjectSlot = 10;
    private const int Drop = 0x40100, Cancel = 0x40101, UseDefaultCursors = 0x40102;

    private static readonly Guid UnknownId = new("00000000-0000-0000-C000-000000000046");
    private static readonly Guid DropSourceId = new("00000121-0000-0000-C000-000000000046");

    /// <summary>An IDropSource. It has no state, so one serves for good.</summary>
    private static readonly nint Source = NewSource();

    /// <summary>Returns when the button is let go. The files must be in one folder.</summary>
    public static void Run(IReadOnlyList<string> paths)
    {
        const int Copy = 1;
        Guid folderId = new("000214E6-0000-0000-C000-000000000046");
        Guid dataId = new("0000010E-0000-0000-C000-000000000046");
        nint[] items = new nint[paths.Count];
        nint* children = stackalloc nint[paths.Count];
        nint folder = 0, data = 0;
        try
        {
            for (int index = 0; index < items.Length; index++)
            {
                Marshal.ThrowExceptionForHR(SHParseDisplayName(paths[index], 0, out items[index], 0, 0));
                children[index] = ILFindLastID(items[index]);
            }
            Marshal.ThrowExceptionForHR(SHBindToParent(items[0], &folderId, &folder, 0));
            Marshal.ThrowExceptionForHR(
                ((delegate* unmanaged<nint, nint, int, nint*, Guid*, nint, nint*, int>)Method(folder, GetUiObjectSlot))(
                    folder, 0, items.Length, children, &dataId, 0, &data));
            Marshal.ThrowExceptionForHR(DoDragDrop(data, Source, Copy, out _));
        }
        finally
        {
            Release(data);
            Release(folder);
            Array.ForEach(items, Marshal.FreeCoTaskMem);
        }
    }

    private static nint Method(nint instance, int slot) => (*(nint**)instance)[slot];

    private static void Release(nint instance)
    {
        if (instance != 0) _ = ((delegate* unmanaged<nint, uint>)Method(instance, ReleaseSlot))(instance);
    }

    // One block: the pointer to the methods, and then those.
    private static nint NewSource()
    {
        nint* block = (nint*)NativeMemory.Alloc(6, (nuint)sizeof(nint));
        block[0] = (nint)(block + 1);
        block[1] = (nint)(delegate* unmanaged<nint, Guid*, nint*, int>)&QueryInterface;
        block[2] = block[3] = (nint)(delegate* unmanaged<nint, uint>)&CountReferences;
        block[4] = (nint)(delegate* unmanaged<nint, int, int, int>)&QueryContinue;
        block[5] = (nint)(delegate* unmanaged<nint, int, int>)&GiveFeedback;
        return (nint)block;
    }

    [UnmanagedCallersOnly]
    private static int QueryInterface(nint self, Guid* id, nint* result)
    {
        const int NoInterface = unchecked((int)0x80004002);
        *result = *id == UnknownId || *id == DropSourceId ? self : 0;
        return *result == 0 ? NoInterface : 0;
    }

    [UnmanagedCallersOnly]
    private static uint CountReferences(nint self) => 1;

    [UnmanagedCallersOnly]
    private static int QueryContinue(nint self, int isEscapePressed, int buttons)
    {
        const int LeftButton = 1;
        return isEscapePressed != 0 ? Cancel : (buttons & LeftButton) == 0 ? Drop : 0;
    }

    [UnmanagedCallersOnly]
    private static int GiveFeedback(nint self, int effect) => UseDefaultCursors;

    [LibraryImport("shell32", StringMarshalling = StringMarshalling.Utf16)]
    private static partial int SHParseDisplayName(string path, nint context, out nint item, int asked, nint answered);

    [LibraryImport("shell32")]
    private static partial nint ILFindLastID(nint item);

    [LibraryImport("shell32")]
    private static partial int SHBindToParent(nint item, Guid* id, nint* parent, nint child);

    [LibraryImport("ole32")]
    private static partial int DoDragDrop(nint data, nint source, int allowedEffects, out int effect);
}

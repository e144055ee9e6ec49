namespace Ussr.Link;

/// <summary>A window's size in the screen's pixels, and how many of those make one pixel of the design.</summary>
public readonly record struct WindowSize(int Width, int Height, double Scale);

/// <summary>A key as a VST3 host reports it: a UTF-16 character or a virtual key code, and modifier bits.</summary>
public readonly record struct HostKey(int Character, int Code, int Modifiers, int IsDown);

/// <summary>
/// The editor module's functions, which a plugin calls on the host's UI thread. None throws. The module's one entry
/// point, <c>int (EditorApi* api)</c>, fills them in and returns 1 if it is of the same version.
/// </summary>
public unsafe struct EditorApi
{
    public const string EntryPoint = "ussr_editor_connect";

    /// <summary>Raise this with any change to these functions or to <see cref="LinkBlock"/>.</summary>
    public const int CurrentVersion = 5;

    /// <summary>Set by the plugin. It stays first in every version.</summary>
    public int Version { get; set; }

    /// <summary>Set by the plugin: takes a fault as UTF-16 and its length, on any thread.</summary>
    public delegate* unmanaged<char*, int, void> Log { get; set; }

    /// <summary>The scale of the screen that a window is on, for hosts that do not say.</summary>
    public delegate* unmanaged<nint, double> ScreenScale { get; set; }

    /// <summary>Takes a link's address and the host's window. Returns the editor's handle, or 0.</summary>
    public delegate* unmanaged<nint, nint, WindowSize*, nint> Open { get; set; }

    public delegate* unmanaged<nint, WindowSize*, void> Resize { get; set; }

    /// <summary>Returns 1 if the editor used the key.</summary>
    public delegate* unmanaged<nint, HostKey*, int> Key { get; set; }

    /// <summary>Once this returns, the editor never touches its link again.</summary>
    public delegate* unmanaged<nint, void> Close { get; set; }
}

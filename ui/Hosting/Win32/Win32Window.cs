using Avalonia.Controls;
using Avalonia.Controls.Embedding;
using Avalonia.Input;
using Ussr.Link;
using Ussr.Ui.Views;

namespace Ussr.Ui.Hosting.Win32;

/// <summary>An editor in a host's HWND.</summary>
internal sealed unsafe class Win32Window : EditorWindow
{
    private const int UnscaledDpi = 96;

    private readonly EmbeddableControlRoot _root;
    private readonly object _avaloniaWindow;
    private readonly nint _window;
    private readonly nint _parent;
    private (nint Code, nint Details)? _keyInHand;

    public Win32Window(EditorView view, nint parent) : base(view)
    {
        _root = AvaloniaInternals.CreateIn(parent);
        (_avaloniaWindow, _window, _parent) = (_root.PlatformImpl!, _root.TryGetPlatformHandle()!.Handle, parent);
        Win32Properties.AddWndProcHookCallback(_root, HandleMessage);
        view.PickFile = (presentPath, question) => SystemFileDialog.Show(_root.StorageProvider, presentPath, question);
        view.DragOut = (press, paths) =>
        {
            press.Pointer.Capture(null);
            ShellDrag.Run(paths);
        };
    }

    protected override bool IsOnScreen =>
        User32.IsWindowVisible(_window) != 0 && User32.IsIconic(User32.GetAncestor(_window, User32.RootAncestor)) == 0;

    /// <summary>1 in a host that is not aware of DPI, whose windows the system stretches.</summary>
    public static double ScreenScale(nint parent) => (double)User32.GetDpiForWindow(parent) / UnscaledDpi;

    public override void Resize(WindowSize size)
    {
        // Avalonia would go by the monitor, whatever the host. This message gives it both the scale and the size.
        int dpi = (int)Math.Round(size.Scale * UnscaledDpi);
        int* rectangle = stackalloc int[] { 0, 0, size.Width, size.Height };
        User32.SendMessageW(_window, User32.DpiChanged, dpi << 16 | dpi, (nint)rectangle);
    }

    protected override void Reveal()
    {
        _root.Content = View;
        _root.Prepare();
        _root.StartRendering();
        if (View.Editor.TakesFiles) DroppedFiles.Accept(_window);
        User32.ShowWindow(_window, User32.ShowWithoutActivating);
    }

    protected override void SendToHost(KeyEventArgs key)
    {
        const uint ReleaseBits = 0xC000_0000;
        if (_keyInHand is not var (code, details) || key.Key is >= Key.LeftShift and <= Key.RightAlt) return;
        User32.PostMessageW(_parent, User32.KeyDown, code, details);
        User32.PostMessageW(_parent, User32.KeyUp, code, (nint)((uint)details | ReleaseBits));
    }

    protected override void Destroy()
    {
        _root.StopRendering();
        _root.Content = null;
        _root.Dispose();
    }

    // Avalonia's window procedure is called from here, because nothing else could catch what it throws.
    private nint HandleMessage(nint window, uint message, nint wParam, nint lParam, ref bool handled)
    {
        // Hosts whose windows are dialogs keep these keys unless asked for them.
        const int WantArrowsAndTab = 1 | 2, WantAllKeysAndCharacters = 4 | 0x80;
        handled = true;
        try
        {
            if (message == User32.GetDialogCode)
                return WantArrowsAndTab | (View.IsTyping ? WantAllKeysAndCharacters : 0);
            if (message == DroppedFiles.Message)
            {
                View.Editor.TakeFiles(DroppedFiles.Take(wParam));
                return 0;
            }
            _keyInHand = message == User32.KeyDown ? (wParam, lParam) : _keyInHand;
            return AvaloniaInternals.WindowProcedure(_avaloniaWindow, window, message, wParam, lParam);
        }
        catch (Exception error)
        {
            Faults.Report(error);
            return 0;
        }
        finally
        {
            if (message == User32.KeyDown) _keyInHand = null;
        }
    }
}

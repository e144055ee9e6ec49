using System.Globalization;
using System.Runtime.InteropServices;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Platform;
using Avalonia.X11;
using Ussr.Link;
using Ussr.Ui.Theme;
using Ussr.Ui.Views;

namespace Ussr.Ui.Hosting.X11;

/// <summary>
/// An editor in a host's X11 window. Few hosts speak XEmbed, so it sizes and maps itself, and it borrows the
/// keyboard from a click until the pointer leaves.
/// </summary>
internal sealed class X11Window : EditorWindow
{
    private readonly XEmbedPlug _plug;
    private readonly SharedSurface _surface;
    private readonly DropProxy? _drops;
    private readonly nint _window;
    private readonly nint _parent;
    private nint _focusLender;

    public X11Window(EditorView view, nint parent) : base(view)
    {
        _plug = XEmbedPlug.Create(parent);
        (_window, _parent) = (_plug.Handle, parent);
        _surface = new SharedSurface(_window);
        _drops = view.Editor.TakesFiles ? new DropProxy(_window, view.Editor.TakeFiles) : null;
        _plug.BackgroundColor = Palette.Window.Color;
        view.AddHandler(InputElement.PointerPressedEvent, (_, _) => BorrowKeyboard(), RoutingStrategies.Tunnel);
        view.PointerExited += (_, _) =>
        {
            if (!view.IsTyping) ReturnKeyboard();
        };
    }

    protected override bool IsOnScreen => Xlib.AttributesOf(_window).IsViewable;

    public static double ScreenScale()
    {
        string? dpi = Marshal.PtrToStringUTF8(Xlib.XGetDefault(Xlib.Display, "Xft", "dpi"));
        return double.TryParse(dpi, CultureInfo.InvariantCulture, out double value) ? value / 96 : 1;
    }

    public override void Resize(WindowSize size)
    {
        if (_plug.ScaleFactor != size.Scale)
        {
            // Avalonia takes up a new scale only when the window moves.
            _plug.ScaleFactor = size.Scale;
            (TopLevel.GetTopLevel(View)?.PlatformImpl as IWindowImpl)?.Move(default);
        }
        Xlib.XResizeWindow(Xlib.Display, _window, size.Width, size.Height);
        Xlib.XSync(Xlib.Display, discard: 0);
    }

    protected override void Reveal()
    {
        _plug.Content = View;
        if (SharedSurface.IsAvailable) TopLevel.GetTopLevel(View)!.PlatformImpl!.Surfaces[0] = _surface;
        Xlib.XMapWindow(Xlib.Display, _window);
    }

    protected override void SendToHost(KeyEventArgs key)
    {
        const uint ShiftMask = 1, ControlMask = 4, AltMask = 8;
        uint modifiers = (key.KeyModifiers.HasFlag(KeyModifiers.Shift) ? ShiftMask : 0)
            | (key.KeyModifiers.HasFlag(KeyModifiers.Control) ? ControlMask : 0)
            | (key.KeyModifiers.HasFlag(KeyModifiers.Alt) ? AltMask : 0);
        if (Keysym(key) is { } keysym) Xlib.SendKey(_parent, keysym, modifiers);
    }

    protected override void Destroy()
    {
        ReturnKeyboard();
        _drops?.Dispose();
        _plug.Content = null;
        _plug.Dispose();
        _surface.Dispose();

        // The host destroys the parent next.
        Xlib.XSync(Xlib.Display, discard: 0);
    }

    private static nint? Keysym(KeyEventArgs key) => key.Key switch
    {
        >= Key.A and <= Key.Z => 'a' + (key.Key - Key.A),
        >= Key.F1 and <= Key.F12 => 0xFFBE + (key.Key - Key.F1),
        >= Key.NumPad0 and <= Key.NumPad9 => 0xFFB0 + (key.Key - Key.NumPad0),
        >= Key.Left and <= Key.Down => 0xFF51 + (key.Key - Key.Left),
        Key.Enter => 0xFF0D,
        Key.Escape => 0xFF1B,
        Key.Home => 0xFF50,
        Key.End => 0xFF57,
        _ => key.KeySymbol is [>= ' ' and <= 'ÿ' and var latin] ? latin : null,
    };

    private void BorrowKeyboard()
    {
        nint focused = Xlib.FocusedWindow;
        if (focused == _window) return;
        _focusLender = focused;
        Xlib.XSetInputFocus(Xlib.Display, _window, Xlib.RevertToParent, time: 0);
    }

    private void ReturnKeyboard()
    {
        if (_focusLender == 0 || Xlib.FocusedWindow != _window) return;
        Xlib.XSetInputFocus(Xlib.Display, _focusLender, Xlib.RevertToParent, time: 0);
        _focusLender = 0;
    }
}

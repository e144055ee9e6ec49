using System.Diagnostics;

namespace Ussr.WindowsHost;

/// <summary>The host's message loop, and a user's mouse and keyboard.</summary>
internal static unsafe class Desktop
{
    private const uint LeftDown = 2, LeftUp = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Each key that was pressed, with the window that it was addressed to.</summary>
    public static List<(nint Window, char Key)> KeyPresses { get; } = [];

    /// <summary>Runs the message loop until something holds.</summary>
    public static void WaitUntil(Func<bool> condition, string what)
    {
        long began = Stopwatch.GetTimestamp();
        for (Pump(); !condition(); Pump())
        {
            if (Stopwatch.GetElapsedTime(began) > Patience) throw new TimeoutException($"It never held that {what}.");
            Thread.Sleep(10);
        }
    }

    public static void Drag((int X, int Y) from, (int X, int Y) to)
    {
        Win32.SetCursorPos(from.X, from.Y);
        Win32.MouseEvent(LeftDown, 0, 0, 0, 0);
        Pump();
        Win32.SetCursorPos(to.X, to.Y);
        Pump();
        Win32.MouseEvent(LeftUp, 0, 0, 0, 0);
        Pump();
    }

    /// <summary>OLE keeps this thread for as long as a drag lasts, so another one moves the mouse.</summary>
    public static void DragUntil((int X, int Y) from, (int X, int Y) to, Func<bool> hasArrived)
    {
        Task hand = Task.Run(() =>
        {
            Win32.SetCursorPos(from.X, from.Y);
            Win32.MouseEvent(LeftDown, 0, 0, 0, 0);
            long began = Stopwatch.GetTimestamp();
            for (int step = 0; !hasArrived() && Stopwatch.GetElapsedTime(began) < Patience; step++)
            {
                Thread.Sleep(100);
                Win32.SetCursorPos(to.X + step % 2, to.Y);
            }
            Win32.MouseEvent(LeftUp, 0, 0, 0, 0);
        });
        WaitUntil(() => hand.IsCompleted, "the mouse is let go");
    }

    public static void Click((int X, int Y) point) => Drag(point, point);

    /// <summary>Presses keys by their codes: capitals, digits, space and return stand for themselves.</summary>
    public static void Press(string keys)
    {
        const uint KeyUp = 2;
        foreach (char key in keys)
        {
            Win32.KeyEvent((byte)key, 0, 0, 0);
            Win32.KeyEvent((byte)key, 0, KeyUp, 0);
            Pump();
        }
    }

    // Timers keep the queue from ever emptying on a slow machine, so the number of messages is limited.
    private static void Pump()
    {
        const int KeyDown = 0x100, MostMessages = 30;
        nint* message = stackalloc nint[6]; // MSG: the window, the kind, wParam, and the rest.
        for (int count = 0; count < MostMessages && Win32.PeekMessageW(message, 0, 0, 0, remove: 1) != 0; count++)
        {
            if ((int)message[1] == KeyDown) KeyPresses.Add((message[0], (char)message[2]));
            Win32.TranslateMessage(message);
            Win32.DispatchMessageW(message);
        }
    }
}

using Ussr.Files;

namespace Ussr.WindowsHost;

/// <summary>A plugin with its editor open, and a mix looping through it on an audio thread.</summary>
internal sealed class OpenEditor : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Player _player;
    private readonly Task _audio;

    /// <summary>The encoder gets the mix as its first stem too.</summary>
    public OpenEditor(PluginModule module, string name, string mixPath)
    {
        Plugin = module.Create(name);
        Stereo mix = Renders.Read(mixPath);
        Stereo[] inputs = Plugin.BusCount(Direction.Input) > 1 ? [mix, mix] : [mix];
        Plugin.ActivateBus(Direction.Input, inputs.Length - 1);
        _player = new Player(Plugin, AudioClip.Read(mixPath).SampleRate) { BeforeBlock = Pace };
        _audio = Task.Run(() => Loop(inputs));
        Window = new EditorWindow(Plugin);
    }

    public HostedPlugin Plugin { get; }

    public EditorWindow Window { get; private set; }

    public Picture Picture => Picture.Of(Window.Child);

    /// <summary>Waits for a puck on the decoder's stage.</summary>
    public (int X, int Y) FindPuck(int scale = 1) =>
        Find(new Rectangle(0, 60 * scale, 930 * scale, 380 * scale), 8 * scale, "a puck is drawn");

    /// <summary>
    /// Waits for the badge that starts a stem's row. Until the encoder has heard a stem it shows the routing guide,
    /// which has the same colours, but not in this margin.
    /// </summary>
    public (int X, int Y) FindStem() => Find(new Rectangle(0, 60, 50, 200), 3, "a stem's row is drawn");

    /// <summary>Waits for the badge that a send shows once it has a number.</summary>
    public (int X, int Y) FindBadge() => Find(new Rectangle(0, 52, 62, 120), 3, "a send's number is drawn");

    /// <summary>Waits for the white button or handle of the decoder's export.</summary>
    public (int X, int Y) FindWhite()
    {
        (int X, int Y)? found = null;
        Desktop.WaitUntil(
            () => (found = Picture.FindSquare(new(0, 60, 930, 380), 8, colour => colour == 0xE8EBF2)) is not null,
            "the export is drawn");
        return found!.Value;
    }

    public void Reopen()
    {
        Window.Close();
        Window = new EditorWindow(Plugin);
    }

    public void Dispose()
    {
        Window.Close();
        _stop.Cancel();
        _audio.Wait();
        _player.Dispose();
        Plugin.Dispose();
        _stop.Dispose();
    }

    private (int X, int Y) Find(Rectangle area, int side, string what)
    {
        (int X, int Y)? found = null;
        Desktop.WaitUntil(() => (found = Picture.FindVividSquare(area, side)) is not null, what);
        return found!.Value;
    }

    private void Pace()
    {
        _stop.Token.ThrowIfCancellationRequested();
        Thread.Sleep(10);
    }

    private void Loop(Stereo[] inputs)
    {
        try
        {
            while (true) _player.Run(inputs);
        }
        catch (OperationCanceledException)
        {
            // The way out of the middle of a song.
        }
    }
}

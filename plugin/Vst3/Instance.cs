using Ussr.Plugin.Engine;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>
/// One effect in one host: the component, the processor and the controller in a single object. The files in
/// Interfaces turn the host's calls into calls on this and its parts, which return whether they succeeded.
/// </summary>
internal sealed class Instance : ComObject
{
    private readonly HostObject _factoryRunLoop;
    private readonly ViewMaker? _makeView;

    public Instance(EffectClass kind, HostObject factoryRunLoop, ViewMaker? makeView = null)
        : base(
            Component.Interface, AudioProcessor.Interface, EditController.Interface, ContextRequirements.Interface,
            InfoListener.Interface)
    {
        _makeView = makeView;
        Running = new RunningEffect(kind, Host);
        int leastMainChannels = Effect.OnlyListens ? 1 : 2;
        Inputs = new BusList(Effect.Inputs, leastMainChannels, leastAuxChannels: 0);

        // Ardour 9 proposes empty aux outputs and then counts the pins again, so taking them would lose them for good.
        Outputs = new BusList(Effect.Outputs, leastMainChannels, leastAuxChannels: 1);
        Block = new ProcessBlock(Inputs, Outputs, Host);
        Host.Watch(Running);
        _factoryRunLoop = factoryRunLoop.AddRef();
    }

    public HostConnection Host { get; } = new();

    public RunningEffect Running { get; }

    public Effect Effect => Running.Effect;

    public Renderer Renderer => Running.Renderer;

    public BusList Inputs { get; }

    public BusList Outputs { get; }

    public ProcessBlock Block { get; }

    /// <inheritdoc cref="ComObject.Call"/>
    public static int Call(nint self, nint argument, Func<Instance, HostObject, bool> method) =>
        Call(self, new HostObject(argument), method);

    public bool Initialize(HostObject context)
    {
        Host.Connect(context, _factoryRunLoop);
        Running.Start();
        return true;
    }

    public bool Terminate()
    {
        Running.Stop();
        Host.Disconnect();
        return true;
    }

    public bool WriteState(HostStream stream) => stream.Write(Running.SaveState());

    public bool ReadState(HostStream stream)
    {
        if (!Running.LoadState(stream.ReadByte)) return false;
        Host.AnnounceIfOnUiThread();
        return true;
    }

    /// <summary>A new IPlugView with one reference, which the host takes over; or 0.</summary>
    public nint CreateView() => _makeView?.Invoke(Effect) ?? 0;

    protected override void Destroy()
    {
        Terminate();
        _factoryRunLoop.Release();
        Running.Dispose();
    }
}

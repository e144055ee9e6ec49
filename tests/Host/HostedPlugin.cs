using System.Text;

namespace Ussr.Host;

public enum Direction { Input, Output }

public sealed record BusInfo(string Name, int Channels, bool IsMain, bool IsActiveByDefault);

public sealed record ParameterInfo(uint Id, string Title, string Unit, int StepCount, double DefaultValue, int Flags)
{
    public bool CanAutomate => (Flags & 1) != 0;

    public bool IsReadOnly => (Flags & 2) != 0;

    public bool IsBypass => (Flags & (1 << 16)) != 0;
}

/// <summary>An initialised effect: its buses, parameters and state. <see cref="Player"/> gives it audio.</summary>
public sealed unsafe class HostedPlugin : IDisposable
{
    public const ulong Empty = 0, Mono = 1 << 19, Stereo = 0b11;

    private readonly HostInterface[] _interfaces;

    internal HostedPlugin(PluginModule module, nint component, string hostName, bool offersRunLoop)
    {
        (Module, Component) = (module, component);
        Processor = Abi.Query(component, Abi.Processor);
        Controller = Abi.Query(component, Abi.Controller);
        var application = new Application(hostName);
        var handler2 = new ComponentHandler2(Handler);
        _interfaces = [application, Handler, handler2, RunLoop];
        Handler.Siblings.Add(handler2);
        if (offersRunLoop) application.Siblings.Add(RunLoop);
        Abi.Require(Abi.Call(Component, 3, application.Address), "initialize");
        Abi.Require(Abi.Call(Controller, 16, Handler.Address), "setComponentHandler");
    }

    public PluginModule Module { get; }

    public nint Component { get; }

    public nint Processor { get; }

    public nint Controller { get; }

    public ComponentHandler Handler { get; } = new();

    public RunLoop RunLoop { get; } = new();

    public int LatencySamples => Abi.Call(Processor, 6);

    /// <summary>How long a host must go on calling in silence; <see cref="uint.MaxValue"/> for ever.</summary>
    public uint TailSamples => (uint)Abi.Call(Processor, 10);

    public IReadOnlyList<ParameterInfo> Parameters =>
        [.. Enumerable.Range(0, Abi.Call(Controller, 8)).Select(ReadParameter)];

    /// <summary>The saved state, as the text that it is.</summary>
    public string State => Encoding.UTF8.GetString(SaveState());

    public int BusCount(Direction direction) => Abi.Call(Component, 7, 0, (int)direction);

    public BusInfo Bus(Direction direction, int bus)
    {
        int* info = stackalloc int[69];
        var get = (delegate* unmanaged<nint, int, Direction, int, int*, int>)Abi.Method(Component, 8);
        Abi.Require(get(Component, 0, direction, bus, info), "getBusInfo");
        return new BusInfo(new string((char*)(info + 3)), info[2], info[67] == 0, (info[68] & 1) != 0);
    }

    public ulong Arrangement(Direction direction, int bus)
    {
        ulong speakers;
        var get = (delegate* unmanaged<nint, Direction, int, ulong*, int>)Abi.Method(Processor, 4);
        Abi.Require(get(Processor, direction, bus, &speakers), "getBusArrangement");
        return speakers;
    }

    /// <summary>Whether the plugin took every arrangement.</summary>
    public bool Arrange(ReadOnlySpan<ulong> inputs, ReadOnlySpan<ulong> outputs)
    {
        var set = (delegate* unmanaged<nint, ulong*, int, ulong*, int, int>)Abi.Method(Processor, 3);
        fixed (ulong* ins = inputs, outs = outputs)
            return set(Processor, ins, inputs.Length, outs, outputs.Length) == Abi.Ok;
    }

    public void ActivateBus(Direction direction, int bus, bool active = true)
    {
        var activate = (delegate* unmanaged<nint, int, Direction, int, byte, int>)Abi.Method(Component, 10);
        Abi.Require(activate(Component, 0, direction, bus, (byte)(active ? 1 : 0)), "activateBus");
    }

    public void Setup(double sampleRate, int maxBlockSamples, bool useDoubles, bool offline = false)
    {
        int* setup = stackalloc int[6] { offline ? 2 : 0, useDoubles ? 1 : 0, maxBlockSamples, 0, 0, 0 };
        *(double*)(setup + 4) = sampleRate;
        Abi.Require(Abi.Call(Processor, 7, (nint)setup), "setupProcessing");
    }

    public void Activate()
    {
        Abi.Require(Abi.Call(Component, 11, 1), "setActive");
        Abi.Require(Abi.Call(Processor, 8, 1), "setProcessing");
    }

    public void Deactivate()
    {
        Abi.Require(Abi.Call(Processor, 8, 0), "setProcessing");
        Abi.Require(Abi.Call(Component, 11, 0), "setActive");
    }

    /// <summary>The id of the parameter that has this title now.</summary>
    public uint Id(string title) => Parameters.FirstOrDefault(parameter => parameter.Title == title)?.Id
        ?? throw new ArgumentException($"No parameter is called {title}.", nameof(title));

    public double Value(uint id) =>
        ((delegate* unmanaged<nint, uint, double>)Abi.Method(Controller, 14))(Controller, id);

    /// <summary>Tells the controller alone. <see cref="Player.Set(uint, double)"/> tells the processor too.</summary>
    public void ShowValue(uint id, double normalized) => Abi.Require(
        ((delegate* unmanaged<nint, uint, double, int>)Abi.Method(Controller, 15))(Controller, id, normalized),
        "setParamNormalized");

    public double ToPlain(uint id, double normalized) => Convert(12, id, normalized);

    public double ToNormalized(uint id, double plain) => Convert(13, id, plain);

    /// <summary>What the host would show for a parameter's present value.</summary>
    public string Text(string title) => Text(Id(title), Value(Id(title)));

    public string Text(uint id, double normalized)
    {
        char* text = stackalloc char[128];
        var get = (delegate* unmanaged<nint, uint, double, char*, int>)Abi.Method(Controller, 10);
        Abi.Require(get(Controller, id, normalized, text), "getParamStringByValue");
        return new string(text);
    }

    /// <summary>The normalised value of typed text; null if the plugin cannot read it.</summary>
    public double? Parse(uint id, string text)
    {
        double normalized;
        var parse = (delegate* unmanaged<nint, uint, char*, double*, int>)Abi.Method(Controller, 11);
        fixed (char* letters = text) return parse(Controller, id, letters, &normalized) == Abi.Ok ? normalized : null;
    }

    public byte[] SaveState()
    {
        using var contents = new MemoryStream();
        SaveState(contents);
        return contents.ToArray();
    }

    public void SaveState(Stream contents)
    {
        using var stream = new StreamAdapter(contents);
        Abi.Require(Abi.Call(Component, 13, stream.Address), "getState");
    }

    /// <inheritdoc cref="LoadState(Stream)"/>
    public bool LoadState(string state) => LoadState(Encoding.UTF8.GetBytes(state));

    /// <inheritdoc cref="LoadState(Stream)"/>
    public bool LoadState(byte[] state) => LoadState(new MemoryStream(state));

    /// <summary>Whether the plugin took the state. Any answer but yes or no throws.</summary>
    public bool LoadState(Stream contents)
    {
        using var stream = new StreamAdapter(contents);
        int code = Abi.Call(Component, 12, stream.Address);
        if (code != Abi.False) Abi.Require(code, "setState");
        return code == Abi.Ok;
    }

    /// <summary>Tells the plugin which track it is on. Hosts may leave out any part.</summary>
    public void PlaceOnTrack(string? name, int? index, uint? argb = null)
    {
        using var attributes = new TrackAttributes(name, index, argb);
        nint listener = Abi.Query(Controller, Abi.InfoListener);
        int code = Abi.Call(listener, 3, attributes.Address);
        Abi.Release(listener);
        Abi.Require(code, "setChannelContextInfos");
    }

    /// <summary>An IPlugView for the caller to release, or 0.</summary>
    public nint CreateView()
    {
        fixed (byte* name = "editor\0"u8)
            return ((delegate* unmanaged<nint, byte*, nint>)Abi.Method(Controller, 17))(Controller, name);
    }

    /// <summary>Terminates the plugin, and throws if either side still holds a reference to the other.</summary>
    public void Dispose()
    {
        Abi.Require(Abi.Call(Component, 4), "terminate");
        int held = _interfaces.Sum(offered => Math.Abs(offered.References)) + RunLoop.TimerCount;
        Abi.Release(Controller);
        Abi.Release(Processor);
        uint left = Abi.Release(Component);
        if (held != 0 || left != 0)
            throw new InvalidOperationException($"{held} references to the host and {left} to the plugin remain.");
        foreach (HostInterface offered in _interfaces) offered.Dispose();
    }

    private double Convert(int slot, uint id, double value) =>
        ((delegate* unmanaged<nint, uint, double, double>)Abi.Method(Controller, slot))(Controller, id, value);

    // ParameterInfo, by its offsets.
    private ParameterInfo ReadParameter(int index)
    {
        byte* info = stackalloc byte[792];
        Abi.Require(Abi.Call(Controller, 9, index, (nint)info), "getParameterInfo");
        return new ParameterInfo(
            Id: *(uint*)info,
            Title: new string((char*)(info + 4)),
            Unit: new string((char*)(info + 516)),
            StepCount: *(int*)(info + 772),
            DefaultValue: *(double*)(info + 776),
            Flags: *(int*)(info + 788));
    }
}

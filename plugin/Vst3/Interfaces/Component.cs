using System.Runtime.InteropServices;

namespace Ussr.Plugin.Vst3;

/// <summary>IComponent: buses, activation and state. UI thread, unless a method says otherwise.</summary>
internal static unsafe class Component
{
    private const int AudioMedia = 0;
    private const int MainBus = 0, AuxBus = 1;
    private const uint ActiveByDefault = 1;

    public static ComInterface Interface { get; } = new(
        [new Uid(0xE831FF31, 0xF2D54301, 0x928EBBEE, 0x25697802), PluginBase.Id],
        [
            .. PluginBase.Methods,
            (nint)(delegate* unmanaged<nint, Uid*, int>)&GetControllerClassId,
            (nint)(delegate* unmanaged<nint, int, int>)&SetIoMode,
            (nint)(delegate* unmanaged<nint, int, int, int>)&GetBusCount,
            (nint)(delegate* unmanaged<nint, int, int, int, BusInfo*, int>)&GetBusInfo,
            (nint)(delegate* unmanaged<nint, nint, nint, int>)&GetRoutingInfo,
            (nint)(delegate* unmanaged<nint, int, int, int, byte, int>)&ActivateBus,
            (nint)(delegate* unmanaged<nint, byte, int>)&SetActive,
            (nint)(delegate* unmanaged<nint, nint, int>)&SetState,
            (nint)(delegate* unmanaged<nint, nint, int>)&GetState,
        ]);

    public static BusList? Buses(nint self, int direction, int media = AudioMedia) => (media, direction) switch
    {
        (AudioMedia, 0) => ComObject.From<Instance>(self).Inputs,
        (AudioMedia, 1) => ComObject.From<Instance>(self).Outputs,
        _ => null,
    };

    // The controller is this same object, which a host finds by asking for its interface.
    [UnmanagedCallersOnly]
    private static int GetControllerClassId(nint self, Uid* id) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int SetIoMode(nint self, int mode) => Result.NotImplemented;

    // Reaper asks about buses on the audio thread too.
    [UnmanagedCallersOnly]
    private static int GetBusCount(nint self, int media, int direction) => Buses(self, direction, media)?.Count ?? 0;

    [UnmanagedCallersOnly]
    private static int GetBusInfo(nint self, int media, int direction, int bus, BusInfo* info)
    {
        if (info == null || Buses(self, direction, media) is not { } buses || !buses.Has(bus))
            return Result.InvalidArgument;
        *info = new BusInfo
        {
            Media = media,
            Direction = direction,
            Channels = buses.Channels(bus),
            Type = bus == 0 ? MainBus : AuxBus,
            Flags = bus == 0 ? ActiveByDefault : 0,
        };
        NativeText.Write(buses.Name(bus), info->Name);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetRoutingInfo(nint self, nint input, nint output) => Result.NotImplemented;

    // Ardour calls this on the audio thread.
    [UnmanagedCallersOnly]
    private static int ActivateBus(nint self, int media, int direction, int bus, byte active)
    {
        if (Buses(self, direction, media) is not { } buses || !buses.Has(bus)) return Result.InvalidArgument;
        buses.Activate(bus, active != 0);
        return Result.Ok;
    }

    // Ardour calls this on the audio thread. Either way, the next block starts afresh.
    [UnmanagedCallersOnly]
    private static int SetActive(nint self, byte active)
    {
        ComObject.From<Instance>(self).Renderer.Stop();
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetState(nint self, nint stream) => stream == 0
        ? Result.InvalidArgument
        : Instance.Call(self, stream, static (instance, stream) => instance.ReadState(new HostStream(stream)));

    [UnmanagedCallersOnly]
    private static int GetState(nint self, nint stream) => stream == 0
        ? Result.InvalidArgument
        : Instance.Call(self, stream, static (instance, stream) => instance.WriteState(new HostStream(stream)));

    private struct BusInfo
    {
        public int Media, Direction, Channels;
        public fixed char Name[NativeText.Capacity];
        public int Type;
        public uint Flags;
    }
}

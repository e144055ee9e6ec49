using System.Runtime.InteropServices;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>IInfoListener: the name, place and colour of the track, from hosts that give them. UI thread.</summary>
internal static unsafe class InfoListener
{
    // In IAttributeList.
    private const int GetIntSlot = 4, GetStringSlot = 8;

    public static ComInterface Interface { get; } = new(
        [new Uid(0x0F194781, 0x8D984ADA, 0xBBA0C1EF, 0xC011D8D0)],
        (nint)(delegate* unmanaged<nint, nint, int>)&SetChannelContextInfos);

    [UnmanagedCallersOnly]
    private static int SetChannelContextInfos(nint self, nint attributes) =>
        attributes == 0 ? Result.InvalidArgument : Instance.Call(self, attributes, Place);

    private static bool Place(Instance instance, HostObject list)
    {
        // A host may count its tracks, its buses and its outputs apart, and then says which kind comes first.
        long kind = Integer(list, "channel index namespace order\0"u8) ?? 0;
        long? order = (kind << 32) + Integer(list, "channel index\0"u8);

        // It comes as ARGB, and all zeros stand for no colour.
        int? rgb = Integer(list, "channel color\0"u8) is long argb and not 0 ? (int)(argb & 0xFFFFFF) : null;
        instance.Effect.PlaceOn(new Track(Text(list, "channel name\0"u8), order, rgb));
        return true;
    }

    private static long? Integer(HostObject list, ReadOnlySpan<byte> key)
    {
        long value = 0;
        var get = (delegate* unmanaged<nint, byte*, long*, int>)list[GetIntSlot];
        fixed (byte* id = key) return get(list.Pointer, id, &value) == Result.Ok ? value : null;
    }

    private static string? Text(HostObject list, ReadOnlySpan<byte> key)
    {
        // The size is in bytes, but Ardour and JUCE take it for characters, so there is room for either.
        const int Size = NativeText.Capacity * sizeof(char);
        var get = (delegate* unmanaged<nint, byte*, char*, uint, int>)list[GetStringSlot];
        fixed (byte* id = key)
        fixed (char* text = new char[Size + 1])
            return get(list.Pointer, id, text, Size) == Result.Ok ? NativeText.Read(text) : null;
    }
}

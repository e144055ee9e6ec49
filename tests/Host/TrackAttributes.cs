using System.Runtime.InteropServices;

namespace Ussr.Host;

/// <summary>IAttributeList: a track's name, index and colour, any of which may be left out.</summary>
internal sealed unsafe class TrackAttributes(string? name, int? index, uint? argb) : HostInterface(
    "1E5F0AEB-CC7F-4533-A254-401138AD5EE4",
    0,
    (nint)(delegate* unmanaged<nint, nint, long*, int>)&GetInt,
    0,
    0,
    0,
    (nint)(delegate* unmanaged<nint, nint, char*, uint, int>)&GetString)
{
    private string? Name => name;

    private long? Integer(string? key) => key switch
    {
        "channel index" => index,
        "channel color" => argb,
        _ => null,
    };

    [UnmanagedCallersOnly]
    private static int GetInt(nint self, nint key, long* value)
    {
        if (From<TrackAttributes>(self).Integer(Marshal.PtrToStringUTF8(key)) is not long found)
            return Abi.False;
        *value = found;
        return Abi.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetString(nint self, nint key, char* text, uint sizeBytes)
    {
        if (Marshal.PtrToStringUTF8(key) != "channel name" || From<TrackAttributes>(self).Name is not { } found)
            return Abi.False;
        int capacity = (int)sizeBytes / sizeof(char);
        (found[..Math.Min(found.Length, capacity - 1)] + '\0').CopyTo(new Span<char>(text, capacity));
        return Abi.Ok;
    }
}

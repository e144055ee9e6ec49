using System.Runtime.InteropServices;

namespace Ussr.Plugin.Vst3;

/// <summary>IProcessContextRequirements: without it a host need not say whether it is playing.</summary>
internal static unsafe class ContextRequirements
{
    private const uint TransportState = 1 << 10;

    public static ComInterface Interface { get; } = new(
        [new Uid(0x2A654303, 0xEF764E3D, 0x95B5FE83, 0x730EF6D0)],
        (nint)(delegate* unmanaged<nint, uint>)&GetProcessContextRequirements);

    [UnmanagedCallersOnly]
    private static uint GetProcessContextRequirements(nint self) => TransportState;
}

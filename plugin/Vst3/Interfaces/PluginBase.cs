using System.Runtime.InteropServices;

namespace Ussr.Plugin.Vst3;

/// <summary>
/// IPluginBase, with which the component and the controller both begin. They are one object, and a host may call
/// either or both, so a repeated call does no harm. UI thread.
/// </summary>
internal static unsafe class PluginBase
{
    public static Uid Id => new(0x22888DDB, 0x156E45AE, 0x8358B348, 0x08190625);

    public static nint[] Methods =>
    [
        (nint)(delegate* unmanaged<nint, nint, int>)&Initialize,
        (nint)(delegate* unmanaged<nint, int>)&Terminate,
    ];

    [UnmanagedCallersOnly]
    private static int Initialize(nint self, nint context) =>
        Instance.Call(self, context, static (instance, context) => instance.Initialize(context));

    [UnmanagedCallersOnly]
    private static int Terminate(nint self) => Instance.Call(self, 0, static (instance, _) => instance.Terminate());
}

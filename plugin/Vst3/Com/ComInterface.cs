using System.Runtime.InteropServices;
using Ussr.Plugin.Engine;

namespace Ussr.Plugin.Vst3;

/// <summary>An interface that this module implements: its vtable, which lives as long as the process.</summary>
internal sealed unsafe class ComInterface
{
    private readonly Uid[] _ids;

    /// <param name="ids">Its id, and those of the interfaces that it extends.</param>
    /// <param name="methods">What follows FUnknown's three methods, in the header's order.</param>
    public ComInterface(ReadOnlySpan<Uid> ids, params ReadOnlySpan<nint> methods)
    {
        _ids = [Uid.Unknown, .. ids];
        ReadOnlySpan<nint> all =
        [
            (nint)(delegate* unmanaged<nint, Uid*, nint*, int>)&QueryInterface,
            (nint)(delegate* unmanaged<nint, uint>)&AddRef,
            (nint)(delegate* unmanaged<nint, uint>)&Release,
            .. methods,
        ];
        Vtable = (nint*)NativeMemory.Alloc((nuint)all.Length, (nuint)sizeof(nint));
        all.CopyTo(new Span<nint>(Vtable, all.Length));
    }

    public nint* Vtable { get; }

    public bool AnswersTo(Uid id)
    {
        foreach (Uid own in _ids)
            if (own == id) return true;
        return false;
    }

    [UnmanagedCallersOnly]
    private static int QueryInterface(nint self, Uid* id, nint* result) =>
        ComObject.From<ComObject>(self).QueryInterface(id, result);

    [UnmanagedCallersOnly]
    private static uint AddRef(nint self) => ComObject.From<ComObject>(self).AddRef();

    [UnmanagedCallersOnly]
    private static uint Release(nint self)
    {
        uint left = ComObject.From<ComObject>(self).Release();
        if (left == 0) Heap.TendIfDeserted();
        return left;
    }
}

using System.Runtime.InteropServices;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>
/// An object that a host holds by reference count. For each of its interfaces the host gets a face: a vtable
/// pointer, as C++ expects, followed by a handle that leads back here. It starts with one reference, its maker's.
/// </summary>
internal abstract unsafe class ComObject
{
    private readonly ComInterface[] _interfaces;
    private readonly Face* _faces;
    private int _references = 1;

    protected ComObject(params ComInterface[] interfaces)
    {
        _interfaces = interfaces;
        _faces = (Face*)NativeMemory.Alloc((nuint)interfaces.Length, (nuint)sizeof(Face));
        var owner = new GCHandle<ComObject>(this);
        for (int index = 0; index < interfaces.Length; index++)
            _faces[index] = new Face { Vtable = interfaces[index].Vtable, Owner = owner };
    }

    /// <summary>The first interface, as a host sees it. Takes no reference.</summary>
    public nint Pointer => (nint)_faces;

    /// <summary>The object behind the <c>this</c> pointer of a host's call.</summary>
    public static T From<T>(nint self) where T : ComObject => (T)((Face*)self)->Owner.Target;

    /// <summary>Answers a host's call, and keeps any exception from it. Not for the audio thread.</summary>
    public static int Call<T, TArgument>(nint self, TArgument argument, Func<T, TArgument, bool> method)
        where T : ComObject
    {
        try
        {
            return Result.Of(method(From<T>(self), argument));
        }
        catch (Exception error)
        {
            return Result.Failure(error);
        }
    }

    public int QueryInterface(Uid* id, nint* result)
    {
        if (result == null) return Result.InvalidArgument;
        *result = 0;
        if (id == null) return Result.InvalidArgument;
        for (int index = 0; index < _interfaces.Length; index++)
        {
            if (!_interfaces[index].AnswersTo(*id)) continue;
            AddRef();
            *result = (nint)(_faces + index);
            return Result.Ok;
        }
        return Result.NoInterface;
    }

    public uint AddRef() => (uint)Interlocked.Increment(ref _references);

    /// <summary>Takes a reference unless the last one has gone.</summary>
    public bool TryAddRef()
    {
        for (int seen; (seen = Volatile.Read(ref _references)) > 0;)
            if (Interlocked.CompareExchange(ref _references, seen + 1, seen) == seen) return true;
        return false;
    }

    public uint Release()
    {
        int left = Interlocked.Decrement(ref _references);
        if (left != 0) return (uint)left;
        try
        {
            Destroy();
        }
        catch (Exception error)
        {
            Log.Write(error);
        }
        _faces->Owner.Dispose();
        NativeMemory.Free(_faces);
        return 0;
    }

    /// <summary>Runs when the last reference goes, on the thread that released it.</summary>
    protected virtual void Destroy()
    {
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Face
    {
        public nint* Vtable;
        public GCHandle<ComObject> Owner;
    }
}

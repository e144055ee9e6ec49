using System.Runtime.CompilerServices;

namespace Ussr.Link;

internal enum RequestKind { BeginEdit, PerformEdit, EndEdit, Rename, ChooseSidecar, ChooseNotes }

/// <summary>What the editor asks of the plugin. The target is a parameter's id or an object's index.</summary>
internal readonly record struct Request(RequestKind Kind, uint Target = 0, double Value = 0);

/// <summary>A ring from the editor's thread to the host's UI thread.</summary>
internal struct RequestQueue
{
    private const int Capacity = 1024;

    private uint _written;
    private uint _read;
    private Slots _slots;

    public bool IsEmpty => Volatile.Read(ref _written) == Volatile.Read(ref _read);

    public bool TryAdd(in Request request)
    {
        if (_written - Volatile.Read(ref _read) == Capacity) return false;
        _slots[(int)(_written % Capacity)] = request;
        Volatile.Write(ref _written, _written + 1);
        return true;
    }

    /// <summary>The oldest request. It stays until <see cref="Remove"/>, so that empty means acted upon.</summary>
    public bool TryPeek(out Request request)
    {
        bool any = !IsEmpty;
        request = any ? _slots[(int)(_read % Capacity)] : default;
        return any;
    }

    public void Remove() => Volatile.Write(ref _read, _read + 1);

    [InlineArray(Capacity)]
    private struct Slots
    {
        private Request _first;
    }
}

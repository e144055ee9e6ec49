namespace Ussr.Plugin.Vst3;

/// <summary>IParameterChanges: a queue of points for each parameter that moves in a block. Audio thread.</summary>
internal readonly unsafe struct ParameterChanges(HostObject list)
{
    public int Count => list.IsNull ? 0 : ((delegate* unmanaged<nint, int>)list[3])(list.Pointer);

    public PointQueue this[int index] =>
        new(new HostObject(((delegate* unmanaged<nint, int, nint>)list[4])(list.Pointer, index)));

    public bool IsNull => list.IsNull;

    /// <summary>Gives the host a value, at the start of the block.</summary>
    public void Add(uint id, double normalized)
    {
        int index;
        nint queue = ((delegate* unmanaged<nint, uint*, int*, nint>)list[5])(list.Pointer, &id, &index);
        new PointQueue(new HostObject(queue)).Add(normalized);
    }
}

/// <summary>IParamValueQueue: one parameter's points, which straight lines join. Audio thread.</summary>
internal readonly unsafe struct PointQueue(HostObject queue)
{
    public bool IsNull => queue.IsNull;

    public uint Id => ((delegate* unmanaged<nint, uint>)queue[3])(queue.Pointer);

    public int Count => ((delegate* unmanaged<nint, int>)queue[4])(queue.Pointer);

    public (int Offset, double Normalized)? this[int index]
    {
        get
        {
            (int offset, double value) = (0, 0);
            var get = (delegate* unmanaged<nint, int, int*, double*, int>)queue[5];
            bool isValid = get(queue.Pointer, index, &offset, &value) == Result.Ok && !double.IsNaN(value);
            return isValid ? (offset, Math.Clamp(value, 0, 1)) : null;
        }
    }

    public void Add(double normalized)
    {
        int index;
        if (!queue.IsNull)
            ((delegate* unmanaged<nint, int, double, int*, int>)queue[6])(queue.Pointer, 0, normalized, &index);
    }
}

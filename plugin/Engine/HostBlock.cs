using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Engine;

/// <summary>What a host gives in one call, whatever the plugin API: audio, a position and automation.</summary>
internal abstract class HostBlock : AudioBlock
{
    /// <summary>The length of the whole call. At 0 it carries only parameters.</summary>
    public abstract int HostSamples { get; }

    /// <summary>Null if the host has no transport.</summary>
    public abstract PlayHead? PlayHead { get; }

    public abstract bool IsOffline { get; }

    /// <summary>There is a queue of points for each parameter that moves.</summary>
    public abstract int QueueCount { get; }

    public abstract (uint Id, int PointCount) Queue(int queue);

    /// <summary>Null if the host has no valid value there.</summary>
    public abstract (int Offset, double Normalized)? Point(int queue, int point);

    /// <summary>Moves on to a stretch of the call, and reads its main input.</summary>
    public abstract void Begin(int start, int length);

    /// <summary>Writes the stretch's main output.</summary>
    public abstract void End();

    /// <summary>Copies the main input's bytes to the output. A conversion would flush denormals.</summary>
    public abstract void EndUntouched();

    /// <summary>Ends the call, and tells the host of what the effect has reported.</summary>
    public abstract void Report(ParameterSet parameters);
}

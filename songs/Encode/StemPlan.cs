namespace Ussr.Songs.Encode;

/// <summary>What is done to a stem as it is read, before the encoder fits it.</summary>
internal readonly record struct StemPlan
{
    /// <summary>How much later it is in its file than the others are.</summary>
    public long LateSamples { get; init; }

    /// <summary>Whether it is more like the master there, over the whole song, than chance would make it.</summary>
    public bool IsFound { get; init; }

    /// <summary>A DC offset in each channel that the master does not have.</summary>
    public (double Left, double Right) Offset { get; init; }

    /// <summary>The stems that this one only repeats, if it is left out for that.</summary>
    public IReadOnlyList<int>? Repeats { get; init; }
}

namespace Ussr.Link;

/// <summary>The encoder's estimates for one object over a pass. They are NaN if it was silent.</summary>
/// <param name="QualityDb">Its signal-to-distortion ratio.</param>
/// <param name="MutedDb">What muting leaves of it, against the rest of the song.</param>
/// <param name="WorstDb">That ratio in the worst second in which it plays.</param>
/// <param name="WorstAtSeconds">Where on the host's timeline that second starts.</param>
public readonly record struct ObjectSummary(double QualityDb, double MutedDb, double WorstDb, double WorstAtSeconds);

/// <summary>What the encoder made of the music between a start of the transport and its stop.</summary>
public struct PassSummary
{
    private PerObject<ObjectSummary> _objects;

    /// <summary>Counts the passes that had sound; 0 before the first.</summary>
    public int Number { get; set; }

    /// <summary>Whether the host said that it was rendering.</summary>
    public bool IsRender { get; set; }

    /// <summary>Where on the host's timeline the sound began.</summary>
    public double FromSeconds { get; set; }

    public double ToSeconds { get; set; }

    /// <summary>Of the output; NaN if some of that was an audition, or bypassed.</summary>
    public double TruePeakDb { get; set; }

    public ObjectSummary this[int index]
    {
        readonly get => _objects[index];
        set => _objects[index] = value;
    }
}

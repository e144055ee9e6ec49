namespace Ussr.Dsp;

/// <summary>What an encoder has been able to carry. Rates and levels are averaged over about a second.</summary>
public readonly record struct EncoderStatus
{
    /// <summary>Frames since the last reset, not counting those of digital silence or that end in it.</summary>
    public long Frames { get; init; }

    /// <summary>Frames that had room for the description, but none for the residual.</summary>
    public long FramesDescriptionOnly { get; init; }

    /// <summary>Frames too quiet to carry anything.</summary>
    public long FramesEmpty { get; init; }

    /// <summary>The rate that the mix can hide, or that the sidecar is allowed.</summary>
    public double CapacityKbps { get; init; }

    /// <summary>The rate in use.</summary>
    public double UsedKbps { get; init; }

    /// <summary>How far the watermark lies under the mix; infinite when there is none.</summary>
    public double MixToWatermarkDb { get; init; }

    /// <summary>
    /// The level of what the stems leave out, against the mix; minus infinity when they leave nothing.
    /// </summary>
    public double RestToMixDb { get; init; }

    /// <summary>The share of recent frames that were too quiet to carry anything, from 0 to 1.</summary>
    public double EmptyShare { get; init; }

    /// <summary>How much later than the mix the stems arrive, which the encoder cannot make up for; else 0.</summary>
    public int StemsLateSamples { get; init; }

    /// <summary>How far the encoder has got with matching the stems to the master.</summary>
    public MatchState Match { get; init; }
}

/// <summary>One stem, or Rest, as the encoder hears it.</summary>
public readonly record struct StemStatus
{
    /// <summary>Whether the stream lists it: it has a name, or has had signal.</summary>
    public bool Present { get; init; }

    /// <summary>Whether it has sounded but the mix does not hold it, so that its object is silent.</summary>
    public bool IsMissing { get; init; }

    /// <summary>
    /// Whether its pan or width in the mix has changed since the last reset or <see cref="Encoder.ForgetMoves"/>. A
    /// level that changes is followed, and does not count.
    /// </summary>
    public bool HasMoved { get; init; }

    /// <summary>Its largest sample in the last frame.</summary>
    public float Peak { get; init; }

    /// <summary>
    /// An estimate of the signal-to-distortion ratio that a listener gets, against the stem as it sounds in the master;
    /// NaN while it is silent.
    /// </summary>
    public double QualityDb { get; init; }

    /// <summary>
    /// An estimate of what is left of it when it is muted, against the music that goes on; NaN while either is silent.
    /// </summary>
    public double MutedDb { get; init; }
}

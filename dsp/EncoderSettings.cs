namespace Ussr.Dsp;

/// <summary>How the data reaches the listener.</summary>
public enum Delivery
{
    /// <summary>In a watermark that needs 24-bit or floating-point samples.</summary>
    Bits24,

    /// <summary>In a watermark that survives 16-bit samples with flat dither.</summary>
    Bits16,

    /// <summary>In a sidecar file alone: the audio is untouched.</summary>
    SidecarOnly,
}

/// <summary>Where the encoder takes the mix from.</summary>
public enum MixSource
{
    /// <summary>The mix comes in beside the stems, and may have been mastered.</summary>
    MainInput,

    /// <summary>The encoder adds up the stems.</summary>
    SumOfStems,
}

/// <summary>An encoder's settings. <c>new()</c> gives the defaults.</summary>
public readonly record struct EncoderSettings()
{
    /// <summary>How the data reaches the listener.</summary>
    public Delivery Delivery { get; init; }

    /// <summary>Where the mix comes from.</summary>
    public MixSource MixSource { get; init; }

    /// <summary>Bands per ERB in the description, from 1 to <see cref="Format.MaxSubdivision"/>.</summary>
    public int Subdivision { get; init; } = 1;

    /// <summary>Whether to spend the room that the description leaves on what the separator misses.</summary>
    public bool Residual { get; init; } = true;

    /// <summary>The sidecar's greatest size in kbit/s for each stem, with all overhead counted.</summary>
    public double SidecarKbpsPerObject { get; init; } = 64;

    /// <summary>
    /// Whether to look for stems that arrive earlier or later than the mix, and fit their faders frame by frame.
    /// </summary>
    public bool AlignStems { get; init; } = true;

    /// <summary>
    /// The quality to spend for, and no more. A sidecar that is written beside a watermark takes no notice of it.
    /// </summary>
    public QualityTarget Quality { get; init; }

    /// <summary>The presets, colours and terms that go with the song, in the watermark and the sidecar alike.</summary>
    public ArtistNotes Notes { get => field ?? ArtistNotes.None; init; } = ArtistNotes.None;

    /// <summary>Whether the output is the main input, delayed and otherwise untouched.</summary>
    public bool Bypass { get; init; }
}

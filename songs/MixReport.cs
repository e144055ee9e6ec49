using Ussr.Dsp;

namespace Ussr.Songs;

/// <summary>What a mix holds, and the state of its data. Places are in the file's samples.</summary>
public sealed record MixReport : SongReport
{
    /// <summary>The audio.</summary>
    public AudioFile File { get; internal init; } = new();

    /// <summary>The songs in it, in order: usually one.</summary>
    public IReadOnlyList<MixSection> Sections { get; internal init; } = [];

    /// <summary>The rate that it was encoded at. With a sidecar, it may have been resampled since.</summary>
    public int EncodedSampleRate { get; internal init; }

    /// <summary>Where the data comes from, its mean rate, and how gain, polarity and sides have changed.</summary>
    public DecoderStatus Status { get; internal init; }

    /// <summary>Whether the data is a sidecar inside the audio file.</summary>
    public bool IsEmbedded { get; internal init; }

    /// <summary>The frames that should carry data.</summary>
    public long Frames { get; internal init; }

    /// <summary>Those of them that give good objects.</summary>
    public long FramesIntact { get; internal init; }

    /// <summary>The other frames, which had no room for data.</summary>
    public long FramesEmpty { get; internal init; }

    /// <summary>Those of the empty frames that are loud enough to hear.</summary>
    public long FramesAudibleWithoutData { get; internal init; }

    /// <summary>Where the frames lie that are not intact.</summary>
    public IReadOnlyList<RoughStretch> Damaged { get; internal init; } = [];

    /// <summary>Where the audible empty frames lie.</summary>
    public IReadOnlyList<RoughStretch> AudibleWithoutData { get; internal init; } = [];

    /// <summary>What all that means for a listener, in a sentence or two.</summary>
    public string Verdict { get; internal init; } = "";
}

/// <summary>A stretch of a mix over which the objects stay the same.</summary>
public sealed record MixSection
{
    /// <summary>Its first sample.</summary>
    public long Start { get; internal init; }

    /// <summary>The objects, but for Rest.</summary>
    public IReadOnlyList<NamedObject> Objects { get; internal init; } = [];

    /// <summary>Its presets, colours and terms.</summary>
    public ArtistNotes Notes { get; internal init; } = ArtistNotes.None;
}

/// <summary>A stretch of a mix in which the objects are rough.</summary>
public sealed record RoughStretch
{
    /// <summary>Its first sample.</summary>
    public long Start { get; internal init; }

    /// <summary>The one after its last.</summary>
    public long End { get; internal init; }

    /// <summary>Whether there is data in it, but of a later version.</summary>
    public bool IsNewer { get; internal init; }

    /// <summary>What may have damaged it, in words. Null if it never had data.</summary>
    public string? LikelyCause { get; internal init; }

    /// <summary>The edit that has spoilt it, if its data itself is whole.</summary>
    internal MixChange Change { get; init; }
}

using Ussr.Dsp;
using Ussr.Files;

namespace Ussr.Songs;

/// <summary>What was released, and how well.</summary>
public sealed record ReleaseReport : DataReport
{
    /// <summary>What each object was made of.</summary>
    public IReadOnlyList<StemReport> Stems { get; internal init; } = [];

    /// <summary>How the stems were fitted to the master, if there was one.</summary>
    public MasterReport? Master { get; internal init; }

    /// <summary>The presets, colours and terms that went with it.</summary>
    public ArtistNotes Notes { get; internal init; } = ArtistNotes.None;

    /// <summary>The song's own rate, which the release may not have kept.</summary>
    public int SourceSampleRate { get; internal init; }

    /// <summary>What everything was turned down by so as not to clip or pass the ceiling: 0 or less.</summary>
    public double GainDb { get; internal init; }

    /// <summary>The ceiling, if that is what the song was turned down for.</summary>
    public double? HeldUnderDbtp { get; internal init; }

    /// <summary>The audio's rate, in a lossy file.</summary>
    public int? AudioKbps { get; internal init; }

    /// <summary>Whether the data lies beside the audio in the file.</summary>
    public bool IsEmbedded { get; internal init; }

    /// <summary>The kind of watermark, or that there is none.</summary>
    public Delivery Delivery { get; internal init; }

    /// <summary>The encoder's totals of frames, with its rates and levels as means over the whole song.</summary>
    public EncoderStatus Totals { get; internal init; }
}

/// <summary>One object's audio: a file, a pair of mono files for left and right, or a group of other stems.</summary>
public sealed record StemReport
{
    /// <summary>The name that it goes by.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its own files. A group has none.</summary>
    public IReadOnlyList<StemFile> Files { get; internal init; } = [];

    /// <summary>The stems that a group is the sum of.</summary>
    public IReadOnlyList<StemReport> Members { get; internal init; } = [];

    /// <summary>An estimate of how well it fits the master, before coding. Null if it is in no master.</summary>
    public double? MatchDb { get; internal init; }
}

/// <summary>A file that is a stem or a part of one.</summary>
public sealed record StemFile
{
    /// <summary>Its path, which may lead into an archive.</summary>
    public string Path { get; internal init; } = "";

    /// <summary>Its own, in Hz.</summary>
    public int SampleRate { get; internal init; }

    /// <summary>How many of its own samples into the song its time stamp put it.</summary>
    public long Start { get; internal init; }
}

/// <summary>How a song's stems were fitted to its master, in words.</summary>
public sealed record MasterReport
{
    /// <summary>Where it starts against the stems.</summary>
    public string Offset { get; internal init; } = "";

    /// <summary>Any change of its speed, and each cut.</summary>
    public IReadOnlyList<string> Edits { get; internal init; } = [];

    /// <summary>A line for each stem that was corrected or left out, such as "bass: turned up 2.0 dB".</summary>
    public IReadOnlyList<string> Corrections { get; internal init; } = [];

    /// <summary>How well the stems fit, such as "exact".</summary>
    public string Match { get; internal init; } = "";

    /// <summary>Those of the release's warnings that say what does not fit.</summary>
    public IReadOnlyList<Remark> Warnings { get; internal init; } = [];
}

using System.Text.Json.Serialization;

namespace Ussr.Songs;

/// <summary>What was found by decoding a file before it got its name.</summary>
public sealed record CheckReport
{
    /// <summary>That of the file.</summary>
    public SoundLevel Level { get; internal init; } = new();

    /// <summary>That of the master or the stems' sum, before any gain. Null if the audio was only copied.</summary>
    public SoundLevel? Original { get; internal init; }

    /// <summary>
    /// How far the file's difference from that lies under it, at the file's gain and rate. Infinite if there is none.
    /// </summary>
    public double DifferenceDb { get; internal init; } = double.PositiveInfinity;

    /// <summary>Each stem, as it comes out of the file. Empty if there were no stems to compare with.</summary>
    public IReadOnlyList<ObjectQuality> Objects { get; internal init; } = [];

    /// <summary>The same from the sidecar, where one was written beside a watermark.</summary>
    public IReadOnlyList<ObjectQuality> SidecarObjects { get; internal init; } = [];
}

/// <summary>How loud a mix is, by ITU-R BS.1770. Both figures are minus infinity for silence.</summary>
public sealed record SoundLevel
{
    /// <summary>Its integrated loudness.</summary>
    public double LoudnessLufs { get; internal init; }

    /// <summary>Its highest peak, between samples too.</summary>
    public double TruePeakDbtp { get; internal init; }
}

/// <summary>How well an object comes back, as its energy over its error's (SDR). A silent one has no figures.</summary>
public sealed record ObjectQuality
{
    /// <summary>The name that it goes by.</summary>
    [JsonInclude]
    public string Name { get; internal init; } = "";

    /// <summary>Over the whole song. Behind a master, it includes <see cref="StemReport.MatchDb"/>.</summary>
    [JsonInclude]
    public double? QualityDb { get; internal init; }

    /// <summary>The part of that which is measured: against the stem as it was matched to the master.</summary>
    [JsonInclude]
    public double? CodingDb { get; internal init; }

    /// <summary>The least of <see cref="SecondsDb"/>.</summary>
    [JsonInclude]
    public double? WorstDb { get; internal init; }

    /// <summary>Where that second starts.</summary>
    [JsonInclude]
    public double? WorstAtSeconds { get; internal init; }

    /// <summary>In each second of the song. Null while the object is over 20 dB under its mean power.</summary>
    [JsonInclude]
    public IReadOnlyList<double?> SecondsDb { get; internal init; } = [];
}

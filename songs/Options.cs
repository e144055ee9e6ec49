using Ussr.Dsp;
using Ussr.Files.Stems;

namespace Ussr.Songs;

/// <summary>How files are written. An input is never replaced.</summary>
public record OutputOptions
{
    /// <summary>Whether files that exist already may be replaced.</summary>
    public bool MayReplace { get; init; }
}

/// <summary>How a song is released.</summary>
public sealed record ReleaseOptions : OutputOptions
{
    /// <summary>The depth that a .wav or .flac will be delivered at: 24, which is usual, or 16.</summary>
    public int? Bits { get; init; }

    /// <summary>Whether a .wav or .flac keeps its samples untouched, with the data beside them in the file.</summary>
    public bool Embeds { get; init; }

    /// <summary>The audio's rate in a lossy file. Without it, 256 for AAC and MP3 and 160 for Opus.</summary>
    public int? AudioKbps { get; init; }

    /// <summary>A .ussr file that is also to get the data.</summary>
    public string? SidecarPath { get; init; }

    /// <summary>Whether the audio is left untouched, and the data goes into the sidecar alone.</summary>
    public bool NoWatermark { get; init; }

    /// <summary>The size of a sidecar or of embedded data for each stem, from 4 to 256. Without it, 64.</summary>
    public double? KbpsPerObject { get; init; }

    /// <summary>
    /// The SDR to spend for, and no more: 3 to 60. Without it, the best that there is room for. A sidecar beside a
    /// watermark takes no notice of it.
    /// </summary>
    public double? QualityDb { get; init; }

    /// <summary>Stems with a figure of their own. One that is lower than the others' is a limit too.</summary>
    public IReadOnlyList<ObjectValue> Qualities { get; init; } = [];

    /// <summary>Whether only the objects' description is sent. They then sound much worse.</summary>
    public bool NoResidual { get; init; }

    /// <summary>How finely each spectrum is described, from 1 to 5.</summary>
    public int BandsPerErb { get; init; } = 1;

    /// <summary>In Hz. Without it, the song's own, or one that a lossy file can have.</summary>
    public int? SampleRate { get; init; }

    /// <summary>A true peak from -20 to 0. A release that would pass it is turned down by just enough.</summary>
    public double? CeilingDbtp { get; init; }

    /// <summary>Whether to save the time that it takes to decode and measure the file.</summary>
    public bool NoCheck { get; init; }

    /// <summary>An .html file that is to get the check's findings, as one page for a client.</summary>
    public string? ReportPath { get; init; }
}

/// <summary>How objects or a remix are written.</summary>
public sealed record ExportOptions : OutputOptions
{
    /// <summary>32 for floating point, 24, or 16 with dither. Without it, 32 for WAV and 24 for FLAC.</summary>
    public int? Bits { get; init; }

    /// <summary>How the objects are taken out of the mix.</summary>
    public Separator Separator { get; init; }

    /// <summary>For a split: the files' kind, which is wav, flac, m4a, mp3 or opus. Without it, wav.</summary>
    public string? Format { get; init; }

    /// <summary>For a split: objects to be summed into one file or track. Each goes to the first that fits.</summary>
    public IReadOnlyList<StemGroup> Groups { get; init; } = [];

    /// <summary>For a split: whether each file is the mix without an object or a group, and not that alone.</summary>
    public bool LeavesOut { get; init; }

    /// <summary>
    /// Where on a timeline a <see cref="Decoder"/> has found the song's data to start: its
    /// <see cref="Decoder.SidecarOffsetSamples"/>, in seconds. WAV and FLAC files of a split get a time stamp for that
    /// place, or none if it is negative. Without it, they keep the song's own.
    /// </summary>
    public double? PlaceSeconds { get; init; }
}

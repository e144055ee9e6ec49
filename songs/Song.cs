using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Encode;

namespace Ussr.Songs;

/// <summary>A song that is to be released: its stems, perhaps its master, and how they are to be taken.</summary>
/// <param name="Stems">Audio files, or folders or .zip files of them. Each becomes an object of its name.</param>
public sealed record Song(params IReadOnlyList<string> Stems)
{
    /// <summary>The finished mix to hide the stems in. Without it, the mix is their sum.</summary>
    public string? Master { get; init; }

    /// <summary>How much later the master is than the stems. Without it, this is found.</summary>
    public int? OffsetSamples { get; init; }

    /// <summary>Stems to be summed into one object. A stem goes to the first group that matches it.</summary>
    public IReadOnlyList<StemGroup> Groups { get; init; } = [];

    /// <summary>Wildcards for the names of stems to leave out. What a master has of them goes into Rest.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>Where stems sit in the mix, from -1 (left) to 1 (right).</summary>
    public IReadOnlyList<ObjectValue> Pans { get; init; } = [];

    /// <summary>Whether a folder also stands for the folders inside it.</summary>
    public bool TakesSubfolders { get; init; }

    /// <summary>The stems in a file of so many channels, more than two. Without it, that is worked out.</summary>
    public Func<int, IReadOnlyList<ChannelPick>>? Channels { get; init; }

    /// <summary>Whether each stem starts at its BWF time stamp. If not, all start together.</summary>
    public bool FollowsTimeStamps { get; init; }

    /// <summary>Up to eight named remixes, each as <see cref="Dsp.Preset.Parse"/> reads it.</summary>
    public IReadOnlyList<string> Presets { get; init; } = [];

    /// <summary>The objects' colours. The stems of a .stem.mp4 keep their own unless they are given others.</summary>
    public IReadOnlyList<ObjectColour> Colours { get; init; } = [];

    /// <summary>A line that is shown beside the song.</summary>
    public string Terms { get; init; } = "";

    /// <inheritdoc cref="Dsp.ArtistNotes.AsksNotToExport"/>
    public bool AsksNotToExport { get; init; }

    /// <summary>Writes the mix with the stems hidden in it. A failure or a cancellation leaves no file.</summary>
    /// <param name="path">.wav or .flac for a watermark; .m4a, .mp3 or .opus, by ffmpeg, for embedded data.</param>
    /// <param name="options">How to write it.</param>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    public ReleaseReport Release(
        string path, ReleaseOptions? options = null, IProgress<SongProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        using var job = new ReleaseJob(this, new Work(progress, cancellation));
        return job.Write(path, options ?? new());
    }
}

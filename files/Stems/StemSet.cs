using Ussr.Files.Output;

namespace Ussr.Files.Stems;

/// <summary>The stems of one song, found, paired, grouped and named. There may be more than a mix can carry.</summary>
/// <param name="Stems">In the order of their objects.</param>
/// <param name="SampleRate">The rate that they are all read at.</param>
public sealed record StemSet(IReadOnlyList<Stem> Stems, int SampleRate)
{
    /// <summary>What they were arranged from.</summary>
    public StemParts Parts { get; internal init; } = new([], []);

    /// <summary>The finished mix, if one was named or came in one file with the stems.</summary>
    public AudioInput? Master { get; init; }

    /// <summary>What the user should know about how the files were understood.</summary>
    public IReadOnlyList<Remark> Remarks { get; init; } = [];

    /// <summary>Every file on the disk that the song comes from.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>What to call the song.</summary>
    public string Title { get; init; } = "stems";

    /// <summary>The objects' names.</summary>
    public IReadOnlyList<string> Names => [.. Stems.Select(stem => stem.Name)];

    /// <summary>Those of every stem.</summary>
    public IEnumerable<Recording> Recordings => Stems.SelectMany(stem => stem.AllRecordings);

    /// <summary>The longest stem's samples, if every file states its length.</summary>
    public long? Length => Recordings.All(recording => recording.Length is not null)
        ? Recordings.Max(recording => recording.Resampled(recording.Start + recording.Length ?? 0, SampleRate))
        : null;

    /// <summary>Gathers files, folders and archives, or throws an <see cref="InputException"/>.</summary>
    /// <param name="request">What to gather.</param>
    /// <param name="scratch">Takes what has to be unpacked, and must outlive the set.</param>
    public static StemSet Gather(StemRequest request, ScratchSpace scratch) => new Gathering(request, scratch).Run();

    /// <summary>Throws an <see cref="InputException"/> unless the codec runs at a file's sample rate.</summary>
    public static void CheckSampleRate(string path, int sampleRate) =>
        SampleRates.Check(path, sampleRate, Dsp.Format.MinSampleRate, Dsp.Format.MaxSampleRate);
}

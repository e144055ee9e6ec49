using System.Globalization;
using Ussr.Files.Codecs.Ffmpeg;

namespace Ussr.Files.Codecs;

/// <summary>A lossy format that ffmpeg is asked to write.</summary>
public sealed class LossyCodec
{
    private static readonly int[] Mp3Rates = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];

    private static readonly LossyCodec[] All =
    [
        // Substituted noise is made up by each decoder in its own way, so no residual could allow for it.
        new("AAC", ".m4a", 256, [.. Enumerable.Range(32, 481)], [32_000, 44_100, 48_000],
            ["-c:a", "aac", "-aac_pns", "0", "-movflags", "+faststart", "-f", "ipod"]),
        new("MP3", ".mp3", 256, Mp3Rates, [32_000, 44_100, 48_000],
            ["-c:a", "libmp3lame", "-id3v2_version", "0", "-f", "mp3"]),
        new("Opus", ".opus", 160, [.. Enumerable.Range(32, 479)], [48_000],
            ["-c:a", "libopus", "-vbr", "constrained", "-f", "opus"]),
    ];

    private readonly string _extension;
    private readonly int[] _sampleRates;
    private readonly string[] _options;

    private LossyCodec(string name, string extension, int usualKbps, int[] kbps, int[] sampleRates, string[] options)
    {
        Name = name;
        UsualKbps = usualKbps;
        AllowedKbps = kbps;
        _extension = extension;
        _sampleRates = sampleRates;
        _options = options;
    }

    /// <summary>Such as "AAC".</summary>
    public string Name { get; }

    /// <summary>The rate that it gets unless another is asked for.</summary>
    public int UsualKbps { get; }

    /// <summary>The rates that it can have, upwards.</summary>
    public IReadOnlyList<int> AllowedKbps { get; }

    /// <summary>The sample rates that every player takes.</summary>
    public IReadOnlyList<int> SampleRates => _sampleRates;

    /// <summary>The one that a file's extension stands for, if any.</summary>
    public static LossyCodec? For(string path) =>
        Array.Find(All, codec => codec._extension.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The sample rate that a song is coded at: its own if every player takes that, or else a related one.
    /// </summary>
    public int SampleRateFor(int songRate) =>
        _sampleRates.Contains(songRate) ? songRate
        : songRate % 44_100 == 0 && _sampleRates.Contains(44_100) ? 44_100
        : 48_000;

    /// <summary>Throws an <see cref="InputException"/> if there is no ffmpeg to write a file with.</summary>
    public void RequireCoder(string label, Trouble trouble = Trouble.NoLossyCoder)
    {
        if (!FfmpegProcess.IsInstalled)
            throw NoCoder(label, trouble);
    }

    /// <summary>Codes an audio file into a new one, without its tags.</summary>
    /// <param name="source">The audio.</param>
    /// <param name="target">The new file, and what the user will know it as.</param>
    /// <param name="kbps">One of <see cref="AllowedKbps"/>.</param>
    /// <param name="cancellation">Stops the coder.</param>
    public void Code(string source, AudioInput target, int kbps, CancellationToken cancellation) =>
        Run(source, target, ["-b:a", $"{kbps}k"], cancellation);

    /// <summary>Codes it at the usual rate, after a gain and at a sample rate that the format takes.</summary>
    public void Convert(string source, AudioInput target, double gainDb, int sampleRate, CancellationToken cancellation)
    {
        string gain = string.Create(CultureInfo.InvariantCulture, $"volume={gainDb:0.00}dB");
        Run(source, target, ["-b:a", $"{UsualKbps}k", "-af", gain, "-ar", $"{sampleRate}"], cancellation);
    }

    private void Run(string source, AudioInput target, string[] settings, CancellationToken cancellation)
    {
        string[] options = ["-map_metadata", "-1", "-ac", "2", .. settings, .. _options];
        using FfmpegProcess ffmpeg = FfmpegProcess.StartWriting([source], options, target.Path)
            ?? throw NoCoder(target.Label, Trouble.NoLossyCoder);
        if (ffmpeg.Succeeded(cancellation))
            return;
        // Without the encoder, ffmpeg's first complaint is of an option that only the encoder knows.
        string encoder = _options[_options.IndexOf("-c:a") + 1];
        throw FfmpegProcess.Lacks(encoder)
            ? new InputException($"{target}: this ffmpeg cannot write {Name}, since it lacks the encoder {encoder}.")
            {
                Trouble = Trouble.NoEncoder,
            }
            : new InputException(
                $"{target}: ffmpeg cannot write {Name} ({ffmpeg.FirstComplaint ?? "it gave no reason"}).");
    }

    private InputException NoCoder(string label, Trouble trouble) =>
        new($"{label}: {Name} is written by ffmpeg, which is not installed.") { Trouble = trouble };
}

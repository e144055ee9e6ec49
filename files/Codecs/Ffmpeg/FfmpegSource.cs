using Ussr.Files.Containers;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Ffmpeg;

/// <summary>Any other format, decoded by ffmpeg into a pipe as WAV.</summary>
internal sealed class FfmpegSource : ISampleSource
{
    private readonly AudioInput _input;
    private readonly FfmpegProcess _process;
    private readonly string _reason;
    private readonly PcmSource _samples;

    /// <param name="input">The file. With no track named, ffmpeg takes the default one, as a player does.</param>
    /// <param name="reason">Why it cannot be read directly.</param>
    public FfmpegSource(AudioInput input, string reason)
    {
        (_input, _reason) = (input, reason);
        string[] choice = input.Track is { } track ? ["-map", $"0:a:{track}"] : ["-vn", "-sn", "-dn"];
        _process = FfmpegProcess.Start(
            input.Path, [.. choice, "-map_metadata", "-1", "-map_chapters", "-1", "-c:a", "pcm_f64le", "-f", "wav"])
            ?? throw new TroubleException(Trouble.NoFfmpeg, reason);
        try
        {
            _samples = ReadHeader();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public AudioFormat Format => _samples.Format;

    public long? Length => null;

    public string? Flaw { get; private set; }

    public SpeakerLayout? Speakers => _samples.Speakers;

    /// <summary>The file's tags, if a built-in reader has them already.</summary>
    public AudioTags? Tags { get; init; }

    public AudioTags ReadTags() => Tags ?? FfmpegTags.Read(_input.Path);

    public int Read(Span<double> left, Span<double> right) => Checked(_samples.Read(left, right));

    public int ReadInterleaved(Span<double> samples) => Checked(_samples.ReadInterleaved(samples));

    public void Dispose() => _process.Dispose();

    private int Checked(int count)
    {
        if (count > 0)
            return count;
        if (!_process.Succeeded())
            throw Failure();
        if (_process.FirstComplaint is { } complaint)
            Flaw = $"ffmpeg found damage in it ({complaint})";
        return 0;
    }

    private PcmSource ReadHeader()
    {
        try
        {
            return WavHeader.OpenPipe(_process.Output);
        }
        catch (EndOfStreamException)
        {
            throw Failure();
        }
    }

    private InvalidDataException Failure() =>
        new($"{_reason}, and ffmpeg cannot read it ({_process.FirstComplaint ?? "it gave no reason"})");
}

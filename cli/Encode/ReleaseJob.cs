using Ussr.Cli.Streaming;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Containers;
using Ussr.Files.Output;
using Ussr.Files.Tags;

namespace Ussr.Cli.Encode;

/// <summary>Encodes a surveyed song into the file that is released, and into a sidecar if there is one.</summary>
internal sealed class ReleaseJob(EncodeJob job, Release release, ScratchSpace scratch)
{
    /// <summary>With noise this near the mix, what ffmpeg read back is not in line with what it was given.</summary>
    private const double LeastMixToNoiseDb = 1;

    /// <summary>The master's.</summary>
    public AudioTags? Tags { get; init; }

    /// <summary>That of the samples, unless the file is lossy.</summary>
    public required AudioFormat Format { get; init; }

    /// <summary>The size of the sidecar or the embedded data, once it is written.</summary>
    public long DataBytes { get; private set; }

    public EncodeReport Run(Stream output, Stream? sidecar)
    {
        if (!release.Embeds)
        {
            EncodeReport marked = job.Run(StartAudio(output), sidecar);
            DataBytes = sidecar?.Length ?? 0;
            return marked;
        }
        using var data = new MemoryStream();
        (AudioInput audio, EncodeReport report) = release.Codec is { } codec ? Lossy(codec, data) : Lossless(data);
        Memory<byte> bytes = data.GetBuffer().AsMemory(0, (int)data.Length);
        EmbeddedData.Write(audio, bytes, output, release.Codec is null ? null : Tags);
        sidecar?.Write(bytes.Span);
        DataBytes = bytes.Length;
        return report;
    }

    private (AudioInput, EncodeReport) Lossless(Stream data)
    {
        var audio = new AudioInput(scratch["mix"], release.Path);
        using FileStream file = File.Create(audio.Path);
        return (audio, job.Run(StartAudio(file), data));
    }

    private (AudioInput, EncodeReport) Lossy(LossyCodec codec, Stream data)
    {
        AudioInput audio = LossyMix.Code(job.Song, codec, release, scratch);
        EncodeReport report = (job with { Coded = audio }).Run(mix: null, data);
        if (report.MixToCodingNoiseDb < LeastMixToNoiseDb)
        {
            throw new InputException(
                $"{release.Path}: what ffmpeg wrote does not sound like the mix. Raise --audio-kbps, or try another " +
                "format.");
        }
        return (audio, report);
    }

    private AudioWriter StartAudio(Stream stream) =>
        OutputFormat.Start(stream, OutputFormat.IsFlac(release.Path), Format, Tags);
}

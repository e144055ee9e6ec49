using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Containers;
using Ussr.Files.Output;
using Ussr.Files.Tags;
using Ussr.Songs.Stems;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Takes a song from its files to the one that is released, and to a sidecar if there is one.</summary>
/// <param name="job">Encodes the surveyed song.</param>
/// <param name="kind">What to write.</param>
/// <param name="format">That of the samples, unless the file is lossy.</param>
/// <param name="tags">The master's.</param>
internal sealed class ReleaseJob(EncodeJob job, ReleaseKind kind, AudioFormat format, AudioTags? tags)
{
    /// <summary>With noise this near the mix, what ffmpeg read back is not in line with what it was given.</summary>
    private const double LeastMixToNoiseDb = 1;

    public static ReleaseReport Run(Song given, string path, ReleaseOptions options, Work work)
    {
        var kind = ReleaseKind.Of(path, options);
        using var scratch = new ScratchSpace();
        SongPlan song = SongFiles.Gather(given, scratch, work);
        (AudioTags? tags, AudioFormat? master) = ReadMaster(song.Master, work);
        int givenRate = song.SampleRate;
        song = song.At(kind.Codec?.SampleRateFor(givenRate) ?? givenRate);
        var format = AudioFormat.Stereo(song.SampleRate, kind.BitsFor(master));

        tags?.ChangeRate(givenRate, song.SampleRate);
        using var outputs = new OutputFiles(song.Paths, options.MayReplace);
        Stream output = outputs.Create(path);
        Stream? sidecar = options.SidecarPath is null ? null : outputs.Create(options.SidecarPath);
        song = SongSurvey.Run(song, mayPassFullScale: format.IsFloat);
        var job = new ReleaseJob(new EncodeJob(song, kind.SettingsFor(song)), kind, format, tags);
        (EncodeTally tally, long dataBytes) =
            kind.Embeds ? job.Embed(output, sidecar, scratch) : (job.Encode(output, sidecar), sidecar?.Length ?? 0);
        long fileBytes = output.Length;
        work.Commit(outputs);

        return ReleaseFindings.Of(song, kind, tally) with
        {
            File = new AudioFile { Path = path, Format = format, Codec = kind.Codec?.Name, Length = song.Length },
            FileBytes = fileBytes,
            DataBytes = dataBytes,
            SourceSampleRate = givenRate,
        };
    }

    private static (AudioTags?, AudioFormat?) ReadMaster(AudioInput? input, Work work)
    {
        if (input is null)
            return (null, null);
        using var master = AudioReader.Open(input);
        AudioTags tags = master.ReadTags();
        if (tags.IsPartial)
            work.Warn($"{input}: it has over {AudioTags.MaxBytes / 1_000_000} MB of tags, and some are left out.");
        return (tags, master.Format);
    }

    private EncodeTally Encode(Stream audio, Stream? data) =>
        job.Run(OutputFormat.Start(audio, kind.Path, format, tags), data);

    private (EncodeTally, long DataBytes) Embed(Stream output, Stream? sidecar, ScratchSpace scratch)
    {
        using var data = new MemoryStream();
        var audio = new AudioInput(scratch["mix"], kind.Path);
        EncodeTally tally = kind.Codec is { } codec ? Lossy(codec, audio, data) : Lossless(audio, data);
        Memory<byte> bytes = data.GetBuffer().AsMemory(0, (int)data.Length);
        job.Song.Work.Warn(EmbeddedData.Write(audio, bytes, output, kind.Codec is null ? null : tags));
        sidecar?.Write(bytes.Span);
        return (tally, bytes.Length);
    }

    private EncodeTally Lossless(AudioInput audio, Stream data)
    {
        using FileStream file = File.Create(audio.Path);
        return Encode(file, data);
    }

    private EncodeTally Lossy(LossyCodec codec, AudioInput audio, Stream data)
    {
        LossyMix.Code(job.Song, codec, kind.AudioKbps ?? codec.UsualKbps, audio);
        EncodeTally tally = (job with { Coded = audio }).Run(mix: null, data);
        return tally.MixToCodingNoiseDb < LeastMixToNoiseDb
            ? throw new InputException($"{kind.Path}: what ffmpeg wrote does not sound like the mix.")
            {
                Trouble = Trouble.LossyRate,
            }
            : tally;
    }
}

using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Mp4;
using Ussr.Files.Output;
using Ussr.Files.Tags;
using Ussr.Songs.Decode;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Export;

/// <summary>A file to be written.</summary>
/// <param name="Path">Its name.</param>
/// <param name="Mark">What it holds, for its title.</param>
/// <param name="IsOptional">Whether it is left out if it is silent.</param>
internal sealed record ExportTarget(string Path, string Mark, bool IsOptional = false)
{
    /// <summary>An earlier file is replaced even by silence, or the folder would no longer sum to the mix.</summary>
    public bool IsWanted(DecodedFile file) => !IsOptional || !file.IsSilent || File.Exists(Path);
}

/// <summary>
/// Writes what is decoded from a mix, with the song's tags. Files that would clip are all turned down alike.
/// </summary>
/// <param name="mix">The song.</param>
/// <param name="kind">That of every file.</param>
/// <param name="mayReplace">Whether files that exist may be replaced.</param>
/// <param name="decode">Goes through the song once, and fills the files in their order.</param>
internal sealed class Exporter(MixFile mix, ExportKind kind, bool mayReplace, Action<DecodedFile[]> decode)
{
    private readonly AudioTags _tags = mix.ReadTags();
    private readonly AudioFormat _format = AudioFormat.Stereo(mix.SampleRate, kind.Bits);

    /// <summary>The peak of files of floating point, which are left as they are.</summary>
    public double FloatPeak { get; private set; }

    /// <summary>In place of the song's own. It cannot be negative, so then there is none.</summary>
    public long? TimeStamp { get; init; }

    public ExportReport Write(IReadOnlyList<ExportTarget> targets) =>
        kind.Codec is null ? WriteLossless(targets, gainDb: 0) : WriteLossy(targets, kind.Codec);

    /// <summary>The first file that is decoded is the master, and the others are the stems.</summary>
    public ExportReport WriteStemFile(
        string path, IReadOnlyList<(string Name, Colour? Colour)> labels, LossyCodec codec)
    {
        using var outputs = new OutputFiles(mix.Paths, mayReplace);
        Stream output = outputs.Create(path);
        using var batch = new LossyBatch(codec, _format, mix.Work);
        batch.Decode([.. Enumerable.Repeat(path, 1 + labels.Count)], decode);
        double gainDb = batch.Code(batch.Tracks);
        StemTrack[] stems =
        [
            .. labels.Select((label, index) => new StemTrack(
                label.Name, label.Colour?.ToString() ?? StemFileWriter.UsualColours[index],
                batch.Tracks[1 + index].Coded.Path)),
        ];
        StemFileWriter.Write(batch.Tracks[0].Coded, stems, TagsFor("stems"), output, mix.Work.Cancellation);
        mix.Work.Commit(outputs);
        return new ExportReport { Files = [batch.Described(batch.Tracks[0])], GainDb = gainDb };
    }

    // Few files clip, so the song is decoded again for those rather than kept aside for all.
    private ExportReport WriteLossless(IReadOnlyList<ExportTarget> targets, double gainDb)
    {
        using var outputs = new OutputFiles(mix.Paths, mayReplace);
        Stream[] streams = [.. targets.Select(target => outputs.Create(target.Path))];
        DecodedFile[] files =
        [
            .. targets.Zip(streams, (target, stream) =>
                new DecodedFile(OutputFormat.Start(stream, target.Path, _format, TagsFor(target.Mark)), gainDb)),
        ];
        decode(files);
        double peak = files.Max(file => file.Peak);
        if (peak > 1 && !_format.IsFloat)
        {
            outputs.Dispose();
            return WriteLossless(targets, gainDb + DecodedFile.FittingDb(peak));
        }

        FloatPeak = _format.IsFloat ? peak : 0;
        List<AudioFile> written = [];
        foreach ((ExportTarget target, DecodedFile file, Stream stream) in targets.Zip(files, streams))
        {
            file.Finish();
            if (target.IsWanted(file))
                written.Add(new AudioFile { Path = target.Path, Format = _format, Length = file.Length });
            else
                outputs.Discard(stream);
        }
        mix.Work.Commit(outputs);
        return new ExportReport { Files = written, GainDb = gainDb };
    }

    private ExportReport WriteLossy(IReadOnlyList<ExportTarget> targets, LossyCodec codec)
    {
        using var outputs = new OutputFiles(mix.Paths, mayReplace);
        foreach (ExportTarget target in targets)
            outputs.Check(target.Path);
        using var batch = new LossyBatch(codec, _format, mix.Work);
        batch.Decode([.. targets.Select(target => target.Path)], decode);
        (ExportTarget Target, LossyTrack Track)[] wanted =
            [.. targets.Zip(batch.Tracks).Where(pair => pair.First.IsWanted(pair.Second.Plain))];
        double gainDb = batch.Code(wanted.Select(pair => pair.Track));
        foreach ((ExportTarget target, LossyTrack track) in wanted)
            EmbeddedData.WriteTagsAlone(track.Coded, TagsFor(target.Mark), outputs.Create(target.Path));
        mix.Work.Commit(outputs);
        return new ExportReport { Files = [.. wanted.Select(pair => batch.Described(pair.Track))], GainDb = gainDb };
    }

    private AudioTags TagsFor(string mark) =>
        kind.Codec is null && TimeStamp is >= 0 and long stamp
            ? ExportTags.Stamped(_tags, mark, stamp)
            : ExportTags.Of(_tags, mark, keepsTimeStamp: kind.Codec is null && TimeStamp is null);
}

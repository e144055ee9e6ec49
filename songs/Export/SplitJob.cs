using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Containers.Mp4;
using Ussr.Files.Output;
using Ussr.Songs.Decode;

namespace Ussr.Songs.Export;

/// <summary>Decodes a mix into a file for each object or group, or into one stem file.</summary>
internal sealed class SplitJob(MixFile mix, MixScan scan, ExportKind kind, ExportOptions options)
{
    private const int MaxFiles = 256;

    private readonly NamedObject[] _objects = [.. scan.Objects];

    public static ExportReport Run(Mix given, string path, ExportOptions options, Work work)
    {
        bool isStemFile = StemFileWriter.IsNameOfOne(path);
        ExportKind kind = isStemFile ? ExportKind.OfStemFile(path, options) : ExportKind.OfFolder(path, options);
        var mix = MixFile.Open(given, work);
        MixScan opening = MixScan.OfOpening(mix);
        bool knowsAll = ObjectGrouping.AllMatch(options.Groups, [.. opening.Objects]);
        ExportReport report = DecodeJob.WithScan(knowsAll ? opening : opening.Whole(), scan =>
        {
            scan.WarnOfRequest();
            var job = new SplitJob(mix, scan, kind, options);
            return isStemFile && kind.Codec is { } codec ? job.IntoStemFile(path, codec) : job.IntoFolder(path);
        });
        return report with { Warnings = work.Warnings };
    }

    private ExportReport IntoFolder(string folder)
    {
        ObjectGroup[] groups = ObjectGrouping.Named(options.Groups, _objects);
        ObjectGroup[] parts = [.. groups, .. ObjectGrouping.Singly(_objects.Except(groups.SelectMany(g => g.Objects)))];
        if (parts.Length > MaxFiles)
            throw new InputException($"The mix's songs have {parts.Length} objects between them. Cut it into songs.");
        bool IsRest(ObjectGroup part) => !groups.Contains(part) && part.Objects[0].Index == Format.RestIndex;
        if (options.LeavesOut)
            parts = [.. parts.Where(part => !IsRest(part)).Select(Complement)];

        string[] names = SafeNames.Distinct(parts.Select(part => SafeNames.ForFile(part.Name)));
        ExportReport report = ExporterOf(parts).Write(
        [
            .. parts.Zip(names, (part, name) => new ExportTarget(
                Path.Join(folder, name + kind.Extension), part.Name,
                IsOptional: !options.LeavesOut && parts.Length > 1 && IsRest(part))),
        ]);
        if (report.GainDb < 0)
        {
            mix.Work.Warn(new Remark(
                $"{folder}: every file is turned down by {-report.GainDb:0.00} dB, since one would clip.",
                Trouble.ObjectClips));
        }
        return report with { Groups = groups };
    }

    private ExportReport IntoStemFile(string path, LossyCodec codec)
    {
        ObjectGroup[] stems = DjStems.Of(options.Groups, _objects);
        ExportReport report = ExporterOf([new ObjectGroup { Objects = _objects }, .. stems])
            .WriteStemFile(path, [.. stems.Select(stem => (stem.Name, ColourOf(stem)))], codec);
        if (report.GainDb < 0)
            mix.Work.Warn($"{path}: every track is turned down by {-report.GainDb:0.00} dB, since one would clip.");
        return report with { Groups = stems };
    }

    /// <summary>That of its first object which the artist has given one.</summary>
    private Colour? ColourOf(ObjectGroup stem)
    {
        IReadOnlyDictionary<int, Colour> colours = scan.Sections[0].Notes.Colours;
        return stem.Objects.Where(item => colours.ContainsKey(item.Index))
            .Select(item => (Colour?)colours[item.Index]).FirstOrDefault();
    }

    private ObjectGroup Complement(ObjectGroup part) =>
        new() { Name = $"without {part.Name}", Objects = [.. _objects.Except(part.Objects)] };

    private Exporter ExporterOf(ObjectGroup[] parts) => new(mix, kind, options.MayReplace, files =>
    {
        var job = new DecodeJob(mix, scan, options.Separator) { WantsObjects = true };
        job.Run(Stage.Splitting, new ObjectSums(scan.Sections, parts, files).Write);
        job.WarnOfUnreadFrames();
    })
    {
        TimeStamp = options.PlaceSeconds is double place
            ? (long)Math.Round((place - scan.DataStartSeconds) * mix.SampleRate)
            : null,
    };
}

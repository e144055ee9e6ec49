using System.Text;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Tags;
using Ussr.Songs.Check;
using Ussr.Songs.Pages;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Encode;

/// <summary>Takes a song from its files to checked releases, which share the work that they can.</summary>
internal sealed class ReleaseJob : IDisposable
{
    private readonly Song _given;
    private readonly ScratchSpace _scratch = new();
    private readonly Lazy<SongPlan> _gathered;

    /// <summary>What is learnt of a chain holds for one sample rate. A failure is kept too.</summary>
    private readonly Dictionary<(int Rate, bool IsFloat, bool Measures), Lazy<(SongPlan, SoundLevel?)>> _surveys = [];

    public ReleaseJob(Song given, Work work)
    {
        _given = given;
        _gathered = new(() => SongFiles.Gather(given, _scratch, work));
    }

    /// <summary>Every file that the song is made from.</summary>
    public IEnumerable<string> Inputs => _gathered.Value.Paths.Distinct();

    public ReleaseReport Write(string path, ReleaseOptions options)
    {
        var kind = ReleaseKind.Of(path, options);
        SongPlan gathered = _gathered.Value;
        SongPlan chosen = gathered.WithChoices(_given, options);
        SongPlan song = gathered.At(kind.SampleRateFor(gathered.SampleRate));
        (AudioTags? tags, AudioFormat? master) = ReadMaster(song);
        var format = AudioFormat.Stereo(song.SampleRate, kind.BitsFor(master));

        using var outputs = new OutputFiles(song.Paths, options.MayReplace);
        using var writer = new ReleaseWriter(kind, format, tags, outputs, _scratch);
        Stream? page = options.ReportPath is null ? null : outputs.Create(options.ReportPath);
        (song, SoundLevel? original) = Survey(song, format, options);
        Work work = song.Work.Branch();
        song = writer.Write(song with { Work = work, Notes = chosen.Notes, Quality = chosen.Quality }, original);

        ReleaseReport report = ReleaseFindings.Of(song, kind, writer.Tally) with
        {
            File = new AudioFile { Path = path, Format = format, Codec = kind.Codec?.Name, Length = song.Length },
            FileBytes = new FileInfo(writer.Audio.Path).Length,
            DataBytes = writer.DataBytes,
            SourceSampleRate = gathered.SampleRate,
        };
        if (writer.Truth is { } truth)
            report = Checked(report, writer, new ObjectCheck(truth, report.Stems, work), original, song);
        if (page is not null && report.Check is { } check)
        {
            IReadOnlyList<CheckSums> sums = CheckSums.Of([writer.Audio, writer.Sidecar, song.Master], work);
            page.Write(Encoding.UTF8.GetBytes(new ReleasePage(report, check).Html(sums)));
        }
        work.Commit(outputs);
        return report;
    }

    public void Dispose() => _scratch.Dispose();

    private static (AudioTags?, AudioFormat?) ReadMaster(SongPlan song)
    {
        if (song.Master is null)
            return (null, null);
        using var master = AudioReader.Open(song.Master);
        AudioTags tags = master.ReadTags();
        if (tags.IsPartial)
        {
            song.Work.Warn(
                $"{song.Master}: it has over {AudioTags.MaxBytes / 1_000_000} MB of tags, and some are left out.");
        }
        SamplePlaces.Move(tags, master.Format.SampleRate, song.SampleRate);
        return (tags, master.Format);
    }

    private (SongPlan, SoundLevel?) Survey(SongPlan song, AudioFormat format, ReleaseOptions options)
    {
        bool measures = !options.NoCheck || options.CeilingDbtp is not null;
        (int, bool, bool) key = (song.SampleRate, format.IsFloat, measures);
        _surveys.TryAdd(key, new(() => Survey(song with { Work = song.Work.Branch() }, format, measures)));
        return _surveys[key].Value;
    }

    /// <summary>A master is measured at its own rate. The stems' sum is no file, and is measured on the way.</summary>
    private static (SongPlan, SoundLevel?) Survey(SongPlan song, AudioFormat format, bool measures)
    {
        LevelMeter? sum = measures && song.Master is null ? new(song.SampleRate) : null;
        song = SongSurvey.Run(song, mayPassFullScale: format.IsFloat, hearSum: block => sum?.Add(block));
        return (song, measures && song.Master is { } master ? LevelMeter.Of(master, song.Work) : sum?.Level());
    }

    private static ReleaseReport Checked(
        ReleaseReport report, ReleaseWriter writer, ObjectCheck objects, SoundLevel? original, SongPlan song)
    {
        bool isMarked = report.Delivery != Delivery.SidecarOnly;
        var alone = new Mix(writer.Audio.Path);
        Mix withSidecar = alone with { SidecarPath = writer.Sidecar?.Path };
        var check = new CheckReport
        {
            Level = LevelMeter.Of(writer.Audio, song.Work),
            Original = original,
            DifferenceDb = writer.Tally.MixToDifferenceDb,
            Objects = objects.Of(isMarked || report.IsEmbedded ? alone : withSidecar),
            SidecarObjects = isMarked && writer.Sidecar is not null ? objects.Of(withSidecar) : [],
        };
        return report with
        {
            Check = check,
            Warnings = [.. report.Warnings, .. CheckWarnings.Of(report, check, writer.Options, song.Quality)],
        };
    }
}

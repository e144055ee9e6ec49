using System.Text;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Tags;
using Ussr.Songs.Check;
using Ussr.Songs.Pages;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Encode;

/// <summary>Takes a song from its files to a release that has been checked.</summary>
internal static class ReleaseJob
{
    public static ReleaseReport Run(Song given, string path, ReleaseOptions options, Work work)
    {
        var kind = ReleaseKind.Of(path, options);
        using var scratch = new ScratchSpace();
        SongPlan song = SongFiles.Gather(given, scratch, work).WithChoices(given, options);
        int givenRate = song.SampleRate;
        song = song.At(kind.SampleRateFor(givenRate));
        (AudioTags? tags, AudioFormat? master) = ReadMaster(song);
        var format = AudioFormat.Stereo(song.SampleRate, kind.BitsFor(master));

        using var outputs = new OutputFiles(song.Paths, options.MayReplace);
        using var writer = new ReleaseWriter(kind, format, tags, outputs, scratch);
        Stream? page = options.ReportPath is null ? null : outputs.Create(options.ReportPath);
        (song, SoundLevel? original) = Survey(song, format, options);
        song = writer.Write(song, original);

        ReleaseReport report = ReleaseFindings.Of(song, kind, writer.Tally) with
        {
            File = new AudioFile { Path = path, Format = format, Codec = kind.Codec?.Name, Length = song.Length },
            FileBytes = new FileInfo(writer.Audio.Path).Length,
            DataBytes = writer.DataBytes,
            SourceSampleRate = givenRate,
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

    /// <summary>A master is measured at its own rate. The stems' sum is no file, and is measured on the way.</summary>
    private static (SongPlan, SoundLevel?) Survey(SongPlan song, AudioFormat format, ReleaseOptions options)
    {
        bool measures = !options.NoCheck || options.CeilingDbtp is not null;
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

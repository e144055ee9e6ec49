using System.Text;
using Ussr.Dsp;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Reports;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs;
using Ussr.Songs.Decode;
using Ussr.Songs.Encode;
using Ussr.Songs.Stems;

namespace Ussr.Evaluation.Jobs;

/// <summary>Releases a song as a temporary WAV file, splits that, and scores the objects as they come out.</summary>
/// <param name="given">The song.</param>
/// <param name="options">How it would be released. A sidecar is kept.</param>
/// <param name="separator">How the objects are taken out.</param>
/// <param name="inWords">Gives a warning with its cure, for the notes.</param>
public sealed class EvaluateJob(Song given, ReleaseOptions options, Separator separator, Func<Remark, string> inWords)
{
    private int Bits => options.Bits ?? 24;

    private string DeliveryInWords => (options.NoWatermark ? "sidecar" : $"{Bits}-bit watermark")
        + (options.NoResidual ? ", no residual" : "")
        + (separator == Separator.Pcmv ? ", PCMV" : ", Wiener");

    /// <summary>Gives the scores, and writes them as a page if there is a path for one.</summary>
    public Assessment Run(string? pagePath, IProgress<SongProgress>? progress, CancellationToken cancellation)
    {
        var work = new Work(progress, cancellation);
        var kind = ReleaseKind.Of("mix.wav", options);
        using var scratch = new ScratchSpace();
        SongPlan song = SongFiles.Gather(given, scratch, work).WithChoices(given, options);
        using var outputs = new OutputFiles(song.Paths, options.MayReplace);
        Stream? html = pagePath is null ? null : outputs.Create(pagePath);
        Stream? sidecar = options.SidecarPath is null ? null : outputs.Create(options.SidecarPath);

        song = SongSurvey.Run(song, mayPassFullScale: false);
        Scorer.CheckLength(song.Length, song.SampleRate);
        AssessmentPage? page = html is null ? null : new(song.StemCount, song.SampleRate, song.Length);
        var job = new EncodeJob(song, kind.SettingsFor(song)) { Watch = page is null ? null : page.Follow };
        string mixPath = scratch[kind.Path], sidecarPath = scratch["mix.ussr"];
        ReleaseReport release = ReleaseFindings.Of(song, kind, Encode(job, mixPath, sidecarPath, sidecar));
        if (release.Totals.FramesEmpty == release.Totals.Frames)
            throw new InputException("The mix is silent, or too quiet to carry data, so there is nothing to score.");
        var mix = new Mix(mixPath) { SidecarPath = options.NoWatermark ? sidecarPath : null };
        Assessment assessment = Score(song, release, MixFile.Open(mix, work), page);
        if (page is not null)
            html?.Write(Encoding.UTF8.GetBytes(page.Html(assessment)));
        work.Commit(outputs);
        return assessment;
    }

    private EncodeTally Encode(EncodeJob job, string mixPath, string sidecarPath, Stream? keptSidecar)
    {
        using FileStream mix = File.Create(mixPath);
        using FileStream? sidecar = keptSidecar is null ? null : File.Create(sidecarPath);
        EncodeTally tally = job.Run(AudioWriter.Wav(mix, AudioFormat.Stereo(job.Song.SampleRate, Bits)), sidecar);
        if (sidecar is not null && keptSidecar is not null)
        {
            sidecar.Position = 0;
            sidecar.CopyTo(keptSidecar);
        }
        return tally;
    }

    private Assessment Score(SongPlan song, ReleaseReport release, MixFile mix, AssessmentPage? page)
    {
        MixScan scan = MixScan.OfOpening(mix).Whole();
        using var judge = new Judge(song, page);
        var job = new DecodeJob(mix, scan, separator) { WantsObjects = true };
        job.Run(Stage.Scoring, (block, part, _) => judge.Add(block, part));
        Scores scores = judge.Finish();
        return new Assessment(scores)
        {
            Title = song.Stems.Title,
            Delivery = DeliveryInWords,
            SampleRate = song.SampleRate,
            Seconds = (double)song.Length / song.SampleRate,
            Kbps = release.Totals.UsedKbps,
            CapacityKbps = release.Totals.CapacityKbps,
            MixToWatermarkDb = release.Totals.MixToWatermarkDb,
            Frames = release.Totals.Frames,
            FramesEmpty = release.Totals.FramesEmpty,
            FramesDescriptionOnly = release.Totals.FramesDescriptionOnly,
            InMaster = judge.InMaster([.. release.Stems.Select(stem => stem.MatchDb ?? double.NaN)]),
            Notes = [.. MasterNotes(release), .. Notes(scores, release, scan.Frames)],
        };
    }

    private IEnumerable<string> MasterNotes(ReleaseReport release) => release.Master is not { } master ? [] :
    [
        .. master.Edits.Select(edit => $"The master {edit}."), .. master.Corrections.Select(line => $"{line}."),
        .. master.Warnings.Select(inWords),
        "Listeners get each stem as it sounds in the master, and those scores are estimates, good to about 3 dB. In " +
        "the JSON they are inMaster; its other scores are against the stems, so the master's sound counts as error.",
    ];

    private IEnumerable<string> Notes(Scores scores, ReleaseReport release, FrameTally decoded)
    {
        EncoderStatus totals = release.Totals;
        if (release.GainDb < 0)
            yield return $"Everything was turned down by {-release.GainDb:0.0} dB, since the mix would clip.";
        if (options is { SidecarPath: not null, NoWatermark: false })
            yield return "These are the watermark's scores. Add --no-watermark for the sidecar's.";
        if (totals.FramesEmpty > 0)
            yield return $"{totals.FramesEmpty} of {totals.Frames} frames are too quiet to carry data.";
        if (decoded.Damaged > 0)
            yield return $"The decoder could not read {decoded.Damaged} of {totals.Frames} frames.";
        foreach (ObjectScore silent in scores.Objects.Where(score => double.IsNaN(score.Sdr)))
            yield return $"{silent.Name} is silent, and is left out of the means.";
    }
}

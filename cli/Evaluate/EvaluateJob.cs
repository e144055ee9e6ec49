using Ussr.Cli.Decode;
using Ussr.Cli.Encode;
using Ussr.Dsp;
using Ussr.Evaluation;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Reports;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Cli.Evaluate;

/// <summary>Does what encode and split do, through a temporary file, and scores the objects as they come out.</summary>
internal sealed record EvaluateJob(Song Song, EncoderSettings Settings, int Bits, Separator Separator)
{
    /// <summary>A report that is to watch.</summary>
    public AssessmentPage? Page { get; init; }

    private bool UsesSidecar => Settings.Delivery == Delivery.SidecarOnly;

    private string DeliveryInWords => (UsesSidecar ? "sidecar" : $"{Bits}-bit watermark")
        + (Settings.Residual ? "" : ", no residual")
        + (Separator == Separator.Pcmv ? ", PCMV" : ", Wiener");

    /// <param name="keptSidecar">Where to put a copy of the sidecar, if one was asked for.</param>
    public Assessment Run(Stream? keptSidecar)
    {
        using var scratch = new ScratchSpace();
        string mixPath = scratch["mix.wav"], sidecarPath = scratch["mix.ussr"];
        EncodeReport report = Encode(mixPath, sidecarPath, keptSidecar);
        if (report.Totals.FramesEmpty == report.Totals.Frames)
            throw new InputException("The mix is silent, or too quiet to carry data, so there is nothing to score.");
        Mix mix = Mix.Open(mixPath, UsesSidecar ? sidecarPath : null) with { Separator = Separator };
        MixScan scan = MixScan.OfOpening(mix).Whole();
        using var judge = new Judge(Song, Page);
        new DecodeJob(mix, scan) { WantsObjects = true }.Run("Scoring", (block, part, _) => judge.Add(block, part));
        Scores scores = judge.Finish();
        var fit = new FitSummary(Song, report);
        return new Assessment(scores)
        {
            Title = Song.Stems.Title,
            Delivery = DeliveryInWords,
            SampleRate = Song.SampleRate,
            Seconds = (double)Song.Length / Song.SampleRate,
            Kbps = report.UsedKbps,
            CapacityKbps = report.CapacityKbps,
            MixToWatermarkDb = report.MixToWatermarkDb,
            Frames = report.Totals.Frames,
            FramesEmpty = report.Totals.FramesEmpty,
            FramesDescriptionOnly = report.Totals.FramesDescriptionOnly,
            InMaster =
                judge.InMaster([.. report.Fits.Select((one, stem) => fit.IsLeftOut(stem) ? double.NaN : one.MatchDb)]),
            Notes = [.. MasterNotes(fit), .. Notes(scores, report.Totals, scan.Frames, keptSidecar is not null)],
        };
    }

    private EncodeReport Encode(string mixPath, string sidecarPath, Stream? keptSidecar)
    {
        using FileStream mix = File.Create(mixPath);
        using FileStream? sidecar = keptSidecar is null ? null : File.Create(sidecarPath);
        var job = new EncodeJob(Song, Settings) { Watch = Page is null ? null : Page.Follow };
        EncodeReport report = job.Run(AudioWriter.Wav(mix, AudioFormat.Stereo(Song.SampleRate, Bits)), sidecar);
        if (sidecar is not null && keptSidecar is not null)
        {
            sidecar.Position = 0;
            sidecar.CopyTo(keptSidecar);
        }
        return report;
    }

    private IEnumerable<string> MasterNotes(FitSummary fit) => Song.MasterPath is null ? [] :
    [
        .. fit.Edits().Select(edit => $"The master {edit}."), .. fit.Stems().Select(line => $"{line}."),
        .. fit.Warnings(),
        "Listeners get each stem as it sounds in the master, and those scores are estimates, good to about 3 dB. In " +
        "the JSON they are inMaster; its other scores are against the stems, so the master's sound counts as error.",
    ];

    private IEnumerable<string> Notes(Scores scores, EncoderStatus totals, FrameTally decoded, bool hasSidecar)
    {
        if (Song.GainDb < 0)
            yield return $"Everything was turned down by {-Song.GainDb:0.0} dB, since the mix would clip.";
        if (hasSidecar && !UsesSidecar)
            yield return "These are the watermark's scores. Add --no-watermark for the sidecar's.";
        if (totals.FramesEmpty > 0)
            yield return $"{totals.FramesEmpty} of {totals.Frames} frames are too quiet to carry data.";
        if (decoded.Damaged > 0)
            yield return $"The decoder could not read {decoded.Damaged} of {totals.Frames} frames.";
        foreach (ObjectScore silent in scores.Objects.Where(score => double.IsNaN(score.Sdr)))
            yield return $"{silent.Name} is silent, and is left out of the means.";
    }
}

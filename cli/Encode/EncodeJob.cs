using Ussr.Cli.Shell;
using Ussr.Cli.Streaming;
using Ussr.Dsp;
using Ussr.Dsp.Match;
using Ussr.Dsp.Sidecars;
using Ussr.Files;

namespace Ussr.Cli.Encode;

/// <summary>Runs a surveyed song through the encoder.</summary>
internal sealed record EncodeJob(Song Song, EncoderSettings Settings)
{
    /// <summary>Told the samples heard so far, and the status, after every block.</summary>
    public Action<long, EncoderStatus>? Watch { get; init; }

    /// <summary>The mix after a lossy coder, if the data is to be made for that.</summary>
    public AudioInput? Coded { get; init; }

    /// <summary>
    /// Writes the marked mix and the sidecar, where there is a place for each. Both are finished after.
    /// </summary>
    public EncodeReport Run(AudioWriter? mix, Stream? sidecar)
    {
        if (sidecar is null || !Settings.Residual)
            return Pass("Encoding", mix, sidecar, budget: null);
        var budget = new SongBudget();
        EncodeJob weighing = this with { Settings = Settings with { Delivery = Delivery.SidecarOnly }, Watch = null };
        weighing.Pass("Weighing", mix: null, sidecar: null, budget);
        budget.Share();
        return Pass("Encoding", mix, sidecar, budget);
    }

    private EncodeReport Pass(string title, AudioWriter? mix, Stream? sidecar, SongBudget? budget)
    {
        var encoder = new Encoder(Song.SampleRate, Song.StemCount) { Settings = Settings, Budget = budget };
        foreach ((int index, string name) in Song.Stems.Names.Index())
            encoder.Names.Set(index, name);
        if (Song.Learnt is { } learnt)
            encoder.Recall(learnt);
        SidecarWriter? sidecarWriter = sidecar is null ? null : new SidecarWriter(sidecar, Song.SampleRate);
        encoder.Sidecar = sidecarWriter;

        var report = new EncodeReport();
        var finisher = new MixFinisher(mix?.Format.Bits ?? 32, report);
        using var reader = new SongReader(Song);
        using var progress = new ProgressBar(title, Song.Length, Song.SampleRate);
        using LossyMix.Reader? coded = Coded is null ? null : new LossyMix.Reader(Coded, bus: Song.StemCount);
        CodingNoise? noise = Coded is null ? null : new CodingNoise(EncoderPipeline.AheadSamples);
        new EncoderPipeline(encoder, Song.SampleRate, Song.StemCount, noise).Run(
            block =>
            {
                coded?.Read(block);
                return reader.Read(block, EncoderPipeline.Delay.FlushSamples);
            },
            finisher.Finish,
            (block, status) =>
            {
                Range output = block.Output(EncoderPipeline.Delay);
                mix?.Write(block.Left[output], block.Right[output]);
                report.Follow(status);
                Watch?.Invoke(block.End, status);
                progress.Show(Math.Max(block.End - EncoderPipeline.Delay.Samples, 0));
            });
        mix?.Finish();
        report.MixToCodingNoiseDb = noise?.MixToNoiseDb ?? double.PositiveInfinity;
        sidecarWriter?.Finish();
        report.Fits = [.. Enumerable.Range(0, Song.StemCount).Select(encoder.Fit)];
        return report;
    }
}

using Ussr.Dsp;
using Ussr.Dsp.Match;
using Ussr.Dsp.Sidecars;
using Ussr.Files;
using Ussr.Songs.Check;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Runs a surveyed song through the encoder.</summary>
internal sealed record EncodeJob(SongPlan Song, EncoderSettings Settings)
{
    /// <summary>Told the samples heard so far, and the status, after every block.</summary>
    public Action<long, EncoderStatus>? Watch { get; init; }

    /// <summary>The mix after a lossy coder, if the data is to be made for that.</summary>
    public AudioInput? Coded { get; init; }

    /// <summary>Gets the objects as the encoder is given them, for a check.</summary>
    public TrueObjects? Truth { get; init; }

    /// <summary>
    /// Writes the marked mix and the sidecar, where there is a place for each. Both are finished after.
    /// </summary>
    public EncodeTally Run(AudioWriter? mix, Stream? sidecar)
    {
        if (sidecar is null || !Settings.Residual)
            return Pass(Stage.Encoding, mix, sidecar, budget: null);
        var budget = new SongBudget();
        // Beside a watermark, the sidecar keeps to its rate and to no quality.
        QualityTarget quality = Settings.Delivery == Delivery.SidecarOnly ? Settings.Quality : default;
        var weighing =
            new EncodeJob(Song, Settings with { Delivery = Delivery.SidecarOnly, Quality = quality }) { Coded = Coded };
        weighing.Pass(Stage.Weighing, mix: null, sidecar: null, budget);
        budget.Share();
        return Pass(Stage.Encoding, mix, sidecar, budget);
    }

    private EncodeTally Pass(Stage stage, AudioWriter? mix, Stream? sidecar, SongBudget? budget)
    {
        var encoder = new Encoder(Song.SampleRate, Song.StemCount) { Settings = Settings, Budget = budget };
        foreach ((int index, string name) in Song.Stems.Names.Index())
            encoder.Names.Set(index, name);
        if (Song.Learnt is { } learnt)
            encoder.Recall(learnt);
        SidecarWriter? sidecarWriter = sidecar is null ? null : new SidecarWriter(sidecar, Song.SampleRate);
        encoder.Sidecar = sidecarWriter;

        var tally = new EncodeTally();
        var finisher = new MixFinisher(mix?.Format.Bits ?? 32, tally);
        using var reader = new SongReader(Song);
        Action<Block> show = Song.Begin(stage);
        using LossyMix.Reader? coded = Coded is null ? null : new LossyMix.Reader(Coded, bus: Song.StemCount);
        CodingNoise? noise = Coded is null ? null : new CodingNoise(EncoderPipeline.AheadSamples);
        new EncoderPipeline(encoder, Song.SampleRate, Song.StemCount, noise) { Truth = Truth }.Run(
            Song.Work.Pipeline,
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
                tally.Follow(status);
                Watch?.Invoke(block.End, status);
                show(block);
            });
        mix?.Finish();
        tally.MixToCodingNoiseDb = noise?.MixToNoiseDb ?? double.PositiveInfinity;
        sidecarWriter?.Finish();
        tally.Fits = [.. Enumerable.Range(0, Song.StemCount).Select(encoder.Fit)];
        return tally;
    }
}

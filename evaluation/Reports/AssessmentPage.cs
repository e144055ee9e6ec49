using Ussr.Dsp;
using Ussr.Evaluation.Numerics;
using Ussr.Songs.Pages;
using static Ussr.Dsp.Format;

namespace Ussr.Evaluation.Reports;

/// <summary>The report on one song. It watches the song go by, and keeps only what it will show.</summary>
internal sealed class AssessmentPage
{
    private const int MaxRatePoints = 400;

    private readonly int _sampleRate;
    private readonly long _length;
    private readonly ObjectPortrait[] _objects;
    private readonly SlidingWindow _frames;
    private readonly List<Point> _capacity = [], _used = [];

    /// <summary>Starts on a song of a known length.</summary>
    public AssessmentPage(int objects, int sampleRate, long length)
    {
        _sampleRate = sampleRate;
        _length = length;
        _objects = [.. Enumerable.Range(0, objects).Select(bus => new ObjectPortrait(bus, sampleRate, length))];
        BusBlock stems = new(objects, FrameSamples), estimates = new(objects, FrameSamples);
        _frames = new SlidingWindow(
            [stems, estimates],
            start => Array.ForEach(_objects, one => one.AddFrame(stems, estimates, start + HopSamples)));
    }

    /// <summary>Takes the encoder's status once it has heard so many samples.</summary>
    public void Follow(long samples, EncoderStatus status)
    {
        long delivered = samples - Encoder.LatencySamples;
        if (status.Frames == 0 || delivered > _length || delivered * MaxRatePoints < _used.Count * _length)
            return;
        _capacity.Add(new Point((double)delivered / _sampleRate, status.CapacityKbps));
        _used.Add(new Point((double)delivered / _sampleRate, status.UsedKbps));
    }

    /// <summary>Takes the next <paramref name="count"/> samples, from the start of each block.</summary>
    public void Add(BusBlock stems, BusBlock estimates, int count)
    {
        _frames.Add([stems, estimates], count);
        for (int bus = 0; bus < _objects.Length; bus++)
            _objects[bus].Passage.Add(stems, estimates, bus, count);
    }

    /// <summary>The whole page, once the whole song has been added.</summary>
    public string Html(Assessment assessment)
    {
        _frames.Flush();
        return Page.Of(
            $"What listeners get: {assessment.Title}",
            $"{assessment.Delivery} · {Page.Number(assessment.Seconds)} s at {assessment.SampleRate} Hz",
            assessment.Notes,
            [
                Tiles(assessment),
                "<h2>Objects</h2>",
                Table.Of(assessment).Html(),
                "<h2>Over time</h2>",
                Quality(assessment).Svg(),
                Capacity(assessment).Svg(),
                "<h2>Look and listen</h2>",
                $"<p class=\"quiet\">Each spectrogram is the whole song in Hz, down to {SpectrogramImage.RangeDb} dB " +
                    "under the original's peak. The players have the object's loudest seconds.</p>",
                .. assessment.Objects.Select((score, bus) =>
                    _objects[bus].Html(score with { Sdr = assessment.InMaster?[bus].Sdr ?? score.Sdr })),
                Table.Glossary,
            ]);
    }

    private static string Tiles(Assessment a)
    {
        static (string, string) Db(double value, string meaning) => ($"{Page.Number(value)} dB", meaning);
        return Page.Tiles(
            a.MeanInMaster is { } heard
                ? Db(heard.Sdr, "mean SDR of the objects, as they sound in the master")
                : Db(a.MeanSdr, "mean SDR of the objects"),
            a.MeanInMaster is { } muted
                ? Db(muted.MutedDb, "of an object is left when it is muted")
                : Db(a.RemixSdr, $"mean SDR of ten remixes; the worst has {Page.Number(a.RemixSdrs.Min())} dB"),
            ($"{Page.Number(a.KbpsPerObject)} kbit/s",
                $"for each object: {a.Kbps:0} in all, with room for {a.CapacityKbps:0}"),
            double.IsFinite(a.MixToWatermarkDb)
                ? Db(a.MixToWatermarkDb, "from the mix down to the watermark")
                : ("No watermark", "the audio is untouched"));
    }

    private Chart Quality(Assessment assessment)
    {
        // Neighbouring styles are alike, for systems that are related. Every third one sets objects apart.
        Series[] lines =
            [.. _objects.Select((one, bus) => new Series(assessment.Objects[bus].Name, 3 * bus, one.SdrOverTime()))];
        var scale = Axis.Linear(
            "SDR, dB", lines.SelectMany(line => line.Points).Select(point => Math.Clamp(point.Y, -20, 100)));
        string title = assessment.InMaster is null
            ? "Quality of each object while it plays"
            : "Quality of the coding while each object plays, before the error of the match";
        return new Chart(title, Axis.Time(assessment.Seconds), scale, lines);
    }

    private Chart Capacity(Assessment assessment) => new(
        "Room for data, averaged over a second",
        Axis.Time(assessment.Seconds),
        Axis.Linear("kbit/s", _capacity.Concat(_used).Select(point => point.Y).Append(0)),
        [new Series("used", 0, _used), new Series("capacity", 1, _capacity)])
    {
        Height = 280,
    };
}

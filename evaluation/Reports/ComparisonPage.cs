using Ussr.Songs.Pages;

namespace Ussr.Evaluation.Reports;

/// <summary>A comparison as plots of quality against rate, and a table.</summary>
public static class ComparisonPage
{
    /// <summary>A few failures far below this would squeeze every other curve, so the scales stop here.</summary>
    private const double LowestDb = -10;

    /// <summary>The whole page.</summary>
    public static string Html(Comparison comparison) => Page.Of(
        $"Systems compared: {comparison.Title}",
        $"{string.Join(", ", comparison.Objects)} · {Page.Number(comparison.Seconds)} s at {comparison.SampleRate} Hz",
        comparison.Notes,
        [
            "<p>Every rate is counted from the bytes that a decoder read, without the mix. Point at a marker for its " +
                $"setting. Scores under {LowestDb} dB are drawn at the foot of the scale.</p>",
            QualityAgainstRate(comparison, "Quality against rate"),
            Plot(comparison, "Ten remixes", "SDR of the remix, dB", outcome => outcome.RemixSdr),
            Plot(comparison, "Leakage from other objects", "Mean SIR, dB", outcome => outcome.MeanSir),
            Plot(comparison, "Missing sound", "Mean SNRF, dB", outcome => outcome.MeanSnrf),
            Plot(comparison, "Bands kept", "Mean auditory bandwidth, %", outcome => outcome.MeanBandwidth),
            "<h2>Every run</h2>",
            "<p class=\"quiet\">Rates are for each object, and scores are means over the objects.</p>",
            Table.Of(comparison).Html(),
            Table.Glossary,
        ]);

    /// <summary>The main plot, as an SVG file.</summary>
    public static string QualityAgainstRate(Comparison comparison, string title) =>
        Plot(comparison, title, "Mean SDR of the objects, dB", outcome => outcome.MeanSdr);

    private static string Plot(Comparison comparison, string title, string scoreName, Func<Outcome, double> score)
    {
        Point[] Points(IEnumerable<Outcome> outcomes) => [.. outcomes.Select(o => new Point(
            o.KbpsPerObject,
            score(o),
            $"{o.Label}, {o.Setting}: {Page.Number(score(o))} at {Page.Number(o.KbpsPerObject)} kbit/s"))];

        IReadOnlyList<Outcome> runs = comparison.Systems;
        Series[] lines = [.. runs.GroupBy(outcome => outcome.Label).Select(system => new Series(
            system.Key,
            Contest.AllLabels.TakeWhile(label => label != system.Key).Count(),
            Points(system.Where(outcome => !outcome.IsVariant)))
        {
            IsBold = system.Key == "product",
            Apart = Points(system.Where(outcome => outcome.IsVariant)),
        })];
        var rates = Axis.Logarithmic("Side information, kbit/s per object", runs.Select(run => run.KbpsPerObject));
        var scores = Axis.Linear(scoreName, runs.Select(run => Math.Max(score(run), LowestDb)));
        string? footnote = lines.Any(line => line.Apart.Count > 0) ? "Hollow: other settings" : null;
        return new Chart(title, rates, scores, lines) { Height = 520, Footnote = footnote }.Svg();
    }
}

using System.Globalization;
using Ussr.Evaluation.Metrics;
using Ussr.Songs.Pages;

namespace Ussr.Evaluation.Reports;

/// <summary>Scores in rows and columns, for the terminal or a page.</summary>
public sealed class Table
{
    /// <summary>What the headings mean, for the foot of a page.</summary>
    internal const string Glossary = """
        <h2>The scores</h2>
        <dl>
        <dt>SDR</dt><dd>The stem against the whole error, in dB. Every 6 dB halves the error's amplitude.</dd>
        <dt>SIR</dt><dd>The stem against what leaks in from the other stems, in dB.</dd>
        <dt>SAR</dt><dd>All that comes from any stem against what comes from none, in dB.</dd>
        <dt>NSDR</dt><dd>How much the SDR betters that of the untouched mix, in dB.</dd>
        <dt>SNRF</dt><dd>The stem against what is missing from it, in dB, with every auditory band counted alike.</dd>
        <dt>Bandwidth</dt><dd>The share of the stem's auditory bands that are no more than 6 dB too quiet.</dd>
        <dt>Remix</dt><dd>The SDR of ten remixes with new pans and gains from −6 to +3 dB.</dd>
        </dl>
        <p class="quiet">These measure signals. None of them is a model of hearing, or stands in for listening.</p>
        """;

    private static readonly string[] Headings = ["SDR", "SIR", "SAR", "NSDR", "SNRF", "Bandwidth"];
    private static readonly string[] HeardHeadings = ["SDR", "Before coding", "Left if muted", "Against the rest"];

    private readonly int _wordColumns;
    private readonly string[][] _rows;

    private Table(int wordColumns, string[][] rows)
    {
        _wordColumns = wordColumns;
        _rows = rows;
    }

    /// <summary>
    /// A row for each object, and their mean. With a master, the scores are those that a listener meets.
    /// </summary>
    public static Table Of(Assessment assessment) => new(wordColumns: 1, assessment.InMaster is { } heard
        ? [["Object", .. HeardHeadings], .. heard.Append(HeardScore.Mean(heard)).Select(Row)]
        : [["Object", .. Headings], .. assessment.Objects.Append(assessment.Mean).Select(Row)]);

    /// <summary>A row for each system and setting.</summary>
    public static Table Of(Comparison comparison) => new(
        wordColumns: 2, [["System", "Setting", "kbit/s", .. Headings, "Remix"], .. comparison.Systems.Select(Row)]);

    /// <summary>Plain lines, with the columns aligned.</summary>
    public IEnumerable<string> Lines()
    {
        int[] widths = [.. _rows[0].Select((_, column) => _rows.Max(row => row[column].Length))];
        return _rows.Select(row => string.Join("  ", row.Select((cell, column) =>
            column < _wordColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]))));
    }

    internal string Html() => Page.Table(_wordColumns, _rows);

    private static string Percent(double value) =>
        double.IsFinite(value) ? value.ToString("0'%'", CultureInfo.InvariantCulture) : "-";

    private static string[] Row(ObjectScore score) =>
        [score.Name, .. Cells(score.Sdr, score.Sir, score.Sar, score.Nsdr, score.Snrf), Percent(score.Bandwidth)];

    private static string[] Row(HeardScore score) =>
        [score.Name, .. Cells(score.Sdr, score.MatchSdr, score.MutedDb, score.MutedToMixDb)];

    private static string[] Row(Outcome o) =>
    [
        o.Label, o.Setting, .. Cells(o.KbpsPerObject, o.MeanSdr, o.MeanSir, o.MeanSar, o.MeanNsdr, o.MeanSnrf),
        Percent(o.MeanBandwidth), Page.Number(o.RemixSdr),
    ];

    private static IEnumerable<string> Cells(params double[] values) => values.Select(Page.Number);
}

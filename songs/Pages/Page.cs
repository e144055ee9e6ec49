using System.Globalization;
using System.Net;
using Ussr.Songs.Check;

namespace Ussr.Songs.Pages;

/// <summary>The frame of a report: one HTML file that fetches nothing and runs no script.</summary>
internal static class Page
{
    public static string Of(
        string title, string subtitle, IEnumerable<string> notes, IEnumerable<string> sections) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Encode(title)}</title>
        <style>
        {Style()}</style>
        </head>
        <body>
        <h1>{Encode(title)}</h1>
        <p class="quiet">{Encode(subtitle)}</p>
        {string.Concat(notes.Select(note => $"<p class=\"note\">{Encode(note)}</p>"))}
        {string.Join('\n', sections)}
        </body>
        </html>

        """;

    public static string Encode(string words) => WebUtility.HtmlEncode(words);

    /// <summary>Headline figures side by side, each with what it means.</summary>
    public static string Tiles(params IEnumerable<(string Figure, string Meaning)> tiles) => "<div class=\"tiles\">"
        + string.Concat(tiles.Select(tile => $"<div><b>{Encode(tile.Figure)}</b>{Encode(tile.Meaning)}</div>"))
        + "</div>";

    /// <summary>The first row holds the headings. The first columns hold words, and the others numbers.</summary>
    public static string Table(int wordColumns, string[][] rows)
    {
        string Cells(string[] row, string tag) => string.Concat(row.Select((cell, column) =>
            $"<{tag}{(column < wordColumns ? " class=\"word\"" : "")}>{Encode(cell)}</{tag}>"));
        string Line(string[] row, int index) =>
            $"<tr{(index > 1 && rows[index - 1][0] == row[0] ? " class=\"more\"" : "")}>" +
            $"{Cells(row, index == 0 ? "th" : "td")}</tr>\n";
        return $"<div class=\"wide\"><table>\n{string.Concat(rows.Select(Line))}</table></div>";
    }

    public static string Sums(CheckSums file) =>
        $"<p class=\"sums\"><b>{Encode(file.Name)}</b>, {file.Bytes} bytes<br>" +
        $"<code>SHA-256 {file.Sha256}</code><br><code>MD5 {file.Md5}</code></p>";

    /// <summary>To one decimal place, or a dash if there is no figure.</summary>
    public static string Number(double value) =>
        double.IsFinite(value) ? (Math.Round(value, 1) + 0).ToString("0.0", CultureInfo.InvariantCulture) : "-";

    private static string Style()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}

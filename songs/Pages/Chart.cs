using System.Net;
using System.Text;

namespace Ussr.Songs.Pages;

/// <summary>A point of a series. One with a note gets a marker, which shows the note under the pointer.</summary>
internal readonly record struct Point(double X, double Y, string? Note = null);

/// <summary>A line on a chart. It breaks wherever a value is NaN.</summary>
/// <param name="Name">For the legend.</param>
/// <param name="Style">Picks the colour and the marker.</param>
/// <param name="Points">In order.</param>
internal sealed record Series(string Name, int Style, IReadOnlyList<Point> Points)
{
    public bool IsBold { get; init; }

    /// <summary>Points that belong to the series but not to its line. Their markers are hollow.</summary>
    public IReadOnlyList<Point> Apart { get; init; } = [];
}

/// <summary>A line chart as SVG, on its own white ground so that it reads on a dark page too.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Lines)
{
    private const int Width = 900, Left = 60, Right = Width - 160, Top = 44, LegendRow = 21, MaxNameLength = 17;

    private static readonly string[] Colours =
    [
        "#c8102e", "#1f5fbf", "#4aa8e0", "#7a5cc6", "#8a8f98", "#b5651d", "#1b8a5a", "#7cb518",
        "#e88a00", "#d6549b", "#00a3a3", "#222222", "#b8a000", "#5c3d2e", "#ff7f6b", "#31456a",
    ];

    private static readonly string[] Markers =
    [
        "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z", "m0-4.5l4.5 8h-9z",
        "m0-5l5 5-5 5-5-5z", "m0 4.5l4.5-8h-9z",
    ];

    public int Height { get; init; } = 400;

    /// <summary>A line under the legend.</summary>
    public string? Footnote { get; init; }

    private int Bottom => Height - 48;

    public string Svg()
    {
        var svg = new StringBuilder();
        svg.AppendLine($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" " +
            $"aria-label=\"{WebUtility.HtmlEncode(Title)}\" " +
            "font-family=\"system-ui, sans-serif\" font-size=\"13\" fill=\"#30343b\">");
        svg.AppendLine(Tag($"<rect width=\"{Width}\" height=\"{Height}\" rx=\"6\" fill=\"#fff\"/>"));
        svg.AppendLine(Text(Left, 26, Title, "font-size=\"15\" font-weight=\"600\""));
        foreach (string part in Axes().Concat(Lines.Reverse().SelectMany(Line)).Concat(Lines.SelectMany(Legend)))
            svg.AppendLine(part);
        if (Footnote is not null)
            svg.AppendLine(Text(Right + 16, Top + 12 + Lines.Count * LegendRow + 4, Footnote, "font-size=\"11\""));
        return svg.AppendLine("</svg>").ToString();
    }

    private static string Tag(FormattableString tag) => FormattableString.Invariant(tag);

    private static string Text(double x, double y, string words, string attributes = "") =>
        Tag($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" {attributes}>{WebUtility.HtmlEncode(words)}</text>");

    private static string Stroke(Series series, string path) =>
        $"<path d=\"{path}\" fill=\"none\" stroke=\"{Colour(series)}\" stroke-linejoin=\"round\" " +
        $"stroke-width=\"{(series.IsBold ? "3.2" : "1.5")}\"/>";

    private static string Marker(Series series, string place, string note, bool isHollow = false) =>
        $"<path d=\"M{place}{Markers[series.Style % Markers.Length]}\" " +
        $"fill=\"{(isHollow ? "#fff" : Colour(series))}\" " +
        $"stroke=\"{Colour(series)}\"><title>{WebUtility.HtmlEncode(note)}</title></path>";

    private static string Colour(Series series) => Colours[series.Style % Colours.Length];

    private double Across(double x) => Left + (Right - Left) * X.Share(x);

    private double Down(double y) => Bottom - (Bottom - Top) * Y.Share(y);

    private string Place(Point point) => Tag($"{Across(point.X):0.#} {Down(point.Y):0.#}");

    private IEnumerable<string> Axes()
    {
        const string Middle = "text-anchor=\"middle\"";
        string grid = string.Concat(X.Ticks.Select(tick => Tag($"M{Across(tick):0.#} {Top}V{Bottom}"))
            .Concat(Y.Ticks.Select(tick => Tag($"M{Left} {Down(tick):0.#}H{Right}"))));
        return
        [
            $"<path d=\"{grid}\" stroke=\"#e4e6ea\"/>",
            $"<path d=\"M{Left} {Top}V{Bottom}H{Right}\" fill=\"none\" stroke=\"#8a8f98\"/>",
            .. X.Ticks.Select(tick => Text(Across(tick), Bottom + 18, X.Label(tick), Middle)),
            .. Y.Ticks.Select(tick => Text(Left - 8, Down(tick) + 4, Y.Label(tick), "text-anchor=\"end\"")),
            Text((Left + Right) / 2.0, Height - 10, X.Title, Middle),
            Text(-(Top + Bottom) / 2.0, 18, Y.Title, Middle + " transform=\"rotate(-90)\""),
        ];
    }

    private IEnumerable<string> Line(Series series)
    {
        IReadOnlyList<Point> points = series.Points;
        bool IsDrawn(int index) => index >= 0 && double.IsFinite(points[index].Y);
        IEnumerable<string> Marks(IEnumerable<Point> some, bool isHollow) =>
            from point in some
            where point.Note is not null && double.IsFinite(point.Y)
            select Marker(series, Place(point), point.Note ?? "", isHollow);

        string path = string.Concat(Enumerable.Range(0, points.Count).Where(IsDrawn)
            .Select(index => (IsDrawn(index - 1) ? "L" : "M") + Place(points[index])));
        return [Stroke(series, path), .. Marks(series.Apart, isHollow: true), .. Marks(points, isHollow: false)];
    }

    private IEnumerable<string> Legend(Series series, int row)
    {
        int y = Top + 8 + row * Math.Min(LegendRow, (Height - Top) / Lines.Count);
        yield return Stroke(series, $"M{Right + 16} {y}h26");
        if (series.Points.Any(point => point.Note is not null))
            yield return Marker(series, $"{Right + 29} {y}", series.Name);
        string name = series.Name.Length > MaxNameLength ? series.Name[..(MaxNameLength - 1)] + "…" : series.Name;
        yield return Text(Right + 48, y + 4, name, series.IsBold ? "font-weight=\"600\"" : "");
    }
}

using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs.Check;

namespace Ussr.Songs.Pages;

/// <summary>A checked release on one printable page, for a client. It holds no audio, and names no folder.</summary>
internal sealed class ReleasePage(ReleaseReport report, CheckReport check)
{
    /// <summary>Nobody hears an error further down than this, and the scale is better spent.</summary>
    private const double HighestDb = 80;

    private const int MostPoints = 600;

    private string Original => report.Master is null ? "Stems' sum" : "Master";

    private string Carrier =>
        report.IsEmbedded ? "data embedded in the file"
        : report.Delivery == Delivery.SidecarOnly ? "data in a sidecar"
        : $"data in a {(report.Delivery == Delivery.Bits16 ? 16 : 24)}-bit watermark";

    public string Html(IReadOnlyList<CheckSums> files)
    {
        AudioFile file = report.File;
        string kind = file.Codec is null
            ? $"{file.Format}"
            : $"{file.Format.SampleRate} Hz, {file.Codec} at {report.AudioKbps} kbit/s";
        return Page.Of(
            $"Release report: {Path.GetFileName(file.Path)}",
            $"{kind} · {Timecode.Of(file.Length, file.Format.SampleRate)} · {Carrier}",
            report.Warnings.Select(warning => warning.Text),
            [
                Tiles(), "<h2>The mix</h2>", Levels(), Paragraph(Changes()),
                "<h2>The objects</h2>", Objects(), Paragraph(Method()), Plot().Svg(), .. Offer(),
                "<h2>Check sums</h2>", .. files.Select(Page.Sums),
            ]);
    }

    private static string Paragraph(IEnumerable<string> sentences) =>
        $"<p class=\"quiet\">{Page.Encode(string.Join(' ', sentences))}</p>";

    private static string Db(double? value) => Page.Number(value ?? double.NaN);

    /// <summary>A long song gets one point for every few seconds: the worst of them.</summary>
    private static IEnumerable<Point> Points(ObjectQuality one, int stepSeconds) =>
        one.SecondsDb.Chunk(stepSeconds).Select((run, step) => new Point(
            (step + 0.5) * stepSeconds,
            Math.Min(run.Min() ?? double.NaN, HighestDb),
            Note: (int?)one.WorstAtSeconds / stepSeconds == step ? "worst second" : null));

    private string Tiles()
    {
        ObjectQuality? worst = check.Objects.MinBy(one => one.QualityDb);
        return Page.Tiles(
            ($"{Db(check.Level.LoudnessLufs)} LUFS", "integrated loudness"),
            ($"{Db(check.Level.TruePeakDbtp)} dBTP", "true peak"),
            ($"{Db(check.Objects.Average(one => one.QualityDb))} dB",
                $"mean quality; the least is {Db(worst?.QualityDb)} dB"),
            report.Warnings.Count switch
            {
                0 => ("No warnings", "the file was decoded and measured"),
                1 => ("1 warning", "see above"),
                int count => ($"{count} warnings", "see above"),
            });
    }

    private string Levels()
    {
        static string[] Row(string name, SoundLevel? level) => [name, Db(level?.LoudnessLufs), Db(level?.TruePeakDbtp)];
        return Page.Table(
            wordColumns: 1,
            [["", "Loudness, LUFS", "True peak, dBTP"], Row(Original, check.Original), Row("Release", check.Level)]);
    }

    private IEnumerable<string> Changes()
    {
        if (report.SourceSampleRate != report.File.Format.SampleRate)
            yield return $"It was resampled from {report.SourceSampleRate} Hz.";
        if (report.GainDb < 0)
        {
            string reason = report.HeldUnderDbtp is { } ceiling ? $"to stay under {ceiling:0.0#} dBTP" : "not to clip";
            yield return $"It was turned down by {-report.GainDb:0.0#} dB, so as {reason}.";
        }
        string other = report.GainDb < 0 || report.SourceSampleRate != report.File.Format.SampleRate ? " other" : "";
        yield return double.IsFinite(check.DifferenceDb)
            ? $"All{other} change to the audio lies {Db(check.DifferenceDb)} dB under the music."
            : $"There is no{other} change to the audio.";
        yield return "Levels follow ITU-R BS.1770.";
    }

    private string Objects()
    {
        IReadOnlyList<ObjectQuality> sidecar = check.SidecarObjects;
        (string Heading, Func<int, string> Cell)[] columns =
        [
            ("Object", index => check.Objects[index].Name),
            ("Quality, dB", index => Db(check.Objects[index].QualityDb)),
            .. Only(report.Master is not null, "Coding, measured", index => Db(check.Objects[index].CodingDb)),
            .. Only(report.Master is not null, "Match, estimated", index => Match(report.Stems[index].MatchDb)),
            ("Worst second", index => Db(check.Objects[index].WorstDb)),
            ("At", index => check.Objects[index].WorstAtSeconds is { } at ? Timecode.OfSeconds(at) : "-"),
            .. Only(sidecar.Count > 0, "With the sidecar", index => Db(sidecar[index].QualityDb)),
        ];
        return Page.Table(
            wordColumns: 1,
            [
                [.. columns.Select(column => column.Heading)],
                .. check.Objects.Select((_, index) => columns.Select(column => column.Cell(index)).ToArray()),
            ]);

        static string Match(double? db) => db > HighestDb ? "exact" : Db(db);

        static (string, Func<int, string>)[] Only(bool isShown, string heading, Func<int, string> cell) =>
            isShown ? [(heading, cell)] : [];
    }

    private IEnumerable<string> Method()
    {
        yield return "Quality is how far an object's error lies under the object (its SDR), as it comes out of this " +
            $"file. Under {CheckWarnings.PoorDb} dB, a solo is likely to sound rough.";
        if (report.Master is not null)
        {
            yield return "It joins two parts: the coding, which is measured, and the stem's match to the master, " +
                "which can only be estimated.";
        }
        yield return "These figures measure signals, and do not stand in for listening.";
    }

    private IEnumerable<string> Offer()
    {
        ArtistNotes notes = report.Notes;
        if (notes.Presets.Count > 0)
            yield return Paragraph([$"Presets: {string.Join(", ", notes.Presets.Select(preset => preset.Title))}."]);
        if (notes.Terms.Length > 0)
            yield return Paragraph([$"Terms: {notes.Terms}"]);
        if (notes.AsksNotToExport)
            yield return Paragraph(["Listeners are asked not to save the objects. That is no protection."]);
    }

    private Chart Plot()
    {
        double seconds = (double)report.File.Length / report.File.Format.SampleRate;
        int step = (int)(seconds / MostPoints) + 1;
        Series[] lines =
            [.. check.Objects.Select((one, index) => new Series(one.Name, Style: 3 * index, [.. Points(one, step)]))];
        IEnumerable<double> heights = lines.SelectMany(line => line.Points, (_, point) => point.Y);
        var scale = Axis.Linear("Quality, dB", heights.Append(0));
        return new Chart("Each object while it plays, with its worst second marked", Axis.Time(seconds), scale, lines)
        {
            Height = 340,
        };
    }
}

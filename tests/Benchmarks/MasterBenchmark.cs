using System.Text.Json;

namespace Ussr.Benchmarks;

/// <summary>Masters as people make them, encoded at 24 bits and split by the built command.</summary>
internal sealed class MasterBenchmark(string ussr, Material material)
{
    private static readonly (string Label, string Recipe)[] Rows =
    [
        ("LSP's multiband compressor, with moving shelves", "shelves"),
        ("The same, with crossovers", "bands"),
        ("x42's EQ, and LSP's compressor, shelves and limiter", PluginChain.Usual),
        ("Calf's de-esser and compressor", PluginChain.ByCalf),
        ("Zam's dynamic EQ and compressor", PluginChain.ByZam),
        ("Calf's reverb", "room"),
        ("One stem ducked", MasterCase.Ducked),
        ("One stem's fader ridden", MasterCase.Ridden),
        ("One stem muted for a while", MasterCase.Muted),
        ("Stems exported through the limiter", MasterCase.ExportedLimited),
        ("An EQ on each stem", MasterCase.StemMastered),
        ("A vocal alone", MasterCase.VocalAlone),
        ("A vocal alone, behind a limiter", MasterCase.LimitedVocalAlone),
    ];

    public void Run(string[] songFolders)
    {
        Table.Head("Master", "Mean SDR, dB", "Worst song", "Worst object", "Worst second", "Told within 4 dB");
        List<(string Label, Score Score)> scores = [];
        foreach ((string label, string recipe) in Rows)
        {
            Score[][] songs = [.. songFolders.Select(folder => Measure(folder, recipe))];
            static double Mean(Score[] song) => song.Average(score => score.SdrDb);
            Score[] worstSong = songs.MinBy(Mean)!, all = [.. songs.SelectMany(song => song)];
            Score worst = all.MinBy(score => score.SdrDb)!, briefly = all.MinBy(score => score.WorstSecondDb)!;
            Table.Row(
                label, $"**{songs.Average(Mean):F1}**", $"{Mean(worstSong):F1} ({worstSong[0].Song})",
                $"{worst.SdrDb:F1} ({worst.Song}, {worst.Name})",
                $"{briefly.WorstSecondDb:F1} ({briefly.Song}, {briefly.Name})",
                $"{all.Count(score => Math.Abs(score.OverstatedDb) <= 4)} of {all.Length}");
            scores.AddRange(all.Select(score => (label, score)));
        }
        Console.WriteLine();
        Table.Head("The report's furthest misses", "Object", "SDR, dB", "Told, dB");
        foreach ((string label, Score score) in scores.OrderBy(one => -Math.Abs(one.Score.OverstatedDb)).Take(8))
            Table.Row(label, $"{score.Song}, {score.Name}", $"{score.SdrDb:F1}", $"{score.ToldDb:F1}");
    }

    private Score[] Measure(string songFolder, string recipe)
    {
        var given = MasterCase.Of(Song.Read(songFolder), recipe, material.Masters);
        string mix = material["mix.wav"], objects = material["objects"], song = Path.GetFileName(songFolder);
        using var report = JsonDocument.Parse(CommandBenchmark.Time(
            material, [ussr, "encode", .. given.Write(material["given"]), "-o", mix, "--force", "--json"]).Output);
        CommandBenchmark.Time(material, ussr, "split", mix, "-o", objects, "--force");
        Score Scored(AudioClip estimate, int index)
        {
            AudioClip truth = given.Heard.Stems[index];
            JsonElement told = report.RootElement.GetProperty("objects")[index].GetProperty("qualityDb");
            return new Score(
                song, given.Heard.Names[index], truth.SdrOf(estimate), truth.WorstSecondDb(estimate),
                told.ValueKind == JsonValueKind.Number ? told.GetDouble() : double.NaN);
        }

        // A silent stem has no SDR.
        return [.. given.ReadObjects(objects).Select(Scored).Where(score => !double.IsNegativeInfinity(score.SdrDb))];
    }

    private sealed record Score(string Song, string Name, double SdrDb, double WorstSecondDb, double ToldDb)
    {
        public double OverstatedDb => ToldDb - SdrDb;
    }
}

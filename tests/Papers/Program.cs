// Averages what "ussr compare --json" gave for several songs, for the table and plot in docs/internals/papers.md.
using Ussr.Evaluation;
using Ussr.Evaluation.Reports;

if (args is not [string plotPath, _, ..])
{
    Console.Error.WriteLine("usage: Ussr.Papers PLOT.svg RESULT.json...");
    return 2;
}

Comparison[] songs = [.. args[1..].Select(path => Json.ReadComparison(File.ReadAllText(path)))];
IEnumerable<Outcome> means =
    from outcome in songs.SelectMany(song => song.Systems)
    group outcome by (outcome.Label, outcome.Setting) into runs
    where runs.Count() == songs.Length
    select runs.First() with
    {
        KbpsPerObject = runs.Average(run => run.KbpsPerObject),
        MeanSdr = runs.Average(run => run.MeanSdr),
        MeanSir = runs.Average(run => run.MeanSir),
        MeanSar = runs.Average(run => run.MeanSar),
        MeanNsdr = runs.Average(run => run.MeanNsdr),
        MeanSnrf = runs.Average(run => run.MeanSnrf),
        MeanBandwidth = runs.Average(run => run.MeanBandwidth),
        RemixSdr = runs.Average(run => run.RemixSdr),
        Objects = [],
    };
Comparison all = songs[0] with { Systems = [.. means] };
string title = $"Quality against rate: mean of {songs.Length} songs";
File.WriteAllText(plotPath, ComparisonPage.QualityAgainstRate(all, title));
foreach (string line in Table.Of(all).Lines())
    Console.WriteLine(line);
return 0;

using System.Globalization;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests.Support;

/// <summary>A real song's master, encoded and split by the command: what came back, and what it reported.</summary>
internal sealed record Release(string Song, Dictionary<string, double> Sdrs, string Report)
{
    private const double ToleranceDb = 4;

    /// <summary>Past this an object is as good as exact, and its figure does not matter.</summary>
    private const double ExactDb = 45;

    /// <summary>This far under what coding allows, coding costs an object at most 1 dB.</summary>
    private const double CodingMarginDb = 6;

    /// <summary>What each song's plain sum gives at 24 bits, where coding is the only error.</summary>
    private static readonly Dictionary<string, (double MeanDb, double WorstDb)> Coding = new()
    {
        ["beat"] = (42.2, 38.5),
        ["britpop"] = (37.5, 35.7),
        ["falcon69"] = (36.0, 34.0),
        ["francium"] = (44.2, 34.1),
        ["reggae"] = (50.3, 44.5),
        ["whiptails"] = (32.1, 27.0),
    };

    public double MeanDb => Sdrs.Values.Average();

    public static Release Of(string song, string recipe)
    {
        MasterCase given = RealMasters.Of(song, recipe);
        using var scratch = new ScratchFolder();
        Command encoding = RunUssr(["encode", .. given.Write(scratch.Root), "-o", scratch["mix.wav"], "--no-check"]);
        RunUssr("split", scratch["mix.wav"], "-o", scratch["objects"]);
        double[] sdrs = given.Sdrs(given.ReadObjects(scratch["objects"]));
        var release = new Release(song, given.Heard.Names.Zip(sdrs).ToDictionary(), encoding.Output + encoding.Error);
        Log($"{song}, {recipe}: {release.MeanDb:0.00} dB ({given.Listed(sdrs)}); reported: {release.MatchLine}");
        return release;
    }

    private string MatchLine => Regex.Match(Report, @"(?m)^\s*Match\s+(.*)$").Groups[1].Value;

    /// <summary>Checks the mean SDR over some songs, and each one's report. Every failure is told.</summary>
    public static void AssertGood(double leastDb, params Release[] releases) => Assert.Multiple(
    [
        () => AssertAtLeast(leastDb, releases.Average(release => release.MeanDb), "Mean SDR"),
        .. releases.Select(release => (Action)release.AssertReportIsTrue),
    ]);

    /// <summary>Every stem here sounds in its master, so none may be called missing.</summary>
    private void AssertReportIsTrue()
    {
        Assert.DoesNotMatch("left out|not found|is silent|no stem is", Report);
        Match figures = Regex.Match(MatchLine, @"about (\S+) dB before coding, and (\S+) dB at worst");
        bool isExact = MatchLine.StartsWith("exact", StringComparison.Ordinal);
        Assert.True(figures.Success || isExact, $"There are no figures in \"{MatchLine}\".");
        double Told(int group) =>
            figures.Success ? double.Parse(figures.Groups[group].Value, CultureInfo.InvariantCulture) : ExactDb;
        Assert.Multiple(
            () => AssertTold("mean", Told(1), MeanDb, Coding[Song].MeanDb),
            () => AssertTold("worst object", Told(2), Sdrs.Values.Min(), Coding[Song].WorstDb));
    }

    /// <summary>Coding only adds error. So it can excuse a figure that is too high, but never one too low.</summary>
    private void AssertTold(string what, double toldDb, double measuredDb, double codingDb) => Assert.True(
        Math.Min(toldDb, codingDb - CodingMarginDb) <= measuredDb + ToleranceDb
            && toldDb >= Math.Min(measuredDb, ExactDb) - ToleranceDb,
        $"{Song}: the {what} is reported at {toldDb} dB, and is at {measuredDb:0.0} dB.");
}

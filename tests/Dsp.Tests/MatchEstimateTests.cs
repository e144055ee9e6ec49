using System.Numerics.Tensors;

namespace Ussr.Dsp.Tests;

/// <summary>What the matcher says of each object, against that object's true SDR before coding.</summary>
[Slow]
public class MatchEstimateTests
{
    /// <summary>Past this an object is as good as exact, and its figure does not matter.</summary>
    private const double ExactDb = 45;

    private const double ToleranceDb = 4;

    private const int LongestDelaySamples = 1024;

    public static TheoryData<string, string> Cases =>
    [
        .. RealMasters.ChainSongs.Select(song => (song, "shelves")),
        .. RealMasters.ChainSongs.Select(song => (song, PluginChain.Usual)),
        ("reggae", MasterCase.Ducked), ("reggae", MasterCase.Ridden), ("reggae", MasterCase.Muted),
        ("reggae", MasterCase.ExportedLimited), ("reggae", MasterCase.StemMastered),
        ("reggae", MasterCase.VocalAlone), ("britpop", MasterCase.VocalAlone),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_objects_match_figure_is_near_the_truth(string song, string recipe)
    {
        MasterCase given = RealMasters.Of(song, recipe);
        int count = given.Stems.Stems.Length, latency = Matcher.LatencySamples, delay = DelayOf(given);
        AudioClip master = given.Master.Padded(0, latency);
        BusBlock stems = new(count, master.Length), objects = new(count, master.Length);
        Encoded.Fill(stems, given.Stems.Each(stem => stem.Padded(delay, 0).Cut(..stem.Length)), 0);
        var matcher = new Matcher(master.SampleRate);

        matcher.Process(master.Left, master.Right, stems, objects: null);
        matcher.Reset();
        matcher.Process(master.Left, master.Right, stems, objects);

        double[] Late(Span<float> channel) => Array.ConvertAll(channel[latency..].ToArray(), x => (double)x);
        double[] sdrs = given.Sdrs(Enumerable.Range(0, count)
            .Select(bus => new AudioClip(master.SampleRate, Late(objects.Left(bus)), Late(objects.Right(bus)))));
        StemFit[] fits = [.. Enumerable.Range(0, count).Select(matcher.Fit)];
        TestContext.Current.TestOutputHelper.WriteLine(
            $"True: {given.Listed(sdrs)}\nTold: {given.Listed(fits.Select(fit => fit.MatchDb))}");
        Assert.All(Enumerable.Range(0, count), stem =>
        {
            Assert.False(fits[stem].IsMissing, $"{given.Stems.Names[stem]} is called missing.");
            Assert.Equal(Math.Min(sdrs[stem], ExactDb), Math.Min(fits[stem].MatchDb, ExactDb), ToleranceDb);
        });
    }

    /// <summary>A matcher must be given stems in line with the master, which a look-ahead limiter delays.</summary>
    private static int DelayOf(MasterCase given)
    {
        // Differences, so that the bass, whose phase an EQ turns, does not decide.
        static double[] Slopes(double[] samples) => [.. samples.Skip(1).Zip(samples, (now, before) => now - before)];
        double[] early = Slopes(given.Stems.Sum().Left)[..^LongestDelaySamples], late = Slopes(given.Heard.Sum().Left);
        return Enumerable.Range(0, LongestDelaySamples)
            .MaxBy(delay => TensorPrimitives.Dot<double>(early, late.AsSpan(delay, early.Length)));
    }
}

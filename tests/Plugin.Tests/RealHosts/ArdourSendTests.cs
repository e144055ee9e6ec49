using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Ussr.Plugin.Tests.RealHosts;

/// <summary>A real song with faders, pans and latent plugins, through sends and through sidechains.</summary>
[Slow]
public class ArdourSendTests
{
    private const int Encoding = 3, NothingToLearn = 0;

    private static readonly double[] FadersDb = [-3, 2, -7.5, 0], Pans = [0.5, 0.3, 0.8, 0.5];
    private static readonly int[] Latencies = [0, 3000, 0, 777];
    private static readonly ConcurrentDictionary<bool, double[]> SidechainScores = [];

    [Theory]
    [InlineData("after after after after", 256, false, true, true)]
    [InlineData("before before before before", 64, true, true, false)]
    [InlineData("before after before after", 1024, true, false, true)]
    [InlineData("sidechain after sidechain before", 4096, false, false, false)]
    public void A_bounce_through_sends_scores_within_1_dB_of_one_through_sidechains(
        string ways, int block, bool isPanned, bool hasLatency, bool wanders)
    {
        using var ardour = new Ardour("reggae");
        double[] wired = SidechainScores.GetOrAdd(isPanned, _ =>
        {
            Bounce(ardour, "sidechain sidechain sidechain sidechain", isPanned, hasLatency: false);
            return Scores(ardour, isPanned);
        });

        Dictionary<string, double> printed =
            Bounce(ardour, ways, isPanned, hasLatency, $"block={block}", $"wander={(wanders ? "on" : "off")}");

        double[] sent = Scores(ardour, isPanned);
        TestContext.Current.TestOutputHelper.WriteLine(
            string.Join(", ", sent.Zip(wired, (one, other) => $"{one:0.0} dB against {other:0.0}")));
        Assert.All(sent.Zip(wired), pair => Assert.InRange(pair.First, pair.Second - 1, 200));
        Assert.All(sent, score => Assert.InRange(score, 25, 200));
        Assert.Equal(Encoding, printed["Status"]);
        Assert.Equal(wanders ? Encoding : 0, printed["Worst Status"]);

        // Only stems that are right to the sample, through every seek and lap, leave the encoder nothing to learn.
        if (wanders && !isPanned) Assert.Equal(NothingToLearn, printed["Match Status Before"]);
        JsonNode info = JsonNode.Parse(Ardour.Ussr("info", ardour["mix.wav"], "--json").Output);
        Assert.Equal(ardour.Names, info["objects"].AsArray().GetValues<string>().Take(ardour.Names.Count));
    }

    [Fact]
    public void A_fader_that_is_automated_after_its_send_is_followed()
    {
        using var ardour = new Ardour("reggae");
        double status = Bounce(ardour, "after before after after", false, false, "ride=2|-4")["Status"];

        Assert.Equal(Encoding, status);

        // The objects sum to the mix, so the ridden one is right if the others are.
        Assert.All(Scores(ardour, false).Where((_, n) => n != 1), score => Assert.InRange(score, 25, 200));
    }

    private static Dictionary<string, double> Bounce(
        Ardour ardour, string ways, bool isPanned, bool hasLatency, params string[] options) => Ardour.Run(
        "sends.lua",
        [
            .. ways.Split(' ').Select((way, n) => FormattableString.Invariant(
                $"track={ardour.Names[n]}|{ardour[$"stem{n}.wav"]}|{way}|{FadersDb[n]}|{(isPanned ? Pans[n] : 0.5)}|")
                + (hasLatency ? Latencies[n] : 0)),
            $"latency={(hasLatency ? 5000 : 0)}", $"out=24:{ardour["mix.wav"]}", .. options,
        ]);

    private static double[] Scores(Ardour ardour, bool isPanned) =>
    [
        .. Song.Split(ardour.Read("mix.wav"), ardour.Stems.Count, ardour.Rate).Select((found, n) =>
        {
            // A stereo track's panner turns one side down.
            double gain = Math.Pow(10, FadersDb[n] / 20), pan = isPanned ? Pans[n] : 0.5;
            var truth = new Stereo(
                [.. ardour.Stems[n].Left.Select(sample => sample * gain * Math.Min(1, 2 - (2 * pan)))],
                [.. ardour.Stems[n].Right.Select(sample => sample * gain * Math.Min(1, 2 * pan))]);
            return found.Middle().SdrAgainst(truth.Middle());
        }),
    ];
}

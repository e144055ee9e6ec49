namespace Ussr.Plugin.Tests.Bundled;

public class FaultTests
{
    private const int BadStart = 40_000, BadEnd = 40_300;

    // The frames that touch the bad samples, and two more.
    private const int Recovered = BadEnd + (4 * 1024);

    public static MatrixTheoryData<double, bool> BadSamples { get; } = new(
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e-42, 1e6, 3e38], [false, true]);

    [Theory]
    [MemberData(nameof(BadSamples))]
    [InlineData(1e300, true)]
    public void The_decoder_recovers_from_bad_samples_within_two_frames(double bad, bool useDoubles)
    {
        using HostedPlugin decoder = NewDecoder(objects: 1);
        using var player = new Player(decoder, Song.Rate, useDoubles: useDoubles) { OutputCount = 2 };
        player.FlushesDenormals = false;
        player.Set("Object 2 Solo", 1);
        Stereo[] outputs = player.BounceAll(Spoilt(Song.Bounce, bad));
        Assert.All(outputs, AssertFinite);
        AssertRecovered(Song.Stems[1], outputs[0]);
        AssertRecovered(Song.Stems[0], outputs[1]);
    }

    [Theory]
    [MemberData(nameof(BadSamples))]
    [InlineData(1e300, true)]
    [Slow]
    public void The_encoder_recovers_from_bad_samples_within_two_frames(double bad, bool useDoubles)
    {
        using HostedPlugin encoder = NewEncoder();
        using var player = new Player(encoder, Song.Rate, useDoubles: useDoubles) { FlushesDenormals = false };
        Stereo bounce = player.Bounce([Spoilt(Song.Mix, bad), Spoilt(Song.Stems[0], bad), .. Song.Stems.Skip(1)]);
        AssertFinite(bounce);
        AssertRecovered(Song.Mix, bounce);
        AssertRecovered(Song.Stems[1], Song.Split(bounce.Map(sample => Math.Clamp(sample, -1, 1)))[1]);
    }

    [Theory]
    [InlineData(EncoderName)]
    [InlineData(DecoderName)]
    public void An_internal_error_becomes_delayed_pass_through_and_a_line_in_the_log(string name)
    {
        using HostedPlugin plugin =
            name == EncoderName ? NewEncoder(module: Drill) : NewDecoder(objects: 1, module: Drill);
        using var player = new Player(plugin, Song.Rate) { InPlace = true, OutputCount = name == EncoderName ? 1 : 2 };
        player.Run(Song.Bounce[..BadStart]);
        Drill.ProvokeFault(plugin);
        Stereo[] outputs = player.RunAll(Song.Bounce[BadStart..]);
        AssertSame(Song.Bounce.Delayed(plugin.LatencySamples)[BadStart..], outputs[0]);
        Assert.All(outputs[1..], aux => Assert.Equal(0, aux.Peak));
        Assert.Equal("Passing through after an error: see the log", plugin.Text("Status"));
        string line = $"{name} is passing audio through after an internal error: System.InvalidOperationException";
        Eventually(() => LogText.Contains(line, StringComparison.Ordinal), () => LogText);

        plugin.Deactivate();
        plugin.Activate();
        player.Run(Song.Bounce[..512]);
        Assert.DoesNotContain("error", plugin.Text("Status"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_modules_that_ship_hold_no_drill()
    {
        string[] modules = Directory.GetFiles(Path.GetDirectoryName(PluginModule.BinaryIn(BundlePath)), "U*.so");
        Assert.NotEmpty(modules);
        Assert.All(modules, module => Assert.DoesNotMatch(
            "UssrProvokeFault|ussr_editor_drill", File.ReadAllText(module, System.Text.Encoding.Latin1)));
    }

    private static Stereo Spoilt(Stereo audio, double bad)
    {
        Stereo copy = audio[..];
        for (int index = BadStart; index < BadEnd; index++)
            copy.Left[index] = copy.Right[index] = index % 3 == 0 ? -bad : bad;
        return copy;
    }

    private static void AssertFinite(Stereo audio) => Assert.True(audio.Left.Concat(audio.Right).All(double.IsFinite));

    private static void AssertRecovered(Stereo expected, Stereo actual)
    {
        AssertClose(expected[Recovered..(Recovered + 2048)], actual[Recovered..(Recovered + 2048)], 20);
        AssertClose(expected[Recovered..^4096], actual[Recovered..^4096], 25);
    }
}

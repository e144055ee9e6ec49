namespace Ussr.Plugin.Tests.Bundled;

public class LatencyTests
{
    public static MatrixTheoryData<string, int, bool> EveryRate { get; } = new(
        [EncoderName, DecoderName], [8_000, 32_000, 44_100, 48_000, 96_000, 192_000, 384_000], [false, true]);

    [Theory]
    [MemberData(nameof(EveryRate))]
    [Slow]
    public void An_impulse_is_delayed_by_the_latency_first_reported_bypassed_or_not(string name, int rate, bool bypass)
    {
        using HostedPlugin plugin = Bundle.Create(name);
        int firstAnswer = plugin.LatencySamples;
        var impulse = Stereo.Silence(firstAnswer + 4096);
        impulse.Left[100] = impulse.Right[100] = 0.5;
        foreach (int block in new[] { 1, 64, 441, 8192 })
        {
            using var player = new Player(plugin, rate, block);
            player.Set("Bypass", bypass ? 1 : 0);
            Stereo output = player.Run(impulse);
            Assert.Equal(100 + firstAnswer, Array.IndexOf(output.Left, output.Left.Max()));
            Assert.Equal(firstAnswer, plugin.LatencySamples);
        }
        Assert.Equal(name == DecoderName ? 2047 : 16_384, firstAnswer);
    }

    [Theory]
    [InlineData(EncoderName, 22_050)]
    [InlineData(DecoderName, 22_050)]
    [InlineData(EncoderName, 384_000)]
    [InlineData(DecoderName, 384_000)]
    public void At_an_unsupported_rate_audio_passes_through_and_the_status_says_so(string name, int rate)
    {
        using HostedPlugin plugin = Bundle.Create(name);
        using (var player = new Player(plugin, rate))
        {
            AssertSame(Song.Mix, player.Bounce(Song.Mix));
            Assert.Equal("Passing through: use 32 to 192 kHz", plugin.Text("Status"));
        }
        using var later = new Player(plugin, Song.Rate);
        later.Run(Song.Mix[..512]);
        Assert.DoesNotContain("Passing through", plugin.Text("Status"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bypassed_encoder_gives_its_input_bit_for_bit()
    {
        using HostedPlugin encoder = NewEncoder();
        using var player = new Player(encoder, Song.Rate);
        player.Set("Bypass", 1);
        AssertSame(Song.Mix, player.Bounce(Song.Inputs));
    }

    [Fact]
    public void A_bypassed_decoder_gives_its_input_bit_for_bit_whatever_else_is_set()
    {
        using HostedPlugin decoder = NewDecoder();
        using var player = new Player(decoder, Song.Rate);
        player.Set("Object 1 Mute", 1);
        player.Set("Output Gain", -12);
        player.Set("Bypass", 1);
        AssertSame(Song.Bounce, player.Bounce(Song.Bounce));
    }

    [Theory]
    [InlineData(EncoderName)]
    [InlineData(DecoderName)]
    public void Nothing_from_before_a_deactivation_comes_out_after_it(string name)
    {
        using HostedPlugin plugin = Bundle.Create(name);
        using var player = new Player(plugin, Song.Rate);
        player.Run(Song.Bounce[..20_000]);
        plugin.Deactivate();
        plugin.Activate();
        Assert.Equal(0, player.Run(Stereo.Silence(10_000)).Peak);
    }
}

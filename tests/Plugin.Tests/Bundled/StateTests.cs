using System.Text;

namespace Ussr.Plugin.Tests.Bundled;

public class StateTests
{
    public static TheoryData<string> Both { get; } = [EncoderName, DecoderName];

    [Theory]
    [MemberData(nameof(Both))]
    public void A_project_reopens_with_every_value_name_and_path(string name)
    {
        using HostedPlugin original = Scrambled(name), reopened = Bundle.Create(name);
        Assert.True(reopened.LoadState(original.SaveState()));
        Assert.Equal(original.State, reopened.State);

        // The read-outs follow the settings from the plugin's worker thread.
        Assert.All(original.Parameters, each => Eventually(
            () => original.Value(each.Id) == reopened.Value(each.Id), () => $"{each.Title} differs."));
        Assert.Contains("\nname.3=a=b 100% ü\n", reopened.State, StringComparison.Ordinal);
        Assert.Contains("\nsidecar.path=/nowhere/歌.ussr\n", reopened.State, StringComparison.Ordinal);
        Assert.Contains("\neditor.width=900\n", reopened.State, StringComparison.Ordinal);
    }

    [Fact]
    public void A_state_loaded_while_playing_is_heard_and_what_it_leaves_out_takes_its_default()
    {
        using HostedPlugin decoder = Scrambled(DecoderName);
        using var player = new Player(decoder, Song.Rate);
        player.Run(Stereo.Silence(512));
        Assert.True(decoder.LoadState("USSR Decoder state 1\nparam.113=1\nname.2=bass\nexpects.data=1\nend\n"));
        Assert.Equal("On", decoder.Text("bass Solo"));
        AssertClose(Song.Stems[1].Middle(), player.Bounce(Song.Bounce).Middle(), 25);
    }

    [Fact]
    public void A_script_sets_names_and_leaves_everything_else_alone()
    {
        using HostedPlugin encoder = Scrambled(EncoderName);
        string before = encoder.State;
        Assert.True(encoder.LoadState("USSR Encoder state 1\r\npartial=1\r\nname.1=Lead Vocal\r\nend\r\n"));
        Assert.Equal(before.Replace("name.1=\n", "name.1=Lead Vocal\n", StringComparison.Ordinal), encoder.State);
        Assert.NotEqual(before, encoder.State);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void Keys_from_a_later_release_are_passed_over(string name)
    {
        using HostedPlugin original = Scrambled(name), reopened = Bundle.Create(name);
        string extended =
            original.State.Replace("\nend\n", "\nparam.77=1\ncolour.1=red\nend\n", StringComparison.Ordinal);
        Assert.True(reopened.LoadState(extended));
        Assert.Equal(original.State, reopened.State);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void A_state_may_lie_in_the_middle_of_the_hosts_stream(string name)
    {
        using HostedPlugin original = Scrambled(name), reopened = Bundle.Create(name);
        using var stream = new MemoryStream();
        stream.Write("before"u8);
        original.SaveState(stream);
        stream.Write("after"u8);
        stream.Position = "before".Length;
        Assert.True(reopened.LoadState(stream));
        Assert.Equal(original.State, reopened.State);
        Assert.Equal(stream.Length - "after".Length, stream.Position);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void Empty_cut_foreign_newer_and_oversized_states_are_refused_and_change_nothing(string name)
    {
        using HostedPlugin plugin = Scrambled(name), fresh = Bundle.Create(name);
        using HostedPlugin other = Bundle.Create(name == EncoderName ? DecoderName : EncoderName);
        string before = plugin.State;
        byte[] good = fresh.SaveState(), noise = new byte[5000];
        new Random(1).NextBytes(noise);
        byte[] Edited(string from, string to) =>
            Encoding.UTF8.GetBytes(fresh.State.Replace(from, to, StringComparison.Ordinal));

        byte[][] bad =
        [
            .. Enumerable.Range(0, good.Length).Where(length => length % 23 == 0 || length > good.Length - 9)
                .Select(length => good[..length]),
            other.SaveState(), noise, new byte[1 << 20],
            Edited("state 1", "state 2"), Edited("param.0=0", "param.0=NaN"),
            Edited("editor.width=0", "editor.width=-1"), Edited("name.1=", "name.1=" + new string('x', 1 << 19)),
        ];
        Assert.All(bad, state =>
        {
            Assert.False(plugin.LoadState(state));
            Assert.Equal(before, plugin.State);
        });
        string line = $"{name} refused a saved state: it was saved by a newer version.";
        Assert.Contains(line, LogText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(EncoderName, 1)]
    [InlineData(DecoderName, 2)]
    [Slow]
    public void A_damaged_state_is_refused_whole_or_taken_whole_and_audio_stays_sane(string name, int seed)
    {
        var random = new Random(seed);
        using HostedPlugin plugin = Scrambled(name), twin = Bundle.Create(name);
        using var player = new Player(plugin, Song.Rate);
        byte[] good = plugin.SaveState();
        if (!int.TryParse(Environment.GetEnvironmentVariable("USSR_FUZZ_ROUNDS"), out int rounds)) rounds = 1500;
        int taken = 0;
        for (int round = 0; round < rounds; round++)
        {
            string before = plugin.State;
            if (!plugin.LoadState(Mutations.Of(good, random)))
            {
                Assert.Equal(before, plugin.State);
                continue;
            }
            string loaded = plugin.State;
            Assert.True(twin.LoadState(loaded), $"Seed {seed}, round {round}");
            Assert.Equal(loaded, twin.State);

            // Stopped, so that no sidecar is written to a damaged path.
            player.IsPlaying = name == DecoderName;
            int start = taken++ * 512 % (Song.Length - 512);
            Assert.InRange(player.Run(Song.Bounce[start..(start + 512)]).Peak, 0, 20);
            Assert.DoesNotContain("error", plugin.Text("Status"), StringComparison.Ordinal);
        }
        Assert.InRange(taken, rounds / 20, rounds - (rounds / 20));
    }

    private static HostedPlugin Scrambled(string name)
    {
        var random = new Random(3);
        HostedPlugin plugin = Bundle.Create(name);
        foreach (ParameterInfo parameter in plugin.Parameters) plugin.ShowValue(parameter.Id, random.NextDouble());
        Assert.True(plugin.LoadState(PartialState(
            name, "name.3=a=b 100% ü", "sidecar.path=/nowhere/歌.ussr", "editor.width=900", "stem.lead=12",
            "sidecar.offset=-34")));
        return plugin;
    }
}

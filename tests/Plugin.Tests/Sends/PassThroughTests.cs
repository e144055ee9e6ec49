namespace Ussr.Plugin.Tests.Sends;

public class PassThroughTests(FreshModule module) : SendTests(module)
{
    [Theory]
    [InlineData(false, false, 48_000)]
    [InlineData(false, true, 192_000)]
    [InlineData(true, false, 44_100)]
    [InlineData(true, true, 8000)]
    public void A_send_passes_every_bit_with_no_latency(bool useDoubles, bool inPlace, int rate)
    {
        double denormal = useDoubles ? double.Epsilon : float.Epsilon, full = useDoubles ? Math.PI : MathF.PI;
        double[] awkward = [-0.0, denormal, full, double.PositiveInfinity, double.NaN, -1e-30f];
        Stereo audio = new Stereo(awkward, [.. awkward.Reverse()]).Then(Song.Mix[..20_000]);
        using HostedPlugin send = Module.Create(SendName);
        var random = new Random(1);
        using var player = new Player(send, rate, 4096, useDoubles) { InPlace = inPlace };
        player.NextBlockSize = () => random.Next(1, 4097);

        Stereo output = player.Run(audio);

        Assert.Equal(Bits(audio), Bits(output));
        Assert.Equal((0, 0), (send.LatencySamples, player.AllocatedBytes));

        static long[] Bits(Stereo audio) => [.. audio.Left.Concat(audio.Right).Select(BitConverter.DoubleToInt64Bits)];
    }

    [Fact]
    public void A_mono_track_stays_mono_and_is_heard_in_the_centre()
    {
        double[] mono = Song.Stems[0].Left;
        Stereo centred = new Stereo(mono, mono).Map(sample => sample * Math.Sqrt(0.5));
        using Project project = NewProject(stems: [centred, Song.Stems[1]]);
        SendTrack track = project.Tracks[0];
        Assert.True(track.Plugin.Arrange([HostedPlugin.Mono], [HostedPlugin.Mono]));
        Assert.False(project.Tracks[1].Plugin.Arrange([0b111111], [0b111111]));
        track.Audio = new Stereo(mono, new double[mono.Length]);

        AssertObjects([centred, Song.Stems[1]], project.Bounce());
        Assert.Equal("Nothing to learn", project.Encoder.Text("Match Status"));
        AssertSame(track.Audio, track.Player.Run(track.Audio));
    }

    [Fact]
    public void The_first_sends_of_a_module_allocate_nothing_on_the_audio_thread()
    {
        using var fresh = new FreshModule();
        using var project = new Project(fresh.Loaded, Song.Rate) { Inputs = [Song.Mix, Song.Stems[0]] };
        using var rival = new Project(fresh.Loaded, Song.Rate);
        project.AddEncoder();
        rival.AddEncoder();
        foreach (Stereo stem in Song.Stems.Skip(1)) project.AddTrack("track", stem.Map(sample => 2 * sample));
        project.Tracks[1].Runs = position => position is < 50_000 or > 60_000;

        project.Bounce();

        AssertStatus("A send is missing", project.Encoder);
        Assert.Equal(0, project.AllocatedBytes);
    }
}

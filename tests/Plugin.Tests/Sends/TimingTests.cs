namespace Ussr.Plugin.Tests.Sends;

/// <summary>However a host schedules its tracks, the encoder must get what a sidechain would have given it.</summary>
public class TimingTests(FreshModule module) : SendTests(module)
{
    [Theory]
    [InlineData(512, 512, 0)]
    [InlineData(4096, 100, 0)]
    [InlineData(333, 4096, 0)]
    [InlineData(1024, 256, Ahead)]
    [InlineData(4096, 480, 5 * Ahead)]
    public void A_bounce_through_sends_is_the_one_through_sidechains(int trackBlock, int masterBlock, int ahead)
    {
        using Project project = NewProject();
        (project.TrackBlockSamples, project.MasterBlockSamples) = (trackBlock, masterBlock);
        project.AheadSamples = ahead;

        AssertSame(Song.Bounce, project.Bounce());
        AssertStatus("Encoding", project.Encoder);
        Assert.All(project.Tracks, track => AwaitStatus("Heard", track.Plugin));
        Assert.Equal(0, project.AllocatedBytes);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Ahead)]
    public void Seeks_and_loops_give_what_sidechains_do(int ahead)
    {
        // One seek lands in what was rendered ahead, one where playback stood, and the loop is shorter than the lead.
        Stretch[] seeks = [new(0, 30_000), new(33_000, 20_000), new(53_000, 15_000), new(7, 25_000)];
        Stretch[] laps = [new(60_000, 24_001), .. Enumerable.Repeat(new Stretch(80_000, 4001), 12), new(0, 40_000)];
        Stereo Wander(Project project)
        {
            (project.TrackBlockSamples, project.MasterBlockSamples, project.AheadSamples) = (1024, 300, ahead);
            return seeks.Select(project.PlayUntilSeek).Aggregate((a, b) => a.Then(b)).Then(project.Play(laps));
        }

        Stereo expected;
        using (var wired = new Project(Module, Song.Rate) { Inputs = Song.Inputs })
        {
            wired.AddEncoder(Song.NamesState(Song.Names));
            expected = Wander(wired);
        }
        using Project project = NewProject();
        AssertSame(expected, Wander(project));
        AssertStatus("Encoding", project.Encoder);
    }

    [Theory]
    [InlineData("none")]
    [InlineData("stopped")]
    [InlineData("repeated")]
    [InlineData("rounded")]
    public void Sends_are_heard_whatever_the_host_says_of_its_transport(string transport)
    {
        using Project project = NewProject();
        Player[] players = [.. project.Tracks.Select(track => track.Player), project.Master];
        foreach (Player player in players)
        {
            player.HasTransport = transport != "none";
            player.IsPlaying = transport != "stopped";
            if (transport == "repeated") player.BeforeBlock = () => player.Position -= player.Position % 2048;
        }
        if (transport == "rounded") project.Master.BeforeBlock = () => project.Master.Position++;

        AssertSame(Song.Bounce, project.Bounce());
        AssertStatus("Encoding", project.Encoder);
    }

    [Theory]
    [InlineData("Ardour")]
    [InlineData("Mixbus32C")]
    public void Sends_are_in_time_where_the_host_stamps_the_encoder_s_output(string host)
    {
        using Project project = NewProject(host);
        project.Master.BeforeBlock = () => project.Master.Position -= project.Encoder.LatencySamples;
        AssertSame(Song.Bounce, project.Bounce());
    }

    [Fact]
    [Slow]
    public void Where_positions_ignore_latency_each_lead_is_found_and_kept_in_the_project()
    {
        // As in Live: one track has a plugin with latency ahead of its send, and the master has another.
        const int OnTrack = 2048, OnMaster = 700;
        Stereo[] stems = [.. Song.Stems.Select(stem => stem.Delayed(OnTrack + OnMaster))];
        string encoderState;
        Project Open(string state)
        {
            var project = new Project(Module, Song.Rate) { Inputs = [Stereo.Sum(stems)] };
            foreach ((int index, Stereo stem) in Song.Stems.Index())
                project.AddTrack(Song.Names[index], stem.Delayed(index == 1 ? OnTrack : 0));
            project.AddEncoder(state);
            return project;
        }
        using (Project first = Open(null))
        {
            first.Play(new Stretch(0, Song.Length), new Stretch(0, Song.Length));
            encoderState = first.Encoder.State;
        }

        using Project reopened = Open(encoderState);
        AssertObjects(stems, reopened.Bounce(), 30);
        AssertStatus("Encoding", reopened.Encoder);
    }

    [Fact]
    public void Sends_before_the_faders_and_pans_score_like_sidechains_in_the_very_first_bounce()
    {
        Stereo[] mixed = [.. Song.Stems.Select((stem, n) => new Stereo(
            [.. stem.Left.Select(sample => sample * (1.3 - (0.3 * n)))],
            [.. stem.Right.Select(sample => sample * (0.4 + (0.2 * n)))]))];
        using Project project = NewProject();
        project.Inputs = [Stereo.Sum(mixed)];
        project.AheadSamples = Ahead;

        Stereo[] sent = Song.Split(project.Bounce()), wired = Song.Split(Song.Encode(mixed, Song.Names));

        for (int n = 0; n < mixed.Length; n++) AssertClose(mixed[n], sent[n], wired[n].SdrAgainst(mixed[n]) - 1);
        AssertStatus("Encoding", project.Encoder);
    }

    [Fact]
    public void A_bounce_is_the_same_however_long_the_host_has_stood_still_before_it()
    {
        using Project project = NewProject();
        project.Play(new Stretch(5000, 7777));
        project.Master.IsPlaying = false;
        project.Master.Run(Stereo.Silence(40_123));
        project.Master.IsPlaying = true;
        AssertSame(Song.Bounce, project.Bounce());
    }

    [Fact]
    public void A_track_that_the_host_suspends_in_silence_comes_back_in_time()
    {
        Stereo resting = Song.Stems[1][..40_000].Then(Stereo.Silence(50_000)).Then(Song.Stems[1][90_000..]);
        Stereo[] stems = [Song.Stems[0], resting];
        using Project project = NewProject(stems: stems);
        project.AheadSamples = Ahead;
        project.Tracks[1].Runs = position => position is < 45_000 or > 89_000;

        AssertSame(Song.Encode(stems, Song.Names.Take(2)), project.Bounce());
        AssertStatus("Encoding", project.Encoder);
        Assert.Equal(uint.MaxValue, project.Tracks[1].Plugin.TailSamples);
    }
}

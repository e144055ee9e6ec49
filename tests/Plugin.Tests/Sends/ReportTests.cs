using Ussr.Files;
using Ussr.RoundTrip;

namespace Ussr.Plugin.Tests.Sends;

/// <summary>A bounce that lost a stem must never look like a good one, nor a good one like that.</summary>
public class ReportTests(FreshModule module) : SendTests(module)
{
    private const string Missing = "A send is missing", Unfit = "A send does not fit";

    [Theory]
    [InlineData(0, 1_000_000)]
    [InlineData(0, 30_000)]
    [InlineData(20_000, 20_512)]
    [InlineData(130_000, 1_000_000)]
    public void A_send_that_the_host_does_not_run_is_reported_until_the_next_pass(int from, int to)
    {
        using Project project = NewProject();
        project.Bounce();
        project.Tracks[2].Runs = position => position < from || position >= to;

        project.Bounce();
        StandStill(project);
        AssertStatus(Missing, project.Encoder);
        AwaitStatus("Missing", project.Tracks[2].Plugin);

        project.Tracks[2].Runs = _ => true;
        project.Bounce();
        AssertStatus("Encoding", project.Encoder);
    }

    [Fact]
    public void A_bypassed_send_is_missing()
    {
        using Project project = NewProject();
        project.Tracks[0].Player.Set("Bypass", 1);
        project.Bounce();
        AssertStatus(Missing, project.Encoder);
        AssertStatus("Bypassed", project.Tracks[0].Plugin);
    }

    [Fact]
    public void An_oversampled_send_is_left_out_and_reported()
    {
        using Project project = NewProject(stems: [Song.Stems[0][..40_000]]);
        project.Inputs = [Song.Stems[0].Plus(Song.Stems[1])[..40_000]];
        using HostedPlugin send = Module.Create(SendName);
        send.PlaceOnTrack("oversampled", 2);
        using var track = new Player(send, 2 * Song.Rate);
        track.Run(Song.Stems[1][..60_000].Resampled(Song.Rate, 2 * Song.Rate));

        Assert.Equal([Song.Names[0]], NamesIn(project.Bounce()));

        AssertStatus(Missing, project.Encoder);
        AwaitStatus("Missing", send);
        const string Cause = "The send \"oversampled\" runs at 96000 Hz and its encoder at 48000 Hz";
        Eventually(() => LogText.Contains(Cause, StringComparison.Ordinal), () => LogText);
    }

    [Fact]
    public void A_send_that_is_gone_is_missed_even_after_reopening_unless_its_track_went_with_it()
    {
        string state;
        using (Project project = NewProject())
        {
            project.Play(new Stretch(0, 4096));
            project.Remove(project.Tracks[3]);
            project.Bounce();
            AssertStatus(Missing, project.Encoder);

            state = project.Encoder.State;
        }

        using Project reopened = NewProject(stems: [.. Song.Stems.Take(3)]);
        Assert.True(reopened.Encoder.LoadState(state));
        Assert.Equal(Song.Names.Take(3), NamesIn(reopened.Bounce()));
        AssertStatus("Encoding", reopened.Encoder);
        reopened.Inputs = [Song.Mix];
        reopened.Bounce();
        AssertStatus(Missing, reopened.Encoder);
    }

    [Fact]
    public void Sends_that_run_after_the_encoder_are_reported_late()
    {
        using Project project = NewProject();
        project.AheadSamples = -project.MasterBlockSamples;
        project.Bounce();
        AssertStatus("A send is late", project.Encoder);
        AwaitStatus("Late", project.Tracks[0].Plugin);
    }

    [Theory]
    [InlineData(1, 0.5, 1)]
    [InlineData(0.7, 0, 1)]
    [InlineData(0.7, 1, 70_000)]
    public void A_fader_that_moves_after_its_send_is_followed(double from, double to, int rampSamples)
    {
        using Project project = NewProject();
        Stereo ridden = Ridden(
            Song.Stems[2], at => double.Lerp(from, to, Math.Clamp((at - 60_000.0) / rampSamples, 0, 1)));
        Stereo[] heard = [Song.Stems[0], Song.Stems[1], ridden, Song.Stems[3]];
        project.Inputs = [Stereo.Sum(heard)];

        AssertObjects(heard, project.Bounce(), 22);

        AssertStatus("Encoding", project.Encoder);
        AssertStatus("Heard", project.Tracks[2].Plugin);
    }

    [Fact]
    public void A_pan_that_moves_after_its_send_is_reported()
    {
        using Project project = NewProject();
        Stereo panned = Panned(Song.Stems[2], at => 1 - Math.Clamp((at - 60_000.0) / 20_000, 0, 0.8));
        project.Inputs = [Stereo.Sum(Song.Stems[0], Song.Stems[1], panned, Song.Stems[3])];

        project.Bounce();

        AssertStatus(Unfit, project.Encoder);
        AwaitStatus("Does not fit", project.Tracks[2].Plugin);
        AssertStatus("Heard", project.Tracks[0].Plugin);
    }

    [Fact]
    public void A_fade_on_the_master_and_a_fader_that_is_set_between_bounces_are_no_fault()
    {
        using Project project = NewProject();
        project.Inputs = [Ridden(Song.Mix, at => 1 - (0.8 * at / Song.Length))];
        project.Bounce();
        AssertStatus("Encoding", project.Encoder);

        Stereo[] lowered = [Song.Stems[0].Map(sample => sample / 2), .. Song.Stems.Skip(1)];
        project.Inputs = [Stereo.Sum(lowered)];
        AssertObjects(lowered, project.Bounce(), 30);
        AssertStatus("Encoding", project.Encoder);
    }

    [Fact]
    [Slow]
    public void Behind_a_mastering_chain_only_a_pan_that_moves_is_reported()
    {
        var song = RoundTrip.Song.Read(Checkout.Shared("songs/reggae"));
        song = song.Each(stem => stem.Cut(..(9 * song.SampleRate)));
        using var project = new Project(Module, song.SampleRate);
        foreach (AudioClip stem in song.Stems) project.AddTrack(null, new Stereo(stem.Left, stem.Right));
        project.AddEncoder();
        void Bounce(Func<int, double> vocalFader, Func<int, double> vocalLeft)
        {
            Stereo vocals = Panned(Ridden(project.Tracks[3].Audio, vocalFader), vocalLeft);
            AudioClip master = RoundTrip.Song.Of(
                song.Stems[0].Scaled(0.6), song.Stems[1], song.Stems[2].Scaled(1.2),
                new AudioClip(song.SampleRate, vocals.Left, vocals.Right)).Mastered().Sum();
            project.Inputs = [new Stereo(master.Left, master.Right)];
            project.Bounce();
        }

        Bounce(_ => 1, _ => 1);
        AssertStatus("Encoding", project.Encoder);
        Bounce(at => at < 3 * song.SampleRate ? 1 : 0.5, _ => 1);
        AssertStatus("Encoding", project.Encoder);
        Bounce(_ => 1, at => at < 3 * song.SampleRate ? 1 : 0.2);
        AssertStatus(Unfit, project.Encoder);
        AwaitStatus("Does not fit", project.Tracks[3].Plugin);
    }

    [Fact]
    public void A_sidecar_that_lost_a_stem_does_not_read_Written()
    {
        using var folder = new ScratchFolder();
        using Project project = NewProject();
        Assert.True(project.Encoder.LoadState(PartialState(EncoderName, $"sidecar.path={folder["song.ussr"]}")));
        void Write(string outcome)
        {
            project.Master.Set("Write Sidecar", 1);
            project.Bounce();
            StandStill(project);
            Eventually(() => SidecarStatus() == outcome, SidecarStatus);
        }
        string SidecarStatus() => project.Encoder.Text("Sidecar Status");

        project.Tracks[1].Runs = position => position is < 50_000 or > 51_000;
        Write(SidecarBounce.Flawed);
        project.Tracks[1].Runs = _ => true;
        Write("Written");
    }

    private static Stereo Panned(Stereo audio, Func<int, double> leftGain) =>
        new([.. audio.Left.Select((sample, at) => sample * leftGain(at))], audio.Right);

    private static Stereo Ridden(Stereo audio, Func<int, double> gain) => new(
        [.. audio.Left.Select((sample, at) => sample * gain(at))],
        [.. audio.Right.Select((sample, at) => sample * gain(at))]);
}

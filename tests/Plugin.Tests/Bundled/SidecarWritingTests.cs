namespace Ussr.Plugin.Tests.Bundled;

public class SidecarWritingTests
{
    [Fact]
    public void One_armed_pass_writes_the_sidecar_leaves_the_audio_alone_and_turns_the_switch_off()
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        bounce.StandStill();
        bounce.Await("Armed");
        AssertSame(Song.Mix, bounce.Player.Bounce(Song.Inputs));
        bounce.Await("Writing");
        Assert.False(File.Exists(bounce.FilePath));

        bounce.StandStill();
        bounce.Await("Written");
        Assert.Equal("Off", bounce.Encoder.Text("Write Sidecar"));
        Assert.Equal(0, bounce.Player.Reports[bounce.Encoder.Id("Write Sidecar")]);
        Assert.Equal(0, bounce.Player.AllocatedBytes);
        Assert.DoesNotContain(bounce.Encoder.Handler.Notices, notice => notice.IsInsideProcess);
        bounce.AssertHoldsTheSong();
    }

    [Fact]
    public void Playing_before_or_after_the_armed_pass_writes_nothing()
    {
        using var bounce = new SidecarBounce("song.ussr");
        Stereo[] other = Song.Compose(2, 30_000, seed: 3);
        bounce.Player.Run([Stereo.Sum(other), .. other]);
        bounce.StandStill();
        bounce.Write(Song.Inputs);
        bounce.Player.Run([Stereo.Sum(other), .. other]);
        bounce.StandStill();
        Terminate(bounce);
        Assert.Equal(["song.ussr"], bounce.FileNames);
        bounce.AssertHoldsTheSong();
    }

    [Fact]
    public void Earlier_files_are_kept_under_other_names()
    {
        using var bounce = new SidecarBounce("song.ussr");
        File.WriteAllText(bounce.FilePath, "the earliest");
        bounce.Write([.. Song.Inputs.Select(input => input[..20_000])]);
        byte[] second = File.ReadAllBytes(bounce.FilePath);
        bounce.Write(Song.Inputs);
        Assert.Equal(["song.old1.ussr", "song.old2.ussr", "song.ussr"], bounce.FileNames);
        Assert.Equal("the earliest", File.ReadAllText(Path.ChangeExtension(bounce.FilePath, "old1.ussr")));
        Assert.Equal(second, File.ReadAllBytes(Path.ChangeExtension(bounce.FilePath, "old2.ussr")));
    }

    [Fact]
    public void A_path_that_names_the_mix_does_not_touch_it()
    {
        using var bounce = new SidecarBounce("song.wav");
        File.WriteAllText(bounce.FilePath, "audio");
        bounce.Write([.. Song.Inputs.Select(input => input[..20_000])]);
        Assert.Equal(["song.wav", "song.wav.ussr"], bounce.FileNames);
        Assert.Equal("audio", File.ReadAllText(bounce.FilePath));
    }

    [Fact]
    public void A_silent_warm_up_and_a_pre_roll_leave_the_same_file_as_a_plain_bounce()
    {
        using SidecarBounce plain = new(), rolled = new("song.ussr");
        plain.Write(Song.Inputs);

        rolled.Arm();
        rolled.Player.Run(Stereo.Silence(2 * Song.Rate));
        rolled.Player.Position = -5001;
        rolled.Player.Bounce([.. Song.Inputs.Select(input => Stereo.Silence(5001).Then(input))]);
        rolled.StandStill();
        rolled.Await("Written");
        Assert.Equal(["song.ussr"], rolled.FileNames);
        Assert.Equal(File.ReadAllBytes(plain.FilePath), File.ReadAllBytes(rolled.FilePath));
    }

    [Fact]
    public void An_audible_pre_roll_is_left_out()
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        bounce.Player.Position = -Song.Length;
        bounce.Player.Run([.. Song.Inputs.Select(input => input.Then(input))]);
        bounce.StandStill();
        bounce.Await(SidecarBounce.Flawed);
        int frames = FrameCount(bounce);
        Assert.InRange(frames * 1024, Song.Length, Song.Length + bounce.Encoder.LatencySamples + 5856);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_host_that_closes_the_plugin_on_the_last_sample_still_gets_the_whole_song(bool hasTransport)
    {
        using var bounce = new SidecarBounce();
        bounce.Player.HasTransport = hasTransport;
        bounce.Arm();
        bounce.Player.Run(Song.Inputs);
        Terminate(bounce);
        bounce.AssertHoldsTheSong();
    }

    [Fact]
    public void A_host_that_stops_calling_on_the_last_sample_gets_the_whole_song_and_a_clean_restart()
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        bounce.Player.Run(Song.Inputs);
        bounce.Encoder.Deactivate();
        bounce.Await(SidecarBounce.Flawed);
        bounce.AssertHoldsTheSong();

        bounce.Encoder.Activate();
        AssertSame(Song.Mix, bounce.Player.Bounce(Song.Inputs));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_host_that_restarts_at_once_gets_the_whole_song_and_does_not_hear_its_end(bool isOffline)
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        bounce.Player.Run(Song.Inputs);
        bounce.Encoder.Deactivate();
        bounce.Encoder.Activate();
        bounce.Player.IsOffline = isOffline;

        Assert.Equal(0, bounce.Player.Run(Stereo.Silence(30_000)).Peak);
        bounce.Await(SidecarBounce.Flawed);
        bounce.AssertHoldsTheSong();
        Assert.Equal(0, bounce.Player.AllocatedBytes);
    }

    [Fact]
    public void A_loop_ends_the_pass()
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        bounce.Player.Run(Song.Inputs);
        bounce.Player.Position = 0;
        bounce.Player.Run(Song.Inputs);
        bounce.Await(SidecarBounce.Flawed);
        int frames = FrameCount(bounce);
        Assert.InRange(frames * 1024, Song.Length, Song.Length + bounce.Encoder.LatencySamples + 5856);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public void A_position_that_is_a_few_samples_off_does_not_end_the_pass(int mostError)
    {
        using var bounce = new SidecarBounce();
        int blocks = 0;
        bounce.Player.BeforeBlock = () =>
            bounce.Player.Position = (512L * blocks) + (blocks++ == 0 ? 0 : ((blocks % 3) - 1) * mostError);
        bounce.Arm();
        bounce.Player.Bounce(Song.Inputs);
        bounce.StandStill();
        bounce.Await("Written");
        bounce.AssertHoldsTheSong();
    }

    [Theory]
    [InlineData("stop")]
    [InlineData("jump")]
    [InlineData("switch")]
    public void A_pass_that_ends_before_the_music_does_is_kept_but_not_called_whole(string ending)
    {
        using var bounce = new SidecarBounce("song.ussr");
        bounce.Arm();
        bounce.Player.Run([.. Song.Inputs.Select(input => input[..20_000])]);
        if (ending == "stop") bounce.Player.IsPlaying = false;
        if (ending == "jump") bounce.Player.Position += 5000;
        if (ending == "switch") bounce.Player.Set("Write Sidecar", 0);
        bounce.Player.Run([.. Song.Inputs.Select(input => input[20_000..50_000])]);

        Eventually(() => File.Exists(bounce.FilePath), () => "There is no file.");
        bounce.Await(SidecarBounce.Flawed);
        Assert.Contains($"{bounce.FilePath} is flawed. The pass ended while", LogText, StringComparison.Ordinal);
    }

    [Fact]
    public void A_master_that_has_faded_to_a_hiss_is_whole_though_its_tracks_play_on()
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        Stereo faded = Song.Mix[..20_000].Then(Song.Mix[20_000..40_000].Map(sample => sample / 500));
        bounce.Player.Run([faded, .. Song.Stems.Select(stem => stem[..40_000])]);
        bounce.StandStill();
        bounce.Await("Written");
    }

    [Fact]
    public void The_encoder_asks_hosts_not_to_suspend_it_in_silence()
    {
        using HostedPlugin encoder = NewEncoder(), decoder = NewDecoder();
        Assert.Equal((uint.MaxValue, (uint)DecoderLatency), (encoder.TailSamples, decoder.TailSamples));
    }

    [Theory]
    [InlineData(512)]
    [InlineData(40_000)]
    [Slow]
    public void A_host_that_suspends_it_in_silence_anyway_still_gets_the_whole_sidecar(int silenceBeforeSuspending)
    {
        const int Gap = (2 * Song.Rate) + 333;
        using SidecarBounce plain = new(), suspended = new();
        plain.Write([.. Song.Inputs.Select(input => input.Then(Stereo.Silence(Gap)).Then(input))]);

        suspended.Arm();
        suspended.Player.Run(Song.Inputs);
        suspended.Player.Run(Stereo.Silence(silenceBeforeSuspending));
        suspended.Player.Position = Song.Length + Gap;
        suspended.Player.Bounce(Song.Inputs);
        suspended.StandStill();
        suspended.Await("Written");

        Assert.Equal(0, suspended.Player.AllocatedBytes);
        Assert.Equal(FrameCount(plain), FrameCount(suspended));
        using HostedPlugin decoder = suspended.NewDecoder();
        using var player = new Player(decoder, Song.Rate);
        Stereo solo = player.Bounce(Song.Mix.Then(Stereo.Silence(Gap)).Then(Song.Mix));
        AssertClose(Song.Stems[1][^2000..], solo[(Song.Length - 2000)..Song.Length], 15);
        AssertClose(Song.Stems[1][..4096], solo[(Song.Length + Gap)..][..4096], 20);
        AssertClose(Song.Stems[1], solo[(Song.Length + Gap)..], 20);
    }

    [Fact]
    public void The_callback_after_a_suspension_encodes_less_than_a_hop_more_than_its_block()
    {
        using var bounce = new SidecarBounce();
        bounce.Arm();
        bounce.Player.Run([.. Song.Inputs.Select(input => input[..20_480].Then(Stereo.Silence(4096)))]);
        bounce.Player.Position += (100 * 1024) + 1000;

        Stereo resumed = bounce.Player.Run(Stereo.Silence(4096));

        // The output shows how far the encoder has come.
        AssertSame(Song.Mix[(20_480 + 4096 + 1000 - bounce.Encoder.LatencySamples)..][..4096], resumed);
    }

    [Fact]
    public void A_failed_write_is_shown_and_logged_and_the_audio_goes_on()
    {
        using var bounce = new SidecarBounce("no such folder/song.ussr");
        bounce.Arm();
        AssertSame(Song.Mix, bounce.Player.Bounce(Song.Inputs));
        bounce.StandStill();
        bounce.Await("Failed: see the log");
        Assert.Contains($"The sidecar {bounce.FilePath} was not written.", LogText, StringComparison.Ordinal);
    }

    [Fact]
    public void An_internal_error_fails_the_pass_and_keeps_the_earlier_file()
    {
        using var bounce = new SidecarBounce("song.ussr", module: Drill);
        File.WriteAllText(bounce.FilePath, "earlier");
        bounce.Arm();
        bounce.Player.Run([.. Song.Inputs.Select(input => input[..20_000])]);
        Drill.ProvokeFault(bounce.Encoder);
        bounce.StandStill();
        bounce.Await("Failed: see the log");
        Assert.Equal(["song.ussr"], bounce.FileNames);
        Assert.Equal("earlier", File.ReadAllText(bounce.FilePath));
    }

    [Fact]
    public void Arming_without_a_path_says_so()
    {
        using HostedPlugin encoder = NewEncoder();
        using var player = new Player(encoder, Song.Rate);
        player.Set("Write Sidecar", 1);
        player.Run(Song.Mix[..5000]);
        Assert.Equal("No path: choose a sidecar file", encoder.Text("Sidecar Status"));
    }

    private static int FrameCount(SidecarBounce bounce) =>
        Dsp.Sidecar.Parse(File.ReadAllBytes(bounce.FilePath)).FrameCount;

    private static void Terminate(SidecarBounce bounce)
    {
        bounce.Encoder.Deactivate();
        Assert.Equal(Abi.Ok, Abi.Call(bounce.Encoder.Component, 4));
    }
}

using Ussr.Files;

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>Every decoder here has its second object soloed.</summary>
public sealed class SidecarLoadingTests : IDisposable
{
    private const int TwoSeconds = 2 * Song.Rate;

    private readonly SidecarBounce _bounce = new();

    public void Dispose() => _bounce.Dispose();

    [Fact]
    public void A_sidecar_is_found_anywhere_on_the_timeline_and_a_reopened_project_needs_no_search()
    {
        const int ItemStart = 1_234_567, Trim = 4321;
        _bounce.Write(Song.Inputs);
        using HostedPlugin decoder = _bounce.NewDecoder(), reopened = NewDecoder();
        using (var player = new Player(decoder, Song.Rate) { Position = ItemStart + Trim })
        {
            Stereo solo = player.Bounce(Song.Mix[Trim..].Map(sample => sample / 2)).Map(sample => sample * 2);
            AssertClose(Song.Stems[1][(Trim + TwoSeconds)..], solo[TwoSeconds..], 20);
            Assert.Equal(110u, decoder.Id("bass Gain"));
            Assert.Equal(0, player.AllocatedBytes);
        }
        Assert.Contains($"\nsidecar.offset={ItemStart}\n", decoder.State, StringComparison.Ordinal);

        Assert.True(reopened.LoadState(decoder.State));
        using var later = new Player(reopened, Song.Rate);
        foreach (int start in new[] { 90_001, 10_010 })
        {
            later.Position = ItemStart + start;
            Stereo solo = later.Bounce(Song.Mix[start..(start + 20_000)]);
            AssertClose(Song.Stems[1][(start + 4096)..(start + 16_000)], solo[4096..16_000], 20);
        }
    }

    [Fact]
    public void A_missing_sidecar_is_named_as_such_is_not_forgotten_and_the_audio_passes_through()
    {
        using HostedPlugin decoder = _bounce.NewDecoder();
        Assert.True(decoder.LoadState(PartialState(DecoderName, "expects.data=1")));
        AssertPassesThrough(decoder, "The sidecar is missing");
        Assert.Contains($"\nsidecar.path={_bounce.FilePath}\n", decoder.State, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    public void A_file_that_is_no_sidecar_is_named_as_such_and_the_audio_passes_through(int bytes)
    {
        File.WriteAllText(_bounce.FilePath, new string('x', bytes));
        using HostedPlugin decoder = _bounce.NewDecoder();
        AssertPassesThrough(decoder, "The sidecar cannot be read: see the log");
        Assert.Contains($"The sidecar {_bounce.FilePath} was not loaded.", LogText, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sidecar_from_a_newer_version_is_named_as_such_and_the_audio_passes_through()
    {
        byte[] file = File.ReadAllBytes(Golden.Path("sidecar.ussr"));
        File.WriteAllBytes(_bounce.FilePath, [.. file[..8], 2, .. file[9..]]);
        using HostedPlugin decoder = _bounce.NewDecoder();
        AssertPassesThrough(decoder, "Made by a newer USSR");
    }

    [Theory]
    [InlineData("mp3")]
    [InlineData("m4a")]
    [Slow]
    public void A_sidecar_is_found_to_the_sample_after_lossy_coding_at_192_kbps(string extension)
    {
        const int Trim = 3210;
        _bounce.Write(Song.Inputs);
        string plain = Path.ChangeExtension(_bounce.FilePath, "wav"), lossy = Path.ChangeExtension(plain, extension);
        new AudioClip(Song.Rate, Song.Mix.Left, Song.Mix.Right).Write(plain);
        Command.Run(Checkout.Tool("ffmpeg", "ffmpeg"), "-nostdin", "-i", plain, "-b:a", "192k", lossy).Succeeded();
        var heard = AudioClip.Read(lossy);

        using HostedPlugin decoder = _bounce.NewDecoder();
        using var player = new Player(decoder, Song.Rate);
        Stereo solo = player.Bounce(new Stereo(heard.Left, heard.Right)[Trim..Song.Length]);

        Assert.Contains($"\nsidecar.offset={-Trim}\n", decoder.State, StringComparison.Ordinal);
        AssertClose(Song.Stems[1][(Trim + TwoSeconds)..^4096], solo[TwoSeconds..^4096], 18);
    }

    [Fact]
    public void A_sidecar_from_another_song_is_named_as_such_and_the_audio_passes_through()
    {
        Stereo[] other = Song.Compose(3, Song.Length, seed: 4);
        _bounce.Write([Stereo.Sum(other), .. other]);
        using HostedPlugin decoder = _bounce.NewDecoder();
        AssertPassesThrough(decoder, "The sidecar is from another song or speed");
    }

    [Fact]
    public void A_song_that_is_played_too_fast_does_not_fit_its_sidecar_and_passes_through()
    {
        using var bounce = new SidecarBounce(rate: 44_100);
        bounce.Write(Song.Inputs);
        using HostedPlugin decoder = bounce.NewDecoder();
        using var player = new Player(decoder, Song.Rate);
        AssertSame(Song.Mix.Delayed(decoder.LatencySamples), player.Run(Song.Mix));
        Assert.Equal("The sidecar is from another song or speed", decoder.Text("Status"));
    }

    [Fact]
    public async Task A_sidecar_can_be_replaced_again_and_again_while_it_is_playing()
    {
        _bounce.Write(Song.Inputs);
        using HostedPlugin decoder = _bounce.NewDecoder();
        using var player = new Player(decoder, Song.Rate, 64);
        string state = decoder.State;
        Task<Stereo> audio = Task.Run(() => player.Run(Song.Mix));
        for (int load = 0; load < 2000 && !audio.IsCompleted; load++) Assert.True(decoder.LoadState(state));
        Assert.InRange((await audio).Peak, 0.01, 1);
        player.Position = 0;
        AssertClose(Song.Stems[1].Middle(), player.Bounce(Song.Mix).Middle(), 20);
    }

    private static void AssertPassesThrough(HostedPlugin decoder, string status)
    {
        using var player = new Player(decoder, Song.Rate);
        AssertSame(Song.Mix.Delayed(DecoderLatency), player.Run(Song.Mix));
        Assert.Equal(status, decoder.Text("Status"));
    }
}

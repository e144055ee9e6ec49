using Ussr.Files;

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>The decoder is given a song's own file, and hears what a host has made of it. The bass is soloed.</summary>
public sealed class SongLoadingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("song.wav", 44_100)]
    [InlineData("song.flac", 96_000)]
    [InlineData("song.flac", Song.Rate)]
    [Slow]
    public void A_watermarked_song_is_followed_though_the_host_resamples_lowers_and_fades_it(string name, int rate)
    {
        double Gain(int at) => 0.6 * Math.Min(1, 1.7 - (0.4 * at / rate));
        double[] Faded(double[] channel) => [.. channel.Select((sample, at) => sample * Gain(at))];
        Stereo Played(Stereo audio) => new(Faded(At(rate, audio).Left), Faded(At(rate, audio).Right));
        using HostedPlugin decoder = Loading(Save(name, Song.Bounce));
        using var player = new Player(decoder, rate) { Position = 98_765 };

        Stereo solo = player.Bounce(Played(Song.Bounce));

        AssertClose(Played(Song.Stems[1])[rate..^8192], solo[rate..^8192], 25);
        Assert.Equal(110u, decoder.Id("bass Gain"));
        Assert.Equal(0, player.AllocatedBytes);
        Assert.Equal(rate == Song.Rate, decoder.LatencySamples == DecoderLatency);
    }

    [Fact]
    [Slow]
    public void A_file_that_was_trimmed_lowered_inverted_and_swapped_serves_as_well()
    {
        static Stereo Edited(Stereo audio) => new Stereo(audio.Right, audio.Left)[777..].Map(sample => -0.5 * sample);
        using HostedPlugin decoder = Loading(Save("song.wav", Edited(Song.Bounce)));
        using var player = new Player(decoder, 44_100);

        Stereo solo = player.Bounce(At(44_100, Edited(Song.Bounce)));

        AssertClose(At(44_100, Edited(Song.Stems[1]))[44_100..^8192], solo[44_100..^8192], 25);
    }

    [Theory]
    [InlineData("song.m4a")]
    [InlineData("song.mp3")]
    [InlineData("song.opus")]
    [InlineData("song.flac")]
    [Slow]
    public void Embedded_data_is_read(string name)
    {
        Checkout.Tool("ffmpeg", "ffmpeg");
        string[] stems = [.. Song.Stems.Select((stem, index) => Save($"{index}.wav", stem))];
        Ardour.Ussr(["encode", .. stems, "-o", _folder[name], "--embed"]);
        var heard = AudioClip.Read(_folder[name]);
        using HostedPlugin decoder = Loading(_folder[name]);
        using var player = new Player(decoder, 44_100);

        Stereo solo = player.Bounce(At(44_100, new Stereo(heard.Left, heard.Right)[..Song.Length]));

        AssertClose(At(44_100, Song.Stems[1])[44_100..^8192], solo[44_100..^8192], 20);
    }

    [Fact]
    [Slow]
    public void A_reopened_project_at_another_rate_needs_no_search()
    {
        const int Rate = 44_100, ItemStart = 1_234_567, Start = 60_001;
        Stereo copy = At(Rate, Song.Bounce);
        using HostedPlugin decoder = Loading(Save("song.wav", Song.Bounce)), reopened = NewDecoder();
        using (var player = new Player(decoder, Rate) { Position = ItemStart }) player.Bounce(copy);

        Assert.True(reopened.LoadState(decoder.State));
        using var later = new Player(reopened, Rate) { Position = ItemStart + Start };
        Stereo solo = later.Bounce(copy[Start..(Start + 16_000)]);

        AssertClose(At(Rate, Song.Stems[1])[(Start + 4096)..(Start + 12_000)], solo[4096..12_000], 25);
    }

    [Fact]
    public void The_host_is_told_of_each_new_latency_and_a_neutral_remix_is_delayed_by_exactly_that()
    {
        Stereo copy = At(96_000, Song.Bounce).Rounded(24);
        using HostedPlugin decoder = NewDecoder();
        using var player = new Player(decoder, 96_000);
        player.Run(copy[..5000]);
        Assert.Equal(DecoderLatency, decoder.LatencySamples);

        foreach (string path in new[] { Save("song.wav", Song.Bounce), "" })
        {
            decoder.Handler.Notices.Clear();
            Assert.True(decoder.LoadState(PartialState(DecoderName, $"sidecar.path={path}")));
            Eventually(() => HasAnnouncedLatency(decoder), () => "No latency was announced.");
            Assert.Equal(path.Length == 0, decoder.LatencySamples == DecoderLatency);
            AssertSame(copy.Delayed(decoder.LatencySamples), player.Run(copy));
        }
        Assert.Equal(0, player.AllocatedBytes);
    }

    [Fact]
    public void A_song_without_data_is_named_as_such_and_the_audio_passes_through()
    {
        string path = Save("plain.wav", Song.Mix);
        using HostedPlugin decoder = Loading(path);
        using var player = new Player(decoder, 44_100);

        AssertSame(Song.Mix.Delayed(DecoderLatency), player.Run(Song.Mix));
        Assert.Equal("The sidecar cannot be read: see the log", decoder.Text("Status"));
        Assert.Contains($"{path} was not loaded. No USSR data was found in it.", LogText, StringComparison.Ordinal);
    }

    [Fact]
    [Slow]
    public async Task Songs_of_two_rates_can_be_exchanged_again_and_again_while_it_is_playing()
    {
        string[] paths = [Golden.Path("24-bit.flac"), Save("song.wav", Song.Bounce)];
        using HostedPlugin decoder = Loading(paths[1]);
        using var player = new Player(decoder, Song.Rate, 64);
        Task<Stereo> audio = Task.Run(() => player.Run(Song.Bounce));
        for (int load = 0; load < 20; load++)
            Assert.True(decoder.LoadState(PartialState(DecoderName, $"sidecar.path={paths[load % 2]}")));
        Assert.InRange((await audio).Peak, 0, 1);

        decoder.Deactivate();
        decoder.Setup(Song.Rate, 64, useDoubles: false, offline: true);
        decoder.Activate();
        player.Position = 0;
        AssertClose(Song.Stems[1][Song.Rate..^8192], player.Bounce(Song.Bounce)[Song.Rate..^8192], 25);
    }

    private static bool HasAnnouncedLatency(HostedPlugin decoder)
    {
        decoder.RunLoop.Tick();
        return decoder.Handler.Notices.Any(notice => notice.AnnouncesLatency);
    }

    // Set up for a render, it waits for the whole file.
    private static HostedPlugin Loading(string path)
    {
        HostedPlugin decoder = NewDecoder();
        decoder.Setup(Song.Rate, 512, useDoubles: false, offline: true);
        string solo = $"param.{decoder.Id("Object 2 Solo")}=1";
        Assert.True(decoder.LoadState(PartialState(DecoderName, $"sidecar.path={path}", solo)));
        return decoder;
    }

    private static Stereo At(int rate, Stereo audio) => audio.Resampled(Song.Rate, rate);

    private string Save(string name, Stereo audio)
    {
        new AudioClip(Song.Rate, audio.Left, audio.Right).Write(_folder[name], bits: 24);
        return _folder[name];
    }
}

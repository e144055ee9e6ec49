using Ussr.Files;

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>Released projects open whole and sound the same. See <see cref="Golden"/>.</summary>
public class GoldenTests
{
    [Theory]
    [InlineData(EncoderName, "encoder.state")]
    [InlineData(DecoderName, "decoder.state")]
    [InlineData(DecoderName, "Project/decoder.state")]
    public void A_released_state_is_saved_again_with_nothing_lost(string name, string file)
    {
        using HostedPlugin plugin = Open(name, file);
        AssertKept(file, plugin);
    }

    [Fact]
    public void A_released_encoder_state_has_the_same_settings()
    {
        using HostedPlugin encoder = Open(EncoderName, "encoder.state");
        string[] titles = ["Delivery", "Mix Source", "Write Sidecar", "Sidecar Rate", "Automation Timing", "Bypass"];

        Assert.Equal(
            ["16-bit", "Sum of stems", "On", "96 kbit/s per stem", "Input", "On"], titles.Select(encoder.Text));
    }

    [Fact]
    public void A_released_decoder_state_makes_the_same_remix()
    {
        using HostedPlugin decoder = Open(DecoderName, "decoder.state");
        var mix = AudioClip.Read(Golden.Path("24-bit.flac"));
        using var player = new Player(decoder, mix.SampleRate);

        Stereo remix = player.Bounce(new Stereo(mix.Left, mix.Right));

        Golden.AssertSamples("remix", [(remix.Left, remix.Right)]);
    }

    [Fact]
    public void A_released_project_at_another_rate_finds_its_song_where_it_was()
    {
        const int Rate = 48_000, ItemStart = 1_234_567, Start = 10_001;
        string song = Golden.Path("Embedded/song.flac");
        string state = File.ReadAllText(Golden.Path("Project/decoder.state"))
            .Replace(@"C:\Music\song.flac", song, StringComparison.Ordinal);
        var clip = AudioClip.Read(song);
        Stereo[] Objects(string saved, int rate, long position, Stereo played)
        {
            using HostedPlugin decoder = NewDecoder(objects: 2);
            decoder.Setup(rate, 512, useDoubles: false, offline: true);
            Assert.True(decoder.LoadState(saved));
            using var player = new Player(decoder, rate) { Position = position, OutputCount = 3 };
            return player.BounceAll(played)[1..];
        }
        var mix = new Stereo(clip.Left, clip.Right);
        Stereo[] own = Objects(PartialState(DecoderName, $"sidecar.path={song}"), clip.SampleRate, 0, mix);
        Stereo Played(Stereo audio) => audio.Resampled(clip.SampleRate, Rate)[Start..];
        double WorstDb(string saved) => own
            .Zip(Objects(saved, Rate, ItemStart + Start, Played(mix)))
            .Min(pair => pair.Second[3072..8192].SdrAgainst(Played(pair.First)[3072..8192]));

        Assert.InRange(WorstDb(state), 70, 200);
        Assert.InRange(WorstDb(state.Replace("sidecar.phase", "unknown", StringComparison.Ordinal)), -99, 60);
    }

    [Theory]
    [InlineData("24-bit")]
    [InlineData("16-bit")]
    [InlineData("description")]
    [InlineData("sidecar")]
    public void A_released_mix_gives_the_same_objects(string name)
    {
        string[] names = Golden.Names($"{name}.pcmv");
        using HostedPlugin decoder = NewDecoder(names.Length);
        string sidecar = name == "sidecar" ? Golden.Path("sidecar.ussr") : "";
        Assert.True(decoder.LoadState(PartialState(DecoderName, $"sidecar.path={sidecar}")));
        var mix = AudioClip.Read(Golden.Path($"{name}.flac"));
        using var player = new Player(decoder, mix.SampleRate) { OutputCount = 1 + names.Length };

        Stereo[] objects = player.BounceAll(new Stereo(mix.Left, mix.Right))[1..];

        Golden.AssertSamples($"{name}.pcmv", objects.Select(one => (one.Left, one.Right)));
        Assert.All(names, (one, index) => Assert.Equal(100 + (10 * index), (int)decoder.Id($"{one} Gain")));
    }

    [Fact]
    public void A_newer_watermark_is_named_and_the_audio_passes_through()
    {
        using HostedPlugin decoder = NewDecoder();
        var clip = AudioClip.Read(Golden.Path("newer.flac"));
        var mix = new Stereo(clip.Left, clip.Right);
        using var player = new Player(decoder, clip.SampleRate);
        player.Set("Object 1 Solo", 1);

        AssertSame(mix.Delayed(DecoderLatency), player.Run(mix));
        Assert.Equal("Made by a newer USSR", decoder.Text("Status"));
    }

    private static HostedPlugin Open(string name, string stateFile)
    {
        HostedPlugin plugin = Bundle.Create(name);
        Assert.True(plugin.LoadState(File.ReadAllBytes(Golden.Path(stateFile))));
        return plugin;
    }
}

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>
/// A table that is built on first use would be built on the audio thread, and the other tests would not see it: they
/// share one module. Each of these loads a module that has never run.
/// </summary>
public sealed class FirstUseTests : IDisposable
{
    private readonly FreshModule _module = new();

    public void Dispose() => _module.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_first_encoder_allocates_nothing_on_the_audio_thread(int delivery)
    {
        using var folder = new ScratchFolder();
        using HostedPlugin encoder = _module.Loaded.Create(EncoderName);
        Assert.True(encoder.LoadState(PartialState(EncoderName, "name.1=lead", $"sidecar.path={folder["song.ussr"]}")));
        for (int bus = 1; bus <= Song.StemCount; bus++) encoder.ActivateBus(Direction.Input, bus);
        using var player = new Player(encoder, Song.Rate);
        player.Set("Delivery", delivery);
        player.Set("Write Sidecar", 1);
        player.Automate(encoder.Id("Bypass"), (100_000, 0), (100_001, 1));
        Stereo clippedMaster = Song.Mix.Delayed(300).Map(sample => Math.Clamp(3 * sample, -1, 1));

        player.Run([clippedMaster, .. Song.Stems.Skip(1)]);

        Assert.Contains("\nstem.lead=300\n", encoder.State, StringComparison.Ordinal);
        Assert.Equal(0, player.AllocatedBytes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_first_decoder_allocates_nothing_on_the_audio_thread(bool usesSidecar)
    {
        using var bounce = new SidecarBounce();
        bounce.Write(Song.Inputs);
        using HostedPlugin decoder = _module.Loaded.Create(DecoderName);
        if (usesSidecar) Assert.True(decoder.LoadState(PartialState(DecoderName, $"sidecar.path={bounce.FilePath}")));
        decoder.ActivateBus(Direction.Output, 1);
        using var player = new Player(decoder, Song.Rate) { OutputCount = 2 };
        player.Automate(decoder.Id("Object 1 Pan"), (0, -100), (100_000, 100));
        Stereo spliced = Song.Bounce[777..50_000].Then(Song.Bounce[60_123..^8192]).Map(sample => sample / 2);

        player.Run(spliced);

        Assert.Equal("Locked", decoder.Text("Status"));
        Assert.Equal(0, player.AllocatedBytes);
    }
}

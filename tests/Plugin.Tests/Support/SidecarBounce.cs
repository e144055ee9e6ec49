namespace Ussr.Plugin.Tests;

/// <summary>An encoder set to write only a sidecar, in a folder of its own, with the switch still off.</summary>
internal sealed class SidecarBounce : IDisposable
{
    public const string Flawed = "Flawed: written with a fault in a send, or cut short";

    private readonly ScratchFolder _folder = new();

    public SidecarBounce(string fileName = "Песня.ussr", int rate = Song.Rate, PluginModule module = null)
    {
        Encoder = NewEncoder(module: module);
        FilePath = _folder[fileName];
        Assert.True(Encoder.LoadState(Song.NamesState(Song.Names)));
        Assert.True(Encoder.LoadState(PartialState(EncoderName, $"sidecar.path={FilePath}")));
        Player = new Player(Encoder, rate);
        Player.Set("Delivery", 2);
    }

    public HostedPlugin Encoder { get; }

    public Player Player { get; }

    public string FilePath { get; }

    public IEnumerable<string> FileNames => Directory.GetFiles(_folder.Root).Select(Path.GetFileName).Order();

    public void Arm() => Player.Set("Write Sidecar", 1);

    /// <summary>Stops the transport and keeps calling, as a host does after a bounce.</summary>
    public void StandStill()
    {
        Player.IsPlaying = false;
        Player.Run(Stereo.Silence(Encoder.LatencySamples + 10_000));
        Player.IsPlaying = true;
    }

    /// <summary>Arms, bounces and waits for the file.</summary>
    public void Write(IReadOnlyList<Stereo> inputs)
    {
        Arm();
        Player.Position = 0;
        Player.Bounce(inputs);
        Await("Writing");
        StandStill();
        Await("Written");
    }

    public void Await(string status) =>
        Eventually(() => Encoder.Text("Sidecar Status") == status, () => Encoder.Text("Sidecar Status"));

    public HostedPlugin NewDecoder()
    {
        HostedPlugin decoder = Shipped.NewDecoder(module: Encoder.Module);
        Assert.True(decoder.LoadState(PartialState(DecoderName, $"sidecar.path={FilePath}", "param.113=1")));
        return decoder;
    }

    /// <summary>Checks that the sidecar gives the song's second stem, from its start to its end.</summary>
    public void AssertHoldsTheSong()
    {
        using HostedPlugin decoder = NewDecoder();
        using var player = new Player(decoder, Song.Rate);
        player.Run(Song.Mix);
        player.Position = 0;
        Stereo solo = player.Bounce(Song.Mix);
        AssertClose(Song.Stems[1][4096..], solo[4096..], 20);
        AssertClose(Song.Stems[1][^2000..], solo[^2000..], 15);
    }

    public void Dispose()
    {
        Player.Dispose();
        Encoder.Dispose();
        _folder.Dispose();
    }
}

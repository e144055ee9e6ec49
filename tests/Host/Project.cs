namespace Ussr.Host;

/// <summary>A host's project: tracks with sends, and a master with the encoder. The caller supplies the mix.</summary>
public sealed class Project(PluginModule module, int sampleRate, string hostName = PluginModule.HostName)
    : IDisposable
{
    public const int MaxBlockSamples = 4096;

    private HostedPlugin? _encoder;
    private Player? _master;

    public List<SendTrack> Tracks { get; } = [];

    public HostedPlugin Encoder => _encoder ?? throw new InvalidOperationException("There is no encoder.");

    public Player Master => _master ?? throw new InvalidOperationException("There is no encoder.");

    /// <summary>What reaches the encoder, in bus order: the mix, and any sidechains.</summary>
    public IReadOnlyList<Stereo?> Inputs { get; set; } = [];

    public int TrackBlockSamples { get; set; } = 512;

    public int MasterBlockSamples { get; set; } = 512;

    /// <summary>
    /// How far tracks are rendered before the master, each on a thread of its own. At 0 all share the caller's, and
    /// under 0 the tracks come after the master.
    /// </summary>
    public int AheadSamples { get; set; }

    public long AllocatedBytes => Master.AllocatedBytes + Tracks.Sum(track => track.Player.AllocatedBytes);

    public SendTrack AddTrack(string? name, Stereo audio, int? index = null, string? state = null)
    {
        HostedPlugin send = Create("USSR Send", state);
        send.PlaceOnTrack(name, index);
        Tracks.Add(new SendTrack(send, sampleRate) { Audio = audio });
        return Tracks[^1];
    }

    public void Remove(SendTrack track)
    {
        Tracks.Remove(track);
        track.Dispose();
    }

    /// <summary>Switches on every sidechain, as most hosts do.</summary>
    public void AddEncoder(string? state = null)
    {
        _encoder = Create("USSR Encoder", state);
        for (int bus = 1; bus < _encoder.BusCount(Direction.Input); bus++) _encoder.ActivateBus(Direction.Input, bus);
        _master = new Player(_encoder, sampleRate, MaxBlockSamples);
    }

    /// <summary>The whole song as a 24-bit file would hold it, without the encoder's latency.</summary>
    public Stereo Bounce()
    {
        int latency = Encoder.LatencySamples;
        return Play(new Stretch(0, Inputs[0]!.Length + latency))[latency..].Rounded(24);
    }

    /// <summary>Plays stretches without a break, as in a loop, and returns the output with its latency.</summary>
    public Stereo Play(params IReadOnlyList<Stretch> stretches) => Play(stretches, stretches);

    /// <summary>Plays a stretch and breaks off, as at a seek, when the tracks have been rendered beyond it.</summary>
    public Stereo PlayUntilSeek(Stretch stretch) =>
        Play([stretch], [stretch with { Length = stretch.Length + AheadSamples }]);

    public void Dispose()
    {
        foreach (SendTrack track in Tracks) track.Dispose();
        _master?.Dispose();
        _encoder?.Dispose();
    }

    private HostedPlugin Create(string name, string? state)
    {
        HostedPlugin plugin = module.Create(name, hostName);
        if (state is not null && !plugin.LoadState(state)) throw new InvalidOperationException($"Refused: {state}");
        return plugin;
    }

    private Stereo Play(IReadOnlyList<Stretch> onMaster, IReadOnlyList<Stretch> onTracks)
    {
        Stretch[] trackBlocks = [.. onTracks.SelectMany(stretch => stretch.Blocks(TrackBlockSamples))];
        var outputs = new List<Stereo>();
        int played = 0;
        using (var tracks = new TrackRunner(Tracks, trackBlocks, isThreaded: AheadSamples > 0))
        {
            foreach (Stretch block in onMaster.SelectMany(stretch => stretch.Blocks(MasterBlockSamples)))
            {
                played += block.Length;
                tracks.Render(mayReach: played + AheadSamples, mustReach: played + Math.Min(AheadSamples, 0));
                Master.Position = block.Start;
                outputs.Add(Master.Run([.. Inputs.Select(input => input is null ? null : block.Of(input))]));
            }
            tracks.Render(mayReach: int.MaxValue, mustReach: trackBlocks.Sum(block => block.Length));
        }
        return new Stereo([.. outputs.SelectMany(part => part.Left)], [.. outputs.SelectMany(part => part.Right)]);
    }
}

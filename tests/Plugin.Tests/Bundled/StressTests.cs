namespace Ussr.Plugin.Tests.Bundled;

public class StressTests
{
    private static readonly int[] Rates = [22_050, 32_000, 44_100, 48_000, 96_000, 192_000];

    public static MatrixTheoryData<string, int> Seeds { get; } = new([EncoderName, DecoderName], [1, 2, 3, 4]);

    [Theory]
    [MemberData(nameof(Seeds))]
    [Slow]
    public void Random_legal_calls_leave_a_plugin_as_good_as_new(string name, int seed)
    {
        var random = new Random(seed);
        using HostedPlugin plugin = Bundle.Create(name, seed % 2 == 0 ? "Bitwig Studio" : "Ardour");
        byte[] defaults = plugin.SaveState();
        for (int session = 0; session < 8; session++) RunSession(random, plugin);
        Assert.DoesNotContain(plugin.Handler.Notices, notice =>
            notice.IsInsideProcess || notice.ThreadId != Environment.CurrentManagedThreadId);

        Assert.True(plugin.LoadState(defaults));
        ArrangeBuses(plugin, () => HostedPlugin.Stereo, () => true);
        using var player = new Player(plugin, Song.Rate);
        if (name == DecoderName) player.Set(113, 1);
        Stereo second = name == DecoderName ? player.Bounce(Song.Bounce) : Song.Split(player.Bounce(Song.Inputs))[1];
        AssertClose(Song.Stems[1][Song.Rate..].Middle(), second[Song.Rate..].Middle(), 25);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [Slow]
    public void Random_legal_calls_to_a_send_and_its_encoder_at_once_leave_both_as_good_as_new(int seed)
    {
        // In the module that the other tests share, their encoders would hear this send.
        using var module = new FreshModule();
        string host = seed % 2 == 0 ? "Bitwig Studio" : "Ardour";
        using HostedPlugin send = module.Loaded.Create(SendName, host);
        using HostedPlugin encoder = module.Loaded.Create(EncoderName, host);
        byte[] sendDefaults = send.SaveState(), encoderDefaults = encoder.SaveState();
        var random = new Random(seed);
        for (int session = 0; session < 8; session++) RunSession(random, send, encoder);

        Assert.True(send.LoadState(sendDefaults) && encoder.LoadState(encoderDefaults));
        Assert.True(send.Arrange([HostedPlugin.Stereo], [HostedPlugin.Stereo]));
        ArrangeBuses(encoder, () => HostedPlugin.Stereo, () => false);
        using Player track = new(send, Song.Rate), master = new(encoder, Song.Rate);
        AssertSame(Song.Stems[1], track.Run(Song.Stems[1]));
        Stereo[] objects = Song.Split(master.Bounce(Song.Mix).Rounded(24), Dsp.Format.MaxStems);
        AssertClose(Song.Stems[1][Song.Rate..].Middle(), Stereo.Sum(objects)[Song.Rate..].Middle(), 25);
    }

    [Fact]
    [Slow]
    public void Thirty_two_instances_on_four_threads_each_give_what_one_gives_alone()
    {
        Stereo[] stems = [.. Song.Inputs.Select(input => input[..20_480])];
        Stereo mix = Song.Bounce[..20_480];
        Stereo[] Render(int count)
        {
            HostedPlugin[] plugins =
                [.. Enumerable.Range(0, count).Select(n => n % 2 == 0 ? NewEncoder() : NewDecoder())];
            Player[] players = [.. plugins.Select(plugin => new Player(plugin, Song.Rate))];
            Stereo[] outputs = [.. players.Select(_ => Stereo.Silence(0))];
            for (int n = 1; n < count; n += 2) players[n].Set("Object 1 Gain", -9);

            // From one cycle to the next, an instance finds itself on another thread.
            for (int start = 0; start < mix.Length; start += 2048)
            {
                Range cycle = start..(start + 2048);
                Stereo[][] inputs = [[.. stems.Select(stem => stem[cycle])], [mix[cycle]]];
                Thread[] threads = [.. Enumerable.Range(0, 4).Select(thread => new Thread(() =>
                {
                    for (int n = thread; n < count; n += 4) outputs[n] = outputs[n].Then(players[n].Run(inputs[n % 2]));
                }))];
                Array.ForEach(threads, thread => thread.Start());
                Array.ForEach(threads, thread => thread.Join());
            }
            foreach (IDisposable used in players.Concat<IDisposable>(plugins)) used.Dispose();
            return outputs;
        }

        Stereo[] alone = Render(2);
        Assert.All(Render(32), (output, n) => AssertSame(alone[n % 2], output));
    }

    [Fact]
    [Slow]
    public void Two_copies_of_the_bundle_work_at_once_and_one_survives_a_hundred_reloads()
    {
        using var copy = new BundleCopy();
        using HostedPlugin resident = NewDecoder();
        using var residentPlayer = new Player(resident, Song.Rate);
        Stereo heard = Stereo.Silence(0), start = Song.Bounce[..3000];
        for (int load = 0; load < 100; load++)
        {
            using var module = new PluginModule(copy.BundlePath);
            using HostedPlugin visitor = module.Create(load % 10 == 0 ? EncoderName : DecoderName);
            using var player = new Player(visitor, Song.Rate);
            player.Set("Bypass", 1);
            AssertSame(start, player.Bounce(start));
            heard = heard.Then(residentPlayer.Run(Song.Bounce[(load * 512)..((load + 1) * 512)]));
        }
        AssertSame(Song.Bounce[..heard.Length].Delayed(DecoderLatency), heard);
    }

    // One activation: each plugin's audio on a thread of its own, while this one does all that a host's UI thread may.
    private static void RunSession(Random random, params HostedPlugin[] plugins)
    {
        int rate = Rates[random.Next(Rates.Length)];
        int NextRate() => random.Next(4) > 0 ? rate : Rates[random.Next(Rates.Length)];
        Player[] players = [.. plugins.Select(plugin => NewUnrulyPlayer(plugin, NextRate(), random))];
        Task<Stereo[][]> audio = Task.WhenAll(plugins.Zip(players, Play));

        var uiRandom = new Random(random.Next());
        byte[][] saved = [.. plugins.Select(plugin => plugin.SaveState())];
        for (; !audio.IsCompleted; Thread.Sleep(1))
        {
            int index = uiRandom.Next(plugins.Length);
            HostedPlugin plugin = plugins[index];
            if (uiRandom.Next(2) == 0) saved[index] = plugin.SaveState();
            else Assert.True(plugin.LoadState(saved[index]));
            uint[] ids = IdsOf(plugin);
            plugin.ShowValue(ids[uiRandom.Next(ids.Length)], uiRandom.NextDouble());
            plugin.RunLoop.Tick();
            players[index].EchoReports();
            Assert.DoesNotContain("error", plugin.Text("Status"), StringComparison.Ordinal);
        }
        Array.ForEach(players, player => player.Dispose());
        Assert.All(audio.GetAwaiter().GetResult().SelectMany(outputs => outputs), output =>
            Assert.True(output.Left.Concat(output.Right).All(sample => Math.Abs(sample) < 20)));
        Assert.All(players, player => Assert.Equal(0, player.AllocatedBytes));
    }

    private static Player NewUnrulyPlayer(HostedPlugin plugin, int rate, Random random)
    {
        ulong[] speakers = [HostedPlugin.Stereo, HostedPlugin.Stereo, HostedPlugin.Mono, HostedPlugin.Empty];
        ArrangeBuses(plugin, () => speakers[random.Next(speakers.Length)], () => random.Next(3) > 0);
        int maxBlock = random.Next(16, 5000);
        var player = new Player(plugin, rate, maxBlock, random.Next(2) == 0)
        {
            InPlace = random.Next(2) == 0,
            OmitsTrailingBuses = random.Next(2) == 0,
            HasTransport = random.Next(4) > 0,
            OutputCount = random.Next(1, plugin.BusCount(Direction.Output) + 1),
        };
        uint[] ids = IdsOf(plugin);
        var audioRandom = new Random(random.Next());
        player.NextBlockSize = () => audioRandom.Next(1, maxBlock + 1);
        player.BeforeBlock = () => Disturb(player, ids, audioRandom);
        return player;
    }

    private static Task<Stereo[]> Play(HostedPlugin plugin, Player player)
    {
        IReadOnlyList<Stereo> song = plugin.BusCount(Direction.Input) > 1 ? Song.Inputs : [Song.Bounce];
        Stereo[] inputs = [.. song.Select(bus => bus[..25_000])];
        return Task.Factory.StartNew(
            () => player.RunAll(inputs),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static uint[] IdsOf(HostedPlugin plugin) => [.. plugin.Parameters.Select(parameter => parameter.Id)];

    private static void Disturb(Player player, uint[] ids, Random random)
    {
        if (random.Next(2) == 0) player.Send(ids[random.Next(ids.Length)], random.NextDouble());
        if (random.Next(10) == 0) player.Flush();
        if (random.Next(20) == 0) player.Position = random.NextInt64(-100_000, 1L << 33);
        if (random.Next(20) == 0) player.IsPlaying = !player.IsPlaying;
    }

    private static void ArrangeBuses(HostedPlugin plugin, Func<ulong> speakers, Func<bool> isActive)
    {
        ulong[] Arrangement(Direction direction) =>
            [HostedPlugin.Stereo, .. Enumerable.Range(1, plugin.BusCount(direction) - 1).Select(_ => speakers())];
        ulong[] inputs = Arrangement(Direction.Input), outputs = Arrangement(Direction.Output);
        Assert.Equal(!outputs.Contains(HostedPlugin.Empty), plugin.Arrange(inputs, outputs));
        foreach (Direction direction in Enum.GetValues<Direction>())
            for (int bus = 1; bus < plugin.BusCount(direction); bus++) plugin.ActivateBus(direction, bus, isActive());
    }
}

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>
/// These measure the whole process, so no other test runs beside them. Each has a module of its own, whose heap holds
/// nothing of an earlier test's.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(MemoryTests))]
public sealed class MemoryTests : IDisposable
{
    private const long MegaByte = 1 << 20;

    private readonly FreshModule _fresh = new();

    private PluginModule Module => _fresh.Loaded;

    public void Dispose() => _fresh.Dispose();

    [Fact]
    [Long]
    public void An_hour_of_audio_rendered_flat_out_leaves_memory_flat_the_remix_right_and_the_sidecar_whole()
    {
        const int Rate = 32_000, RoundSamples = 3 * Rate, Rounds = 3600 * Rate / RoundSamples;
        Stereo[] stems = Song.Compose(2, RoundSamples);
        Stereo[] inputs = [Stereo.Sum(stems), .. stems];
        using var bounce = new SidecarBounce(rate: Rate, module: Module);
        bounce.Player.Set("Delivery", 0);
        bounce.Arm();
        using HostedPlugin decoder = NewDecoder(module: Module);
        using var listener = new Player(decoder, Rate);
        listener.Set("Object 2 Solo", 1);

        Stereo marked = bounce.Player.Run(inputs), solo = marked;
        (long Managed, long Resident) early = default;
        for (int round = 1; round < Rounds; round++)
        {
            Stereo previous = marked;
            Parallel.Invoke(() => marked = bounce.Player.Run(inputs), () => solo = listener.Run(previous));
            if (round == Rounds / 12) early = Memory();
        }
        (long Managed, long Resident) late = Memory();
        TestContext.Current.TestOutputHelper.WriteLine($"After 5 minutes {early}, after 60 {late}");

        Assert.Equal((0, 0), (bounce.Player.AllocatedBytes, listener.AllocatedBytes));
        Assert.InRange(late.Managed - early.Managed, -MegaByte, MegaByte / 16);
        Assert.InRange(late.Resident - early.Resident, long.MinValue, 16 * MegaByte);
        int delay = bounce.Encoder.LatencySamples + DecoderLatency;
        AssertClose(stems[1].Delayed(delay)[(delay + 7800)..], solo[(delay + 7800)..], 25);

        // A host renders on for the latency. Without that, the pass would end in the middle of the music.
        bounce.Player.Run(Stereo.Silence(bounce.Encoder.LatencySamples));
        bounce.StandStill();
        bounce.Await("Written");
        int frames = Dsp.Sidecar.Parse(File.ReadAllBytes(bounce.FilePath)).FrameCount;
        Assert.InRange(frames - (3600 * Rate / 1024), 0, (bounce.Encoder.LatencySamples / 1024) + 6);
    }

    [Fact]
    [Slow]
    public void Instances_that_are_closed_give_back_their_memory_and_threads()
    {
        using var bounce = new SidecarBounce(module: Module);
        bounce.Write(Song.Inputs);
        void OpenAndClose(int count)
        {
            for (int n = 0; n < count; n++)
            {
                using var writer = new SidecarBounce(module: Module);
                using HostedPlugin decoder = bounce.NewDecoder();
                using var player = new Player(decoder, Song.Rate);
                player.Run(Song.Mix[..512]);
            }
        }

        // While an instance counts as playing, the module keeps its garbage, and the first figure would be too high.
        bounce.Encoder.Deactivate();
        OpenAndClose(5);
        (long managed, long resident) = Memory();
        int workers = WorkerCount();
        bounce.Encoder.Activate();
        bounce.Player.Run(Song.Mix[..512]);
        OpenAndClose(30);
        AwaitResident(resident + (100 * MegaByte));
        Assert.InRange(Memory().Managed - managed, -MegaByte, MegaByte);
        Assert.InRange(workers, 1, 2);
        Eventually(() => WorkerCount() == 1, () => $"{WorkerCount()} workers are left.");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_host_that_closes_its_last_instance_has_all_the_memory_back_at_once(bool closesWhilePlaying)
    {
        Stereo block = Song.Mix[..512];
        long resident = Resident();
        using (HostedPlugin last = NewDecoder(module: Module))
        {
            using var player = new Player(last, Song.Rate);
            List<HostedPlugin> encoders = [];
            for (int n = 0; n < 8; n++)
            {
                if (closesWhilePlaying) player.Run(block);
                encoders.Add(NewEncoder(module: Module));
                encoders[n].Setup(Song.Rate, 512, useDoubles: false);
            }
            Assert.InRange(Resident() - resident, 100 * MegaByte, long.MaxValue);
            encoders.ForEach(encoder => encoder.Dispose());
        }

        Assert.InRange(Resident() - resident, long.MinValue, 32 * MegaByte);
    }

    [Fact]
    [Slow]
    public async Task Nothing_is_collected_while_one_instance_plays_and_others_come_and_go_but_all_is_afterwards()
    {
        const int LongestSidecarFrames = 1 << 21;
        using SidecarBounce hour = new(module: Module), longest = new(module: Module);
        WriteSilentSidecar(hour.FilePath, 3600 * Song.Rate / Dsp.Format.HopSamples);
        WriteSilentSidecar(longest.FilePath, LongestSidecarFrames);
        using HostedPlugin decoder = NewDecoder(module: Module);
        Stereo block = Song.Bounce[..128];
        _ = Module.LiveBytes;
        using var player = new Player(decoder, Song.Rate);
        player.Run(block);

        TimeSpan paused = Module.Paused;
        Task others = Task.Factory.StartNew(
            () =>
            {
                for (int round = 0; round < 40; round++)
                {
                    using HostedPlugin encoder = NewEncoder(module: Module);
                    using HostedPlugin loader = (round == 0 ? longest : hour).NewDecoder();
                    encoder.Setup(Song.Rate, 128, useDoubles: false);
                    loader.Setup(Song.Rate, 128, useDoubles: false);
                }
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        // However long a round takes, the blocks keep coming.
        for (; !others.IsCompleted; Thread.Sleep(3)) player.Run(block);
        await others;

        Assert.Equal(paused, Module.Paused);
        Eventually(() => Module.Paused > paused, () => "The garbage was never collected.");
    }

    [Fact]
    public void Dither_in_a_host_that_stands_still_does_not_put_off_a_collection()
    {
        var random = new Random(1);
        Stereo dither = Stereo.Silence(512).Map(_ => (random.NextDouble() - random.NextDouble()) / (1 << 15));
        using HostedPlugin decoder = NewDecoder(module: Module);
        using var player = new Player(decoder, Song.Rate);
        player.Run(dither);
        using (HostedPlugin garbage = NewEncoder(module: Module)) garbage.Setup(Song.Rate, 512, useDoubles: false);
        player.Run(dither);
        TimeSpan paused = Module.Paused;

        player.IsPlaying = false;
        Eventually(() => player.Run(dither) is not null && Module.Paused > paused, () => "Nothing was collected.");
    }

    private static void WriteSilentSidecar(string path, int frames)
    {
        using FileStream file = File.Create(path);
        var writer = new Dsp.SidecarWriter(file, Song.Rate);
        writer.WriteSilence(frames);
        writer.Finish();
    }

    private static int WorkerCount() => Directory.GetDirectories("/proc/self/task").Count(thread =>
    {
        try
        {
            return File.ReadAllText(Path.Combine(thread, "comm")) == "Plugin worker\n";
        }
        catch (IOException)
        {
            return false;
        }
    });

    private static long Resident()
    {
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return Environment.WorkingSet;
    }

    // The module collects by itself, a second after the last block. Nothing here helps it.
    private static void AwaitResident(long mostBytes)
    {
        Resident();
        Eventually(() => Environment.WorkingSet <= mostBytes, () => $"{Resident() - mostBytes} bytes too many remain.");
    }

    private (long Managed, long Resident) Memory() => (Module.LiveBytes, Resident());
}

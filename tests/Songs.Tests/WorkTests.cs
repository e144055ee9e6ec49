using Ussr.Dsp;

namespace Ussr.Songs.Tests;

/// <summary>What a program that uses the library relies on.</summary>
public sealed class WorkTests : SongScratchTests
{
    [Fact]
    public void A_song_is_released_inspected_split_and_remixed()
    {
        Song song = SongOf("bass", "keys") with { Master = null };

        ReleaseReport release = song.Release(Out["song.flac"], cancellation: Token);
        var mix = new Mix(release.File.Path);
        MixReport found = mix.Inspect(cancellation: Token);
        ExportReport split = mix.Split(Out["objects"], cancellation: Token);
        ExportReport remix = mix.Remix(Out["solo.wav"], new() { Mutes = ["BASS"] }, cancellation: Token);

        Assert.Equal([new(0, "bass"), new NamedObject(1, "keys")], release.Objects);
        Assert.Equal((AudioFormat.Stereo(Rate, 24), Length), (release.File.Format, release.File.Length));
        Assert.Equal(new FileInfo(mix.Path).Length, release.FileBytes);
        Assert.Equal(release.File, found.File);
        Assert.Equal(release.Objects, Assert.Single(found.Sections).Objects);
        Assert.Equal((DataSource.Watermark24, found.Frames), (found.Status.Source, found.FramesIntact));
        Assert.All(song.Stems.Zip(split.Files), pair => Assert.InRange(Sdr(pair.First, pair.Second.Path), 15, 200));
        Assert.InRange(Sdr(In["keys.wav"], Assert.Single(remix.Files).Path), 15, 200);
        Assert.All((SongReport[])[release, found, split, remix], report => Assert.Empty(report.Warnings));
    }

    [Fact]
    public void A_sidecar_is_attached_to_a_master_that_was_left_as_it_is()
    {
        Song song = SongOf("bass", "keys");
        var options = new ReleaseOptions { SidecarPath = Out["song.ussr"], NoWatermark = true };

        ReleaseReport release = song.Release(Out["plain.wav"], options, cancellation: Token);
        DataReport attached =
            new Mix(song.Master) { SidecarPath = options.SidecarPath }.Attach(Out["song.wav"], cancellation: Token);

        Assert.StartsWith("100 samples", release.Master.Offset);
        Assert.All(release.Stems, stem => Assert.InRange(stem.MatchDb.Value, 60, double.PositiveInfinity));
        Assert.Equal(release.Objects, attached.Objects);
        Assert.Equal(release.DataBytes, attached.DataBytes);
        Assert.True(new Mix(attached.File.Path).Inspect(cancellation: Token).IsEmbedded);
    }

    [Fact]
    public async Task Two_songs_at_once_give_what_each_gives_alone_though_a_third_is_cancelled()
    {
        Song[] songs = [SongOf("bass", "keys"), SongOf("drums", "flute", "guitar") with { FollowsTimeStamps = true }];
        songs[1] = songs[1] with { Master = null };
        (byte[] Mix, byte[] Remix, int Warnings) Work(Song song, string name, Watcher watcher)
        {
            ReleaseReport report = song.Release(Out[$"{name}.wav"], new() { Bits = 16 }, watcher, Token);
            new Mix(report.File.Path).Remix(Out[$"{name}.flac"], new() { Solos = ["1"] }, null, watcher, Token);
            return (File.ReadAllBytes(report.File.Path), File.ReadAllBytes(Out[$"{name}.flac"]), report.Warnings.Count);
        }

        // Each waits for the other as it starts to encode, and again as it starts to remix.
        using var both = new Barrier(songs.Length);
        using var third = new CancellationTokenSource();
        var inStep = new Watcher(now =>
        {
            if (now is { Stage: Stage.Encoding or Stage.Remixing, Seconds: 0 })
                Assert.True(both.SignalAndWait(TimeSpan.FromMinutes(2), Token));
        });
        var running = Task.WhenAll(songs.Select((song, n) => Task.Run(() => Work(song, $"both {n}", inStep), Token)));
        Assert.ThrowsAny<OperationCanceledException>(
            () => songs[0].Release(Out["third.wav"], null, new Watcher(_ => third.Cancel()), third.Token));
        var together = await running;

        Assert.Equal([0, 1], together.Select(result => result.Warnings));
        Assert.All(songs, (song, n) =>
        {
            (byte[] mix, byte[] remix, _) = Work(song, $"alone {n}", watcher: null);
            Assert.True(mix.SequenceEqual(together[n].Mix) && remix.SequenceEqual(together[n].Remix));
        });
    }

    [Theory]
    [InlineData(Stage.Reading)]
    [InlineData(Stage.Learning)]
    [InlineData(Stage.Weighing)]
    [InlineData(Stage.Encoding)]
    public void A_cancelled_release_leaves_no_file_and_keeps_the_one_that_it_was_to_replace(Stage stage)
    {
        File.WriteAllText(Out["song.flac"], "mine");
        var options = new ReleaseOptions { SidecarPath = Out["new/song.ussr"], MayReplace = true };

        AssertStops(stage, (watcher, stop) => SongOf("bass", "keys").Release(Out["song.flac"], options, watcher, stop));

        Assert.Equal([Out["song.flac"]], Directory.GetFileSystemEntries(Out.Root));
        Assert.Equal("mine", File.ReadAllText(Out["song.flac"]));
    }

    [Fact]
    public void A_cancelled_split_remix_or_attachment_leaves_no_file()
    {
        var mix = new Mix(In["song.wav"]) { SidecarPath = In["song.ussr"] };
        (SongOf("bass", "keys") with { Master = null })
            .Release(mix.Path, new() { SidecarPath = mix.SidecarPath }, cancellation: Token);

        AssertStops(Stage.Splitting, (watcher, stop) => mix.Split(Out["objects"], null, watcher, stop));
        AssertStops(Stage.Remixing, (watcher, stop) => mix.Remix(Out["mine.wav"], new(), null, watcher, stop));
        AssertStops(Stage.Checking, (watcher, stop) => mix.Attach(Out["song.wav"], null, watcher, stop));

        Assert.Empty(Directory.GetFileSystemEntries(Out.Root));
    }

    [Fact]
    public void Progress_goes_through_each_pass_to_the_end_of_the_song()
    {
        List<SongProgress> seen = [];

        ReleaseReport report =
            SongOf("bass", "keys").Release(Out["song.wav"], new() { Embeds = true }, new Watcher(seen.Add), Token);

        Assert.Equal(
            "Reading Learning Measuring Weighing Encoding Searching Scoring",
            string.Join(' ', seen.Select(now => now.Stage).Distinct()));
        seen.RemoveAll(now => now.Stage == Stage.Searching);
        Assert.All(seen.Zip(seen.Skip(1)), step => Assert.True(
            step.Second.Seconds == 0 ? step.First.Seconds == step.First.TotalSeconds
                : step.Second.Seconds > step.First.Seconds));
        Assert.Equal((double)report.File.Length / Rate, seen[^1].Seconds);
    }

    [Fact]
    public void A_warning_reaches_the_caller_though_the_work_then_fails()
    {
        File.WriteAllText(Out["song.wav"], "mine");
        Song song = SongOf("bass", "keys") with { Master = null, FollowsTimeStamps = true };
        List<SongProgress> seen = [];

        var error = Assert.Throws<InputException>(
            () => song.Release(Out["song.wav"], null, new Watcher(seen.Add), Token));

        Assert.Equal(Trouble.OutputExists, error.Trouble);
        Assert.Contains("no stem has a time stamp", Assert.Single(seen[^1].Warnings).Text);
    }

    /// <summary>Cancels once a pass is under way, and so once its files have been started.</summary>
    private static void AssertStops(Stage stage, Action<Watcher, CancellationToken> work)
    {
        using var stop = new CancellationTokenSource();
        Stage last = default;
        var watcher = new Watcher(now =>
        {
            last = now.Stage;
            if (now.Stage == stage && now.Seconds > 0)
                stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => work(watcher, stop.Token));
        Assert.Equal(stage, last);
    }
}

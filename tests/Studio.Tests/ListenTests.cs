using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Ussr.Songs;

namespace Ussr.Studio.Tests;

[Slow]
public sealed class ListenTests
{
    private const int Rate = Sounds.Rate, Fade = 256;

    [Theory]
    [InlineData("flac")]
    [InlineData("m4a")]
    public void A_dropped_release_is_checked_and_plays_what_a_remix_writes(string format) => Screen.Open(screen =>
    {
        var mix = new Mix(Released(screen, format));
        screen.Drop(mix.Path);
        Assert.Contains("The data is intact", screen.Text);
        screen.Click("vocals mute");
        screen.Type("bass gain", "-6.5");
        screen.Type("Output Gain", "-3");
        screen.Desktop.Answers.Enqueue(screen.Folder["karaoke"]);
        screen.Click("Export", "This remix…");
        var settings = new RemixSettings { Mutes = ["vocals"], Gains = [new("bass", -6.5)], OutputGainDb = -3 };
        mix.Remix(screen.Folder["remix.wav"], settings);
        float[] remix = Sounds.Read(screen.Folder["remix.wav"]);
        Assert.Equal(remix, Sounds.Read(screen.Folder["karaoke.wav"]));

        screen.Key(PhysicalKey.Space);
        Assert.InRange(Sounds.MatchDb(remix, screen.Speaker.Take(2 * Rate)), 120, double.PositiveInfinity);
        screen.Save($"guest-{format}");

        // After the fade out of what was queued comes the new place, whole once it has faded in.
        screen.Hearing.Seconds = 3.5;
        screen.Until(() => screen.Hearing.Playback.Now.Seconds >= 3.5);
        float[] later = screen.Speaker.Take(Rate);
        Assert.InRange(
            Sounds.MatchDb(remix.AsSpan(7 * Rate + 2 * Fade), later.AsSpan(4 * Fade)), 40, double.PositiveInfinity);
    });

    [Fact]
    public void The_switch_plays_the_master_and_the_true_stem_in_step_with_the_release() => Screen.Open(screen =>
    {
        string song = screen.AddSong();
        screen.Click("Deliveries", "CD", "Download for remixers");
        screen.Release();
        screen.Click("Listen to One, CD");
        float[] Hear(string source)
        {
            screen.Click(source);
            screen.Hearing.Seconds = 0;
            screen.Key(PhysicalKey.Space);
            float[] heard = screen.Speaker.Take(3 * Rate);
            screen.Key(PhysicalKey.Space);
            screen.Until(() => !screen.Hearing.IsPlaying);
            screen.Speaker.Clear();
            return heard;
        }

        Assert.InRange(Sounds.MatchDb(Sounds.Read($"{song}/master.wav"), Hear("Hear the master")), 55, 200);
        screen.Click("drums solo");
        float[] stem = [.. new float[2 * 1000], .. Sounds.Read($"{song}/stems/drums.wav")];
        double truth = Sounds.MatchDb(stem, Hear("Hear the true stem"));
        double decoded = Sounds.MatchDb(stem, Hear("Hear the release"));
        Assert.InRange(decoded, 12, 40);
        Assert.InRange(truth, decoded + 6, 200);
    });

    [Fact]
    public void The_worst_moment_is_played_solo_and_a_remix_becomes_a_preset() => Screen.Open(screen =>
    {
        screen.Drop(Sounds.Song(screen.Folder["One"]) + "/stems");
        screen.Release();
        ObjectQuality worst =
            Project.Load(screen.Folder["album.json"]).Release().Files[0].Objects.MinBy(one => one.WorstDb)!;
        screen.Click("Listen");
        screen.Click("Play the worst moment");
        screen.Until(() => screen.Hearing.IsPlaying);
        Assert.Equal(Math.Max(0, worst.WorstAtSeconds!.Value - 1), screen.Hearing.Seconds, tolerance: 0.05);
        Assert.Contains($"Quality of {worst.Name}", screen.Text);

        screen.Click("Reset all", "vocals mute", "Save as a preset…");
        screen.Type("Save this remix as a preset", "Karaoke");
        screen.Until(() => screen.Text.Contains("Out of date"));
        screen.Release();
        screen.Click("Listen");
        screen.Click("Preset Karaoke");
        Assert.True(screen.Find<ToggleButton>("vocals mute").IsChecked);
    });

    [Fact]
    public void With_no_sound_device_it_says_so_and_still_exports() => Screen.Open(screen =>
    {
        screen.Speaker.Failure = "No available audio device";
        screen.Drop(Released(screen, "flac"));
        screen.Key(PhysicalKey.Space);
        screen.Until(() => screen.Text.Contains("There is no sound device"));
        screen.Save("no-device");
        Assert.False(screen.Hearing.IsPlaying);

        foreach (string path in (string[])[screen.Folder.Root, screen.Folder.Root, screen.Folder["dj"]])
            screen.Desktop.Answers.Enqueue(path);
        screen.Click("Export", "Objects as WAV files…");
        string[] objects = Directory.GetFiles(screen.Folder["song objects"], "*.wav");
        Assert.All(["bass", "drums", "guitar", "vocals"], name => Assert.Single(objects, file => file.Contains(name)));
        screen.Click("Export", "Objects as WAV files…");
        screen.Click("Replace them");
        Assert.Contains($"Wrote {objects.Length} files", screen.Text);
        screen.Click("Export", "A stem file for DJs…");
        Assert.True(File.Exists(screen.Folder["dj.stem.mp4"]));

        screen.Speaker.Failure = null;
        screen.Key(PhysicalKey.Space);
        Assert.Contains(screen.Speaker.Take(Rate), sample => sample != 0);
    });

    [Fact]
    public void A_damaged_release_shows_where_and_an_artists_request_hides_the_export() => Screen.Open(screen =>
    {
        string stems = Sounds.Song(screen.Folder["One"]) + "/stems";
        new Song(stems) { AsksNotToExport = true }.Release(screen.Folder["song.wav"]);
        Sounds.Ffmpeg(
            "-i", screen.Folder["song.wav"], "-af", "lowpass=4000:enable='between(t,2,3)'", "-c:a", "pcm_s24le",
            screen.Folder["edited.wav"]);
        screen.Drop(screen.Folder["edited.wav"]);
        screen.Save("damaged");

        Assert.Contains("Not whole", screen.Text);
        Assert.Equal(2, screen.Hearing.Damaged.Single().Start, tolerance: 0.2);
        Assert.DoesNotContain("Export", screen.All<Button>().Select(Screen.NameOf));
    });

    private static string Released(Screen screen, string format)
    {
        string path = screen.Folder[$"song.{format}"];
        new Song(Sounds.Song(screen.Folder["One"]) + "/stems").Release(path, new() { NoCheck = true });
        return path;
    }
}

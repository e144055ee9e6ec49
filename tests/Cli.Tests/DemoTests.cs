namespace Ussr.Cli.Tests;

public sealed class DemoTests(DemoSong demo) : ScratchTests
{
    [Fact]
    [Slow]
    public void The_demo_is_a_song_of_six_parts_that_can_be_taken_apart_again()
    {
        string mix = Path.Join(demo.Folder, "mix.wav");
        Dictionary<string, AudioClip> stems = ReadAll(Path.Join(demo.Folder, "stems"));
        MixInfo info = Info(mix);
        Assert.Equal(["bass", "drums", "flute", "guitar", "keys", "strings"], info.Objects);
        info.AssertIntact(1);
        AssertAtLeast(25, MeanSdr(stems, Split(mix)), "Mean SDR");
        AudioClip backing = stems.Where(stem => stem.Key != "flute").Select(stem => stem.Value).Sum();
        AssertAtLeast(25, Sdr(backing, AudioClip.Read(Path.Join(demo.Folder, "remix-no-flute.wav"))), "SDR");
    }

    [Fact]
    [Slow]
    public void The_commands_that_the_demo_suggests_work()
    {
        string[] suggestions =
            [.. demo.Output.Split('\n').Where(line => line.StartsWith("  ussr ", StringComparison.Ordinal))];
        Assert.Equal(3, suggestions.Length);
        Assert.All(suggestions, line => RunUssr(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]));
    }

    [Fact]
    [Slow]
    public void The_demo_is_the_same_every_time_and_replaces_nothing_unasked()
    {
        File.WriteAllText(MixPath, "mine");
        Assert.Contains("--force", Refusal(1, "demo", "-o", Scratch.Root));
        Assert.Equal([MixPath], Directory.GetFileSystemEntries(Scratch.Root));
        RunUssr("demo", "-o", Scratch.Root, "--force");
        Assert.Equal(File.ReadAllBytes(Path.Join(demo.Folder, "mix.wav")), File.ReadAllBytes(MixPath));
    }
}

namespace Ussr.Studio.Tests;

/// <summary>PATH belongs to the whole process, so no other test may run while this one has emptied it.</summary>
[CollectionDefinition(nameof(WithoutFfmpegTests), DisableParallelization = true)]
[Collection(nameof(WithoutFfmpegTests))]
[Slow]
public sealed class WithoutFfmpegTests
{
    [Fact]
    public void Without_ffmpeg_it_says_which_deliveries_need_it_before_any_work() => Screen.Open(screen =>
    {
        screen.Drop(Sounds.Song(screen.Folder["One"]) + "/stems");
        string? programs = Environment.GetEnvironmentVariable("PATH");
        Environment.SetEnvironmentVariable("PATH", screen.Folder.Root);
        try
        {
            screen.Click("Deliveries", "Web and phones");
            Assert.Contains("This delivery needs ffmpeg", screen.Text);
            screen.Release();
            screen.Save("no-ffmpeg");
            Assert.Matches("needed for: Web and phones.*install ffmpeg", screen.Text);
            Assert.False(Directory.Exists(screen.Folder["download"]));

            screen.Click("Release the others");
            Assert.True(File.Exists(screen.Folder["download/One.flac"]));
        }
        finally
        {
            Environment.SetEnvironmentVariable("PATH", programs);
        }
    });
}

using Avalonia.Controls;
using Ussr.Songs;
using Ussr.Studio.Releases;

namespace Ussr.Studio.Tests;

[Slow]
public sealed class ReleaseTests
{
    [Fact]
    public void Each_purpose_gives_a_file_near_its_estimate_that_the_command_does_not_redo() => Screen.Open(screen =>
    {
        screen.AddSong();
        screen.Click("Deliveries", "Web and phones", "CD", "Untouched master");
        screen.Release();

        Assert.Contains("Released 4 files", screen.Text);
        IReadOnlyList<DeliveredFile> files = Project.Load(screen.Folder["album.json"]).Release().Files;
        Assert.All(files.Zip(screen.Workspace.Document.Draft.Deliveries), pair =>
        {
            Assert.True(pair.First is { IsNew: false, Failure: null, Objects: [{ SecondsDb.Count: > 4 }, _, _, _] });
            double estimate = pair.Second.EstimateBytes(seconds: 5, Sounds.Rate, objects: 4);
            Assert.InRange(new FileInfo(pair.First.Path).Length / estimate, 0.75, 1.25);
        });
    });

    [Fact]
    public void A_page_lists_the_songs_follows_the_project_and_spares_a_page_of_the_users() => Screen.Open(screen =>
    {
        Checkout.Artifact("player/index.html", "./build.sh player");
        screen.Drop(Sounds.Song(screen.Folder["One"]) + "/stems");
        screen.Click("Deliveries", "A page to remix on", "Download for remixers");
        screen.Release();
        string page = screen.Folder["player/index.html"];
        Assert.Contains("\"song\":\"One.m4a\"", File.ReadAllText(page));

        screen.Drop(Sounds.Song(screen.Folder["Two"]) + "/stems");
        screen.Release();
        Assert.Matches("(?s)<title>album</title>.*One.m4a.*Two.m4a", File.ReadAllText(page));

        File.WriteAllText(page, "mine");
        screen.Release();
        screen.Click("Keep them");
        Assert.Contains("player was not written", screen.Text);
        Assert.Equal("mine", File.ReadAllText(page));
    });

    [Fact]
    public void Cancelling_leaves_no_file() => Screen.Open(screen =>
    {
        screen.Drop(Sounds.Song(screen.Folder["One"], "beat", seconds: 12) + "/stems");
        screen.Desktop.Answers.Enqueue(screen.Folder["album.json"]);
        screen.Press(screen.Find<Button>("Release"));
        screen.Until(() => screen.Workspace.Activities is [{ Fraction: > 0 }]);
        screen.Click("Cancel Releasing");

        Assert.Equal(["One", "album.json"],
            Directory.GetFileSystemEntries(screen.Folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Contains("Not released", screen.Text);
    });

    [Theory]
    [InlineData("Keep them", "1 of 1 file failed")]
    [InlineData("Replace them", "Released 1 file")]
    public void It_asks_before_it_replaces_a_file_of_the_users(string answer, string outcome) => Screen.Open(screen =>
    {
        screen.Drop(Sounds.Song(screen.Folder["One"]) + "/stems");
        string path = Path.Join(Directory.CreateDirectory(screen.Folder["download"]).FullName, "One.flac");
        File.WriteAllText(path, "mine");
        screen.Release();
        screen.Click(answer);
        screen.Save($"files-{answer[..4]}".ToLowerInvariant());

        Assert.Contains(outcome, screen.Text);
        Assert.Equal(answer == "Keep them", File.ReadAllText(path) == "mine");
    });

    [Fact]
    public void A_rough_object_is_warned_of_beside_its_file_and_its_stem() => Screen.Open(screen =>
    {
        string stems = Sounds.Song(screen.Folder["One"]) + "/stems";
        File.WriteAllText(screen.Folder["album.json"], $$"""
            { "version": 1, "songs": [{ "name": "One", "stems": "{{stems}}" }],
              "deliveries": [{ "folder": "out", "format": "flac", "embed": true, "kbps": 6 }] }
            """);
        screen.Drop(screen.Folder["album.json"]);
        screen.Release();
        screen.Save("files-rough");
        Assert.Matches("will be rough(.|\n)*Raise the data for each stem", screen.Text);

        screen.Click("Songs");
        screen.Save("songs-rough");
        Assert.Contains(screen.Workspace.SongPage.Objects, row => row.Warnings.Any(one => one.Text.Contains("rough")));
        screen.Type("The song's name", "Two");
        Assert.DoesNotContain("rough", screen.Text);
    });

    [Fact]
    public void The_time_left_goes_by_the_files_that_took_time()
    {
        var clock = new ReleaseClock([100, 100, 100]);
        clock.EndFile(wasWritten: false);
        clock.Note(new SongProgress { Stage = Stage.Encoding, Seconds = 20 });
        clock.Note(new SongProgress { Stage = Stage.Encoding, Seconds = 50 });
        Assert.Equal(TimeSpan.FromSeconds(30), clock.TimeLeft(TimeSpan.FromSeconds(10)));

        clock.Note(new SongProgress { Stage = Stage.Encoding, Seconds = 5000 });
        Assert.InRange(clock.Fraction, 0.45, 0.499);
    }
}

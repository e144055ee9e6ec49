using System.Text.Json.Nodes;
using Avalonia.Controls;
using Avalonia.Input;
using Ussr.Songs;

namespace Ussr.Studio.Tests;

[Slow]
public sealed class ProjectTests
{
    private const string Typed = """
        {
          "version": 1, // Mine.
          "songs": [{ "name": "One", "stems": "One/stems", "pans": { "guitar": -50 }, "qualities": { "vocals": 35 } }],
          "deliveries": [{ "folder": "out", "format": "WAV", "bands": 2, "ceiling": -1.5 }]
        }
        """;

    [Fact]
    public void A_typed_project_keeps_the_keys_that_the_window_does_not_show() => Screen.Open(screen =>
    {
        string path = OpenTyped(screen);
        screen.Type("Name of object 4", "voice");
        screen.Key(PhysicalKey.S, RawInputModifiers.Control);
        Assert.Contains("It has comments", screen.Text);
        Assert.Equal(Typed, File.ReadAllText(path));
        screen.Click("Save over it");

        JsonNode saved = JsonNode.Parse(File.ReadAllText(path))!, song = saved["songs"]![0]!;
        Assert.Equal("One/stems", song["stems"]!.AsArray().Single()!.ToString());
        Assert.Equal((-50, 35), ((int)song["pans"]!["guitar"]!, (int)song["qualities"]!["voice"]!));
        Assert.Equal(2, (int)saved["deliveries"]![0]!["bands"]!);
        Assert.All(Project.Load(path).Release().Files, file => Assert.Null(file.Failure));
    });

    [Fact]
    public void Closing_asks_about_unsaved_work_even_if_it_is_still_being_typed() => Screen.Open(screen =>
    {
        OpenTyped(screen);
        screen.Type("The song's name", "Harbou", then: PhysicalKey.End);
        screen.Window.Close();
        screen.Settle();
        screen.Click("Cancel");
        Assert.True(screen.Window.IsVisible);

        screen.Window.Close();
        screen.Settle();
        screen.Desktop.Answers.Enqueue(screen.Folder["other"]);
        screen.Click("Save");
        screen.Click("Save under another name");
        Assert.False(screen.Window.IsVisible);
        Assert.Contains("Harbou", File.ReadAllText(screen.Folder["other.json"]));
    });

    [Fact]
    public void With_nothing_to_lose_it_closes_at_the_first_request() => Screen.Open(screen =>
    {
        OpenTyped(screen);
        screen.Window.Close();
        Assert.False(screen.Window.IsVisible);
    });

    [Fact]
    public void A_project_with_a_mistake_is_named_with_its_line_and_the_open_one_stays() => Screen.Open(screen =>
    {
        OpenTyped(screen);
        File.WriteAllText(screen.Folder["bad.json"], Typed.Replace("bands", "bnads"));
        screen.Drop(screen.Folder["bad.json"]);

        Assert.Matches("bad.json.*4.*bnads", screen.Text);
        Assert.Equal(4, screen.Objects.Length);
    });

    [Fact]
    public void Finding_one_moved_file_finds_those_that_moved_with_it() => Screen.Open(screen =>
    {
        screen.AddSong("old/One");
        screen.AddSong("old/Two");
        screen.Desktop.Answers.Enqueue(screen.Folder["album.json"]);
        screen.Key(PhysicalKey.S, RawInputModifiers.Control);
        Assert.Equal(screen.Folder["old/old.json"], screen.Desktop.Suggestions.Single());
        Directory.Move(screen.Folder["old"], screen.Folder["new"]);
        screen.Workspace.Recheck();
        screen.Until(() => screen.Text.Contains("is missing"));
        screen.Save("missing");

        screen.Desktop.Answers.Enqueue(screen.Folder["new/Two/master.wav"]);
        screen.Click("Find it…");
        Assert.DoesNotContain("missing", screen.Text);
        Assert.All(screen.Workspace.Songs, song => Assert.StartsWith("4 objects", song.Detail));
    });

    [Fact]
    public void A_delivery_drops_what_its_new_format_cannot_have() => Screen.Open(screen =>
    {
        OpenTyped(screen);
        screen.Click("Deliveries", "CD", "Details of CD");
        screen.Click("Format", "Opus");

        Assert.True(screen.Workspace.Document.Draft.Deliveries[1].Options is { Bits: null, SampleRate: null });
        Assert.True(screen.Find<CheckBox>("Web and phones").IsChecked);
        Assert.Contains("WAV · -1.5", screen.Text);
    });

    private static string OpenTyped(Screen screen)
    {
        Sounds.Song(screen.Folder["One"]);
        File.WriteAllText(screen.Folder["album.json"], Typed);
        screen.Drop(screen.Folder["album.json"]);
        return screen.Folder["album.json"];
    }
}

using Avalonia.Controls;
using Avalonia.Input;
using Ussr.Ui.ViewModels;
using Ussr.Ui.Views;

namespace Ussr.Ui.Tests;

public sealed class FileDialogTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public FileDialogTests()
    {
        Directory.CreateDirectory(_folder["masters"]);
        foreach (string name in new[] { "song.ussr", "song.mp3", "notes.txt", ".hidden.ussr", "masters/final.USSR" })
            File.WriteAllText(_folder[name], "");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_sidecar_can_be_found_and_loaded() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.ChooseSidecar(_folder["song.ussr"]);
        screen.Wait();
        screen.Click(screen.Find<Button>("Load a song or its sidecar"));
        Assert.Equal(
            ["masters", "song.mp3", "song.ussr"], screen.All<ListBoxItem>().Select(item => $"{item.Content}"));
        screen.Save("decoder-dialog-listing");

        screen.Click(screen.All<ListBoxItem>().First());
        screen.Key(PhysicalKey.Enter);
        screen.Click(screen.All<ListBoxItem>().Single());
        screen.Click(screen.Find<Button>("Load"));

        Assert.Equal($"sidecar = {_folder["masters/final.USSR"]}", screen.Plugin.Calls[^1]);
        Assert.Empty(screen.All<FileBrowserView>());
    });

    [Theory]
    [InlineData("song.mp3", "song.mp3")]
    [InlineData("song.ussr", "song.mp3", "song.ussr")]
    public void A_dropped_song_is_loaded_unless_its_sidecar_comes_with_it(string loaded, params string[] dropped) =>
        Screen.Open(Songs.DecodingBand(), screen =>
        {
            screen.Drop([.. dropped.Select(name => _folder[name])]);
            Assert.Equal([$"sidecar = {_folder[loaded]}"], screen.Plugin.Calls);
        });

    [Fact]
    public void Escape_closes_the_dialog_and_loads_nothing() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Click(screen.Find<Button>("Load a song or its sidecar"));
        Assert.Single(screen.All<FileBrowserView>());
        screen.Key(PhysicalKey.Escape);
        Assert.Empty(screen.All<FileBrowserView>());
        Assert.Empty(screen.Plugin.Calls);
    });

    [Fact]
    public void A_dialog_that_outlives_its_editor_reaches_no_plugin() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        var choice = new TaskCompletionSource<string>();
        screen.View.PickFile = (_, _) => choice.Task;
        screen.Click(screen.Find<Button>("Load a song or its sidecar"));
        screen.Window.Content = null;
        choice.SetResult(_folder["song.ussr"]);
        screen.Wait();
        screen.Wait();
        Assert.Empty(screen.Plugin.Calls);
    });

    [Fact]
    public void A_missing_file_or_folder_is_named()
    {
        var browser = new FileBrowser(_folder["song.ussr"], FileQuestion.Data) { FileName = "gone.ussr" };
        browser.Accept();
        Assert.Equal("No file is called gone.ussr", browser.Problem);

        browser.Folder = "nowhere";
        Assert.Equal(("No folder is at nowhere", _folder.Root), (browser.Problem, browser.Folder));
        Assert.False(browser.Choice.IsCompleted);
    }

    [Fact]
    public async Task Saving_adds_the_extension_and_asks_before_replacing()
    {
        var browser = new FileBrowser(_folder["new.ussr"], FileQuestion.NewSidecar) { FileName = "song" };
        browser.Accept();
        Assert.False(browser.Choice.IsCompleted);
        Assert.Equal("Replace", browser.AcceptLabel);

        browser.Accept();
        Assert.Equal(_folder["song.ussr"], await browser.Choice);
    }
}

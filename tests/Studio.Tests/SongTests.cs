using System.IO.Compression;
using Avalonia.Controls;
using Avalonia.Input;
using Ussr.Songs;

namespace Ussr.Studio.Tests;

[Slow]
public sealed class SongTests
{
    private const RawInputModifiers Ctrl = RawInputModifiers.Control;

    [Fact]
    public void A_dropped_song_shows_its_stems_and_what_will_be_corrected() => Screen.Open(screen =>
    {
        string song = Sounds.Song(screen.Folder["One"]);
        Sounds.Ffmpeg("-i", $"{song}/stems/bass.wav", "-af", "volume=-1", "-c:a", "pcm_s24le", $"{song}/stems/low.wav");
        File.Delete($"{song}/stems/bass.wav");
        screen.Drop(song);

        Assert.Equal(["drums", "guitar", "low", "vocals"], screen.Objects);
        Assert.Contains("1000 samples", screen.Text);
        Assert.Equal(
            [false, false, true, false], screen.Workspace.SongPage.Objects.Select(row => row.Correction != ""));
        Assert.All(screen.Workspace.SongPage.Objects, row =>
            Assert.InRange(row.Waveforms.Single().Seconds, 4.99, 5.01));
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_master_may_come_before_its_zip_or_after(bool isFirst) => Screen.Open(screen =>
    {
        string song = Sounds.Song(screen.Folder["One"]), zip = screen.Folder["Harbour stems.zip"];
        ZipFile.CreateFromDirectory($"{song}/stems", zip);
        screen.Drop(isFirst ? $"{song}/master.wav" : zip);
        screen.Drop(isFirst ? zip : $"{song}/master.wav");
        if (!isFirst) screen.Click("The master of Harbour");

        Assert.Equal(["bass", "drums", "guitar", "vocals"], screen.Objects);
        Assert.Equal("master.wav", screen.Workspace.SongPage.MasterName);
    });

    [Fact]
    public void Names_colours_groups_and_omissions_reach_the_release_and_can_be_undone() => Screen.Open(screen =>
    {
        screen.AddSong();
        screen.Click("Colour of vocals", "Teal");
        screen.Type("Name of object 4", "Lead_voice *|");
        screen.Click("More for bass", "Group with", "drums");
        screen.Type("Name of object 1", "rhythm");
        screen.Click("More for guitar", "Leave out");
        Assert.Equal(["rhythm", "Lead_voice *|"], screen.Objects);
        screen.Key(PhysicalKey.Z, Ctrl);
        Assert.Equal(["rhythm", "guitar", "Lead_voice *|"], screen.Objects);
        screen.Key(PhysicalKey.Z, Ctrl | RawInputModifiers.Shift);
        screen.Release();

        MixSection song = new Mix(screen.Folder["download/One.flac"]).Inspect().Sections.Single();
        Assert.Equal(["rhythm", "Lead_voice *|"], song.Objects.Select(one => one.Name));
        Assert.Equal((1, "#45BDAE"), song.Notes.Colours.Select(one => (one.Key, $"{one.Value}")).Single());
    });

    [Theory]
    [InlineData("drums", "Another object is called drums")]
    [InlineData(" ", "A name has 1 to")]
    [InlineData("A name that is far longer than any strip could show, or any mix could carry", "A name has 1 to")]
    public void A_name_that_is_refused_changes_nothing(string name, string reason) => Screen.Open(screen =>
    {
        screen.Drop(Sounds.Song(screen.Folder["One"]) + "/stems");
        string before = screen.Workspace.Document.Draft.State;
        screen.Type("Name of object 1", name);

        Assert.Contains(reason, screen.Text);
        Assert.Equal(before, screen.Workspace.Document.Draft.State);
        Assert.Equal("bass", screen.Find<TextBox>("Name of object 1").Text);
    });

    [Fact]
    public void Too_many_stems_get_a_proposal() => Screen.Open(screen =>
    {
        string stems = Sounds.Song(screen.Folder["One"]) + "/stems";
        foreach (string name in Enumerable.Range(1, 7).SelectMany(take => (string[])[$"tom {take}", $"synth {take}"]))
            File.Copy($"{stems}/drums.wav", $"{stems}/{name}.wav");
        screen.Drop(stems);
        screen.Save("too-many");
        Assert.Contains("There are 18 stems", screen.Text);

        screen.Click("Group them so");
        Assert.InRange(screen.Objects.Length, 4, 16);
        Assert.DoesNotContain("There are 18 stems", screen.Text);
    });

    [Fact]
    public void A_mix_among_the_stems_is_pointed_out_beside_itself_with_its_cure() => Screen.Open(screen =>
    {
        string stems = Sounds.Song(screen.Folder["One"]) + "/stems";
        Sounds.Ffmpeg(
        [
            .. Directory.GetFiles(stems).SelectMany(stem => (string[])["-i", stem]),
            "-filter_complex", "amix=4:normalize=0", "-c:a", "pcm_s24le", $"{stems}/take 9.wav",
        ]);
        screen.Drop(stems);
        screen.Save("warning");
        Assert.Equal("take 9", screen.Workspace.SongPage.Objects.Single(row => row.Warnings.Count > 0).Name);

        screen.Click("Use as the master");
        Assert.Equal(["bass", "drums", "guitar", "vocals"], screen.Objects);
        Assert.Equal("take 9.wav", screen.Workspace.SongPage.MasterName);
        Assert.Empty(screen.Workspace.SongPage.SongWarnings);
    });

    [Fact]
    public void A_stem_that_is_exported_again_is_read_again() => Screen.Open(screen =>
    {
        string stems = Sounds.Song(screen.Folder["One"]) + "/stems";
        byte[] bass = File.ReadAllBytes($"{stems}/bass.wav");
        File.WriteAllText($"{stems}/bass.wav", "not audio");
        screen.Drop(stems);
        screen.Save("failed-song");
        Assert.Contains("Cannot be released yet", screen.Text);
        Assert.Contains("bass.wav", screen.Workspace.SongPage.SongWarnings.Single().Text);

        File.WriteAllBytes($"{stems}/bass.wav", bass);
        screen.Workspace.Recheck();
        screen.Until(() => screen.Objects.Length == 4);
    });
}

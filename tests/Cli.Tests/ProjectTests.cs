using System.Text.Json;

namespace Ussr.Cli.Tests;

/// <summary>An album is released from one file, and released again at the cost of what has changed.</summary>
public sealed class ProjectTests : ScratchTests
{
    private const string Album = """
        {
          "version": 1,
          "songs": [
            { "name": "01 One", "stems": ["one/stems/bass.wav", "one/stems/keys.wav"] },
            { "name": "02 ../Two", "stems": ["one/stems/drums.wav", "one/stems/flute.wav"] }
          ],
          "deliveries": [
            { "folder": "download", "format": "flac" },
            { "folder": "cd", "format": "wav", "bits": 16 }
          ]
        }
        """;

    private readonly Dictionary<string, AudioClip> _stems;

    public ProjectTests(DemoSong demo)
    {
        _stems = demo.Stems.Each(stem => stem.Cut(..(3 * DemoSong.SampleRate)));
        foreach ((string name, AudioClip stem) in _stems)
            stem.Save(Scratch[$"one/stems/{name}.wav"]);
        File.WriteAllText(ProjectPath, Album);
    }

    private string ProjectPath => Scratch["album.json"];

    [Fact]
    public void Each_file_is_the_one_that_encode_writes_and_one_page_has_them_all()
    {
        Assert.Equal("written written written written", States());

        string stems = Scratch["one/stems"];
        RunUssr("encode", $"{stems}/drums.wav", $"{stems}/flute.wav", "-o", MixPath, "--bits", "16");
        Assert.Equal(File.ReadAllBytes(MixPath), File.ReadAllBytes(Scratch["cd/02 .._Two.wav"]));
        string page = File.ReadAllText(Scratch["album.html"]);
        Assert.Contains("4 of 4 files are ready", page);
        Assert.Contains(Command.Run("sha256sum", [Scratch["download/01 One.flac"]]).Output.Split(' ')[0], page);
    }

    [Fact]
    public void Only_what_has_changed_is_done_again()
    {
        States();
        string page = File.ReadAllText(Scratch["album.html"]);

        File.WriteAllText(ProjectPath, Album.Replace("\n", " // laid out again\n"));
        File.SetLastWriteTime(Scratch["one/stems/keys.wav"], DateTime.Now.AddDays(1));
        Assert.Equal("unchanged unchanged unchanged unchanged", States());
        Assert.Equal(page, File.ReadAllText(Scratch["album.html"]));

        _stems["flute"].Scaled(0.5).Save(Scratch["one/stems/flute.wav"]);
        Assert.Equal("unchanged unchanged written written", States());

        File.WriteAllText(ProjectPath, Album.Replace("\"bits\": 16", "\"bits\": 24"));
        File.Delete(Scratch["download/01 One.flac"]);
        Assert.Equal("written written unchanged written", States());
    }

    [Fact]
    public void A_file_that_someone_else_has_touched_is_replaced_only_by_force()
    {
        States();
        File.AppendAllText(Scratch["cd/01 One.wav"], "a tag");
        byte[] tagged = File.ReadAllBytes(Scratch["cd/01 One.wav"]);
        Assert.Contains("has been changed since it was written", RunUssr("release", ProjectPath).Error);

        _stems["keys"].Scaled(0.5).Save(Scratch["one/stems/keys.wav"]);
        Assert.Equal("written failed unchanged unchanged", States(status: 1));

        Assert.Equal(tagged, File.ReadAllBytes(Scratch["cd/01 One.wav"]));
        Assert.Equal("unchanged written unchanged unchanged", States(status: 0, "--force"));
    }

    [Fact]
    public void A_bad_song_does_not_stop_the_others()
    {
        File.WriteAllText(Scratch["one/stems/bass.wav"], "RIFF");

        Command result = TryUssr("release", ProjectPath);

        Assert.Equal(1, result.ExitCode);
        Assert.Single(result.Error.Split('\n'), line => line.Contains("01 One") && line.Contains("bass.wav"));
        Assert.Equal(["drums", "flute"], Info(Scratch["download/02 .._Two.flac"]).Objects);
        Assert.Contains("not written", File.ReadAllText(Scratch["album.html"]));
    }

    [Fact]
    public void A_name_that_only_the_stems_can_refute_is_pointed_to()
    {
        File.WriteAllText(ProjectPath, Album.Replace("\"02 ../Two\",", "\"02\", \"presets\": \"A:tuba=mute\","));

        Assert.Contains("album.json, line 5: No object is called 'tuba'", TryUssr("release", ProjectPath).Error);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "line 2: this project is for a newer USSR")]
    [InlineData("\"version\": 1,", "", "line 1: \"version\" is missing")]
    [InlineData("\"flac\" },", "\"flac\" }", "line 9: this is not JSON")]
    [InlineData(Album, "", "it is empty")]
    [InlineData("\"flac\"", "\"aiff\"", "line 8: \"format\" takes one of wav, flac, m4a, mp3, opus")]
    [InlineData("\"bits\": 16", "\n\"bits\": 20", "line 10: \"bits\" takes 24 or 16, not 20")]
    [InlineData("\"bits\": 16", "\"bits\": \"16\"", "line 9: \"bits\" takes a whole number")]
    [InlineData("\"bits\": 16", "\"bit\": 16", "line 9: there is no \"bit\" here. There are: folder, format, bits")]
    [InlineData("\"bits\": 16", "\"bits\": 16, \"bits\": 24", "line 9: \"bits\" is given twice")]
    [InlineData("\"bits\": 16", "\"noWatermark\": true", "line 9: \"noWatermark\" needs \"sidecar\"")]
    [InlineData("\"02 ../Two\"", "\"01 ONE\"", "line 5: ")]
    [InlineData("\"02 ../Two\",", "\"b\", \"mix\": \"cd/01 One.wav\",", "would be written over an input")]
    [InlineData("\"02 ../Two\",", "\"b\", \"channels\": \"1-5\",", "line 5: '1-5' is not understood: \"channels\"")]
    [InlineData("\"02 ../Two\"", "\"\\ud800\"", "line 5: a \\u escape")]
    public void A_mistake_is_named_with_its_line_before_any_work(string right, string wrong, string cause)
    {
        File.WriteAllText(ProjectPath, Album.Replace(right, wrong));

        Assert.Contains(cause, Refusal(1, "release", ProjectPath));
        Assert.False(Directory.Exists(Scratch["download"]));
    }

    [Fact]
    [Slow]
    public void A_project_of_version_1_means_what_it_meant()
    {
        Mastering.Apply(_stems).Values.Sum().Save(Scratch["one/master.wav"]);
        File.Copy(Path.Combine(Checkout.Root, "tests/Golden/Album/version1.json"), ProjectPath, overwrite: true);

        RunUssr("release", ProjectPath);

        MixInfo cd = Info(Scratch["cd/01 One.wav"]);
        Assert.Equal(["band", "bass", "keys"], cd.Objects.Order());
        Assert.Equal(
            (48_000, "Bassless", "#3366FF", "For practice only", true),
            (cd.SampleRate, cd.Presets.Single(), cd.Colours["keys"], cd.Terms, cd.AsksNotToExport));
        Assert.InRange(AudioClip.Read(Scratch["cd/01 One.wav"]).Peak, Gain(-11), Gain(-9));
        Assert.InRange(ReadAll(Split(Scratch["inside/02 Two.flac"]))["keys"].Right.Max(), 0, 0.02);
        AssertSame(AudioClip.Read(Scratch["inside/02 Two.flac"]), AudioClip.Read(Scratch["beside/02 Two.flac"]));
        Assert.InRange(Info(Scratch["beside/02 Two.flac"], "--sidecar", Scratch["beside/02 Two.ussr"]).Kbps, 8, 12.5);
        Assert.Empty(Info(Scratch["web/02 Two.m4a"]).Warnings);
        Assert.True(File.Exists(Scratch["cd/02 Two.html"]) && File.Exists(Scratch["reports/all.html"]));
    }

    [Fact]
    public void A_project_with_the_keys_that_Studio_brought_means_what_it_meant()
    {
        Checkout.Artifact("player/index.html", "./build.sh player");
        File.Copy(Path.Combine(Checkout.Root, "tests/Golden/Album/studio.json"), ProjectPath, overwrite: true);

        RunUssr("release", ProjectPath);

        Assert.Equal(["bass", "keys"], Info(Scratch["page/01 One.flac"]).Objects);
        Assert.Matches("01( |%20)One.flac", File.ReadAllText(Scratch["page/index.html"]));
    }

    private string States(int status = 0, params string[] options)
    {
        Command result = TryUssr(["release", ProjectPath, "--json", .. options]);
        Assert.True(result.ExitCode == status, result.Error);
        return string.Join(' ', JsonDocument.Parse(result.Output).RootElement.GetProperty("files").EnumerateArray()
            .Select(file => file.GetProperty("state").GetString()));
    }
}

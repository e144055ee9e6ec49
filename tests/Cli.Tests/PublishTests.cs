using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

/// <summary>What "ussr publish" writes. The player's own tests open such a folder in a browser.</summary>
public sealed class PublishTests : ScratchTests
{
    private const string Markup = "</script><b>\"One\" & $1";

    private string Folder => Scratch["site"];

    private string Page => File.ReadAllText(Path.Join(Folder, "index.html"));

    private string[] Written => [.. Directory.GetFiles(Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    [Fact]
    public void The_folder_has_the_songs_their_lyrics_and_a_preview_in_which_tags_stay_text()
    {
        Ffmpeg("-f", "lavfi", "-i", "color=red:48x48", "-frames:v", "1", Scratch["cover.png"]);
        Ffmpeg(
            "-i", Golden.Path("24-bit.flac"), "-i", Scratch["cover.png"], "-map", "0", "-map", "1", "-c", "copy",
            "-disposition:v", "attached_pic", "-metadata", $"title={Markup}", Scratch["Track #1.flac"]);
        File.WriteAllText(Scratch["Track #1.lrc"], "[00:00.10]La");

        Command run = RunUssr(
            "publish", Scratch["Track #1.flac"], Golden.Path("Embedded/song.mp3"), "-o", Folder, "--title", Markup,
            "--url", "https://example.com/my album");

        Assert.Empty(run.Error);
        Assert.Equal(["Track #1.flac", "Track #1.lrc", "index.html", "preview.png", "song.mp3"], Written);
        Assert.Equal(File.ReadAllBytes(Scratch["Track #1.flac"]), File.ReadAllBytes(Scratch["site/Track #1.flac"]));
        Assert.Equal(File.ReadAllBytes(Scratch["cover.png"]), File.ReadAllBytes(Scratch["site/preview.png"]));
        Assert.Equal(["Track%20%231.flac", "song.mp3"], Listed("song"));
        Assert.Equal(["Track%20%231.lrc"], Listed("lyrics"));
        Assert.Equal(Markup, Listed("title")[0]);
        Assert.Equal(Markup, Preview("title"));
        Assert.Equal("https://example.com/my%20album/preview.png", Preview("image"));
        Assert.DoesNotContain("<b>\"One", Page);
    }

    [Fact]
    public void Songs_that_lie_in_the_folder_stay_as_they_are_and_only_force_replaces_another_page()
    {
        string song = Copy("24-bit.flac", "site/one.flac");
        DateTime written = File.GetLastWriteTimeUtc(song);

        RunUssr("publish", song, "-o", Folder);
        Assert.Contains("--force", Refusal(1, "publish", song, "-o", Folder, "--title", "New"));
        Assert.NotEqual("New", Preview("title"));
        RunUssr("publish", song, "-o", Folder, "--title", "New", "--force");

        Assert.Equal("New", Preview("title"));
        Assert.Equal(["index.html", "one.flac"], Written);
        Assert.Equal(written, File.GetLastWriteTimeUtc(song));
    }

    [Fact]
    public void A_sidecar_goes_along_only_with_a_song_that_needs_it_and_a_song_without_data_is_pointed_out()
    {
        string[] songs = [Copy("24-bit.flac", "a/song.flac"), Copy("sidecar.flac", "b/song.flac")];
        Copy("sidecar.ussr", "a/song.ussr");
        Copy("sidecar.ussr", "b/song.ussr");

        Command run = RunUssr(["publish", .. songs, Copy("sidecar.flac", "bare.flac"), "-o", Folder]);

        Assert.Equal(["bare.flac", "index.html", "song 2.flac", "song 2.ussr", "song.flac"], Written);
        Assert.Equal(["song%202.ussr"], Listed("sidecar"));
        Assert.Matches("bare.flac: .*cannot be remixed", run.Error);
    }

    [Fact]
    public void What_cannot_be_published_is_named_and_nothing_is_written()
    {
        string good = Golden.Path("24-bit.flac");
        Ffmpeg("-i", good, Scratch["song.aiff"]);
        File.WriteAllBytes(Scratch["cut.wav"], File.ReadAllBytes(Golden.Path("Embedded/song.wav"))[..20_000]);

        Assert.Matches("song.aiff: the player cannot", Refusal(1, "publish", good, Scratch["song.aiff"], "-o", Folder));
        Assert.Matches("cut.wav: .*cut short", Refusal(1, "publish", good, Scratch["cut.wav"], "-o", Folder));
        Assert.Matches("gone.flac: .*no such file", Refusal(1, "publish", good, Scratch["gone.flac"], "-o", Folder));
        Assert.Contains("--url takes", Refusal(2, "publish", good, "-o", Folder, "--url", "example.com"));
        Assert.False(Directory.Exists(Folder));

        Copy("16-bit.flac", "site/index.html");
        Assert.Contains("exists already", Refusal(1, "publish", good, "-o", Folder));
        Assert.Equal(["index.html"], Written);
    }

    private string Copy(string golden, string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Scratch[name]));
        File.Copy(Golden.Path(golden), Scratch[name]);
        return Scratch[name];
    }

    private string Preview(string property) => WebUtility.HtmlDecode(
        Regex.Match(Page, $"<meta property=\"og:{property}\" content=\"(.*?)\">").Groups[1].Value);

    private string[] Listed(string key)
    {
        using var album = JsonDocument.Parse(Regex.Match(Page, "id=\"album\">(.*?)</script>").Groups[1].Value);
        return [.. album.RootElement.GetProperty("songs").EnumerateArray()
            .Where(song => song.TryGetProperty(key, out _)).Select(song => song.GetProperty(key).GetString())];
    }
}

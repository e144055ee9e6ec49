using System.Text;
using System.Text.Json.Nodes;

namespace Ussr.Cli.Tests;

public sealed class EmbeddedTests(DemoSong demo) : StemScratchTests(demo)
{
    private static readonly Once<string, byte[]> Releases = new();

    public static TheoryData<string> Kinds => ["wav", "flac", "m4a", "mp3", "opus"];

    [Theory]
    [MemberData(nameof(Kinds))]
    [Slow]
    public void One_file_has_the_masters_tags_and_cover_and_opens_with_no_option(string kind)
    {
        Ffmpeg("-f", "lavfi", "-i", "testsrc=s=64x64", "-frames:v", "1", Scratch["cover.png"]);
        Ffmpeg(
            "-i", Stems.Values.Sum().Save(Scratch["sum.wav"], bits: 24), "-i", Scratch["cover.png"], "-c:v", "copy",
            "-disposition:v", "attached_pic", "-metadata", "title=Песня", Scratch["master.flac"]);

        string song = Release(kind, "--mix", Scratch["master.flac"]);

        Assert.Equal("embedded", (string?)JsonNode.Parse(RunUssr("info", song, "--json").Output)!["source"]);
        AssertObjects(song, 20);
        string probe = Command.Run(Checkout.Tool("ffprobe", "ffmpeg"), "-show_format", "-show_streams", song).Output;
        Assert.Matches("(?im)^TAG:title=Песня$", probe);
        Assert.Contains("codec_name=png", probe);
    }

    [Theory]
    [InlineData("wav", 16)]
    [InlineData("wav", 32)]
    [InlineData("flac", 24)]
    [Slow]
    public void A_lossless_masters_samples_are_untouched(string kind, int bits)
    {
        string master = Stems.Values.Sum().Scaled(0.77).Save(Scratch["own.wav"], bits);

        AssertSame(AudioClip.Read(master), AudioClip.Read(Release(kind, "--mix", master)));
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("flac")]
    [InlineData("m4a")]
    [InlineData("mp3")]
    [InlineData("opus")]
    [InlineData("ogg")]
    [Slow]
    public void Attaching_changes_no_players_samples_and_a_second_time_replaces_the_first(string kind)
    {
        (string render, string song, string again) = (Render(kind), Scratch[$"song.{kind}"], Scratch[$"again.{kind}"]);

        RunUssr("attach", render, SidecarPath, "-o", song);
        RunUssr("attach", song, SidecarPath, "-o", again);

        AssertObjects(song, 12);
        Assert.Equal(File.ReadAllBytes(song), File.ReadAllBytes(again));
        Assert.All(OtherPlayers.Of(kind), player => Assert.Equal(player(render), player(song)));
    }

    [Theory]
    [InlineData("never")]
    [InlineData("always")]
    [Slow]
    public void A_wav_file_that_does_not_state_its_length_keeps_its_samples_apart_from_the_data(string rf64)
    {
        string render = Render("wav"), song = Scratch["song.wav"];
        Command.Run("sh", "-c", $"ffmpeg -i {render} -rf64 {rf64} -f wav - >{OutPath}").Succeeded();

        RunUssr("attach", OutPath, SidecarPath, "-o", song);

        AssertSame(AudioClip.Read(render), AudioClip.Read(song));
        AssertObjects(song, 20);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    [Slow]
    public void The_data_outlives_tag_editors(string kind)
    {
        string song = Release(kind), before = RunUssr("info", song, "--json").Output;

        foreach (Action<string, string> retitle in (Action<string, string>[])[TagEditors.Mutagen, TagEditors.TagLib])
        {
            string title = retitle.Method.Name + new string('x', 20_000);
            retitle(song, title);
            Assert.True(File.ReadAllBytes(song).AsSpan().IndexOf(Encoding.ASCII.GetBytes(title[..100])) > 0);
            Assert.Equal(before, RunUssr("info", song, "--json").Output);
        }
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("m4a")]
    [Slow]
    public void Data_that_is_cut_short_is_named_as_such(string kind)
    {
        string song = Release(kind);
        File.WriteAllBytes(song, File.ReadAllBytes(song)[..^5000]);

        Assert.Contains("its embedded data is cut short", Refusal(1, "info", song));
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("flac")]
    [InlineData("m4a")]
    [InlineData("mp3")]
    [Slow]
    public void Data_that_a_remux_has_stripped_is_named_as_such(string kind)
    {
        Ffmpeg("-i", Release(kind), "-c", "copy", Scratch[$"copy.{kind}"]);

        Assert.Contains("has been stripped", Refusal(1, "info", Scratch[$"copy.{kind}"]));
    }

    [Fact]
    [Slow]
    public void A_sidecar_is_not_attached_to_other_audio_or_under_another_kinds_name()
    {
        string render = Render("mp3"), other = Stems.Values.Sum().Reversed().Save(Scratch["other.wav"]);

        Assert.Contains("does not match", Refusal(1, "attach", other, SidecarPath, "-o", OutPath));
        Assert.Contains("must end in .mp3", Refusal(2, "attach", render, SidecarPath, "-o", OutPath));
        Assert.False(File.Exists(OutPath));
    }

    [Theory]
    [InlineData(32_000)]
    [InlineData(96_000)]
    [Slow]
    public void A_sidecar_works_on_a_copy_at_another_rate(int rate)
    {
        string copy = Scratch["copy.wav"];
        Ffmpeg("-i", Render("wav"), "-ar", $"{rate}", "-c:a", "pcm_f32le", copy);

        RunUssr("attach", copy, SidecarPath, "-o", Scratch["song.wav"]);

        AssertObjects(Scratch["song.wav"], 20);
        AssertSame(AudioClip.Read(copy), Remix(Scratch["song.wav"]));
    }

    [Fact]
    [Slow]
    public void A_release_that_has_lost_its_end_is_called_cut_short()
    {
        string song = Release("opus");
        File.WriteAllBytes(song, File.ReadAllBytes(song)[..^5000]);

        Assert.Contains("the file is cut short", RunUssr("split", song, "-o", Folder).Error);
    }

    [Fact]
    [Slow]
    public void Half_an_mp3_among_the_stems_is_named_though_nothing_in_it_shows_the_cut()
    {
        Put("bass.wav", Stems["bass"].Then(Stems["bass"]));
        Put("drums.wav", Stems["drums"].Then(Stems["drums"]));
        Ffmpeg("-i", Stems["keys"].Save(OutPath), Path.Join(Folder, "keys.mp3"));

        Assert.Contains("keys.mp3 (0:02.00) is far shorter than the other stems (0:04.00)", Encode(Folder).Error);
    }

    [Fact]
    [Slow]
    public void An_ffmpeg_that_lacks_the_encoder_is_named_as_the_cause()
    {
        // Such a build stops at the encoder's own option, and does not list it.
        File.WriteAllText(Path.Join(Folder, "ffmpeg"), """
            #!/bin/sh
            case "$*" in
                *-encoders*) echo " A....D aac    AAC (Advanced Audio Coding)" ;;
                *) echo "Unrecognized option 'vbr'." >&2; exit 1 ;;
            esac
            """);
        Command.Run("chmod", "+x", Path.Join(Folder, "ffmpeg")).Succeeded();

        Command refusal = TryUssrWith(("PATH", Folder), ["encode", .. Clean(), "-o", Scratch["a.opus"]]);

        Assert.Matches("a.opus: .* lacks the encoder libopus. Install", refusal.Error);
    }

    [Fact]
    public void Options_that_do_not_suit_the_format_are_refused()
    {
        string Complaint(string name, params string[] options) =>
            Refusal(2, ["encode", .. Clean(), "-o", Scratch[name], .. options]);

        Assert.Contains("one of 32, 40", Complaint("a.mp3", "--audio-kbps", "250"));
        Assert.Contains("leave out --bits", Complaint("a.m4a", "--bits", "16"));
        Assert.Contains("needs an output that is .m4a", Complaint("a.wav", "--audio-kbps", "256"));
        Assert.Contains(
            "ffmpeg, which is not installed",
            TryUssrWith(("PATH", ""), ["encode", .. Clean(), "-o", Scratch["a.opus"]]).Error);
    }

    private string Release(string kind, params string[] options)
    {
        RunUssr(["encode", .. Clean(), "-o", Scratch[$"song.{kind}"], "--embed", .. options]);
        return Scratch[$"song.{kind}"];
    }

    /// <summary>A copy of the release that has no master.</summary>
    private string Release(string kind)
    {
        File.WriteAllBytes(Scratch[$"song.{kind}"], Releases.Get(kind, () => File.ReadAllBytes(Release(kind, []))));
        return Scratch[$"song.{kind}"];
    }

    /// <summary>What a DAW leaves: a sidecar, and a file that another program has coded.</summary>
    private string Render(string kind)
    {
        Encode([.. Clean(), "--no-watermark", "--sidecar", SidecarPath]);
        Ffmpeg("-i", MixPath, "-b:a", "256k", "-metadata", "title=Render", Scratch[$"render.{kind}"]);
        return Scratch[$"render.{kind}"];
    }

    private void AssertObjects(string song, double leastDb)
    {
        Dictionary<string, AudioClip> objects = ReadAll(Split(song));
        AssertAtLeast(leastDb, Stems.Average(stem => ResampledSdr(stem.Value, objects[stem.Key])), "Mean SDR");
    }
}

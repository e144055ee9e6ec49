using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

/// <summary>Objects and remixes on their way to other programs.</summary>
public sealed class ExportTests(DemoSong demo) : StemScratchTests(demo)
{
    private static readonly Once<string, byte[]> Releases = new();

    [Fact]
    public void Groups_are_summed_and_the_files_still_sum_to_the_mix()
    {
        string song = Release("flac");

        Dictionary<string, AudioClip> files =
            ReadAll(Split(song, "--group", "rhythm=BASS|dr*", "--group", "rhythm=rest", "--format", "wav"));

        Assert.Equal(["guitar", "keys", "rhythm"], files.Keys.Order());
        AssertAtLeast(25, Sdr(new[] { Stems["bass"], Stems["drums"] }.Sum(), files["rhythm"]), "SDR");
        Assert.InRange(files.Values.Append(AudioClip.Read(song).Scaled(-1)).Sum().Peak, 0, 1e-6);
    }

    [Fact]
    public void Each_file_for_practice_is_the_mix_less_one_object()
    {
        string song = Release("flac");

        Dictionary<string, AudioClip> objects = ReadAll(Split(song)), files = ReadAll(Split(song, "--without"));

        Assert.Equal(Stems.Keys.Select(name => $"without {name}").Order(), files.Keys.Order());
        Assert.All(Stems.Keys, name => Assert.InRange(
            new[] { files[$"without {name}"], objects[name], AudioClip.Read(song).Scaled(-1) }.Sum().Peak, 0, 1e-6));
    }

    [Theory]
    [InlineData("flac", "wav")]
    [InlineData("flac", "m4a")]
    [InlineData("flac", "mp3")]
    [InlineData("flac", "opus")]
    [InlineData("m4a", "flac")]
    [InlineData("mp3", "flac")]
    [Slow]
    public void Objects_and_remixes_keep_the_songs_tags_but_not_those_of_the_recording(string release, string format)
    {
        string song = Release(release), remix = Scratch[$"remix.{format}"];

        string folder = Split(song, "--format", format, "--group", "band=guitar|keys|drums|rest");
        RunUssr("remix", song, "-o", remix, "--solo", "bass");

        foreach (string path in (string[])[Path.Join(folder, $"bass.{format}"), remix])
        {
            string mark = Path.GetFileNameWithoutExtension(path);
            string tags = TagsOf(path);
            Assert.All(
                [$@"Песня \({mark}\)", "Björk", "(?i)(bpm|tmpo)=128", "(?i)key=.*Am", "la la", "codec_name=png"],
                pattern => Assert.Matches(pattern, tags));
            Assert.DoesNotMatch("(?i)NOX0012|replaygain|ussr_|PRIV", tags);
            AssertAtLeast(20, ResampledSdr(Stems["bass"], AudioClip.Read(path)), "SDR");
        }
    }

    /// <summary>The stamp is an hour, and Opus is at 48 kHz.</summary>
    [Theory]
    [InlineData("song.wav", 44_100)]
    [InlineData("song.opus", 48_000)]
    public void Wav_objects_keep_the_masters_time_stamp(string release, int rate)
    {
        Ffmpeg("-i", MasterPath, "-write_bext", "1", "-metadata", $"time_reference={3600 * Second}", OutPath);
        RunUssr(["encode", .. Clean(), "--mix", OutPath, "-o", Scratch[release]]);

        byte[] bass = File.ReadAllBytes(Path.Join(Split(Scratch[release]), "bass.wav"));

        Assert.Equal(3600 * rate, BitConverter.ToInt64(bass, bass.AsSpan().IndexOf("bext"u8) + 8 + 338));
    }

    [Theory]
    [InlineData("m4a")]
    [InlineData("mp3")]
    [InlineData("opus")]
    [Slow]
    public void A_lossy_remix_does_not_clip_when_it_is_played(string format)
    {
        string song = Release("flac"), path = Scratch[$"loud.{format}"];
        AudioClip loud = Remix(song, "--gain", "drums=12", "--output-gain", "6");

        string note = RunUssr("remix", song, "-o", path, "--gain", "drums=12", "--output-gain", "6").Error;

        double told = double.Parse(Regex.Match(note, @"turned down by (\S+) dB").Groups[1].Value, null);
        Assert.InRange(AudioClip.Read(path).Peak, Gain(-1), 1);
        AssertAtLeast(15, ResampledSdr(loud.Scaled(Gain(-told)), AudioClip.Read(path)), "SDR");
    }

    [Fact]
    public void Objects_that_would_clip_are_all_turned_down_alike()
    {
        AudioClip loud = Stems["keys"].Scaled(1.5 / Stems["keys"].Peak);
        Encode(Put("up.wav", loud), Put("down.wav", new[] { loud.Scaled(-0.8), Stems["bass"] }.Sum()));

        string note = RunUssr("split", MixPath, "-o", Scratch["objects"], "--bits", "24").Error;

        double told = double.Parse(Regex.Match(note, @"turned down by (\S+) dB").Groups[1].Value, null);
        AudioClip mix = AudioClip.Read(MixPath).Scaled(-Gain(-told));
        Assert.InRange(told, 3, 4);
        Assert.InRange(ReadAll(Scratch["objects"]).Values.Append(mix).Sum().Peak, 0, 1e-6);
    }

    /// <summary>These are the points on which Mixxx refuses a file, and what Native Instruments' own have.</summary>
    [Fact]
    [Slow]
    public void A_stem_file_has_a_master_and_four_stems_that_sum_to_it_and_can_be_read_back()
    {
        string song = Release("flac"), path = Scratch["song.stem.mp4"];

        Assert.Contains("other: guitar, keys, rest", RunUssr("split", song, "-o", path).Output);

        JsonArray streams = JsonNode.Parse(Command.Run(
            Checkout.Tool("ffprobe", "ffmpeg"), "-show_streams", "-of", "json", path).Output)!["streams"]!.AsArray();
        Assert.Equal(["aac", "aac", "aac", "aac", "aac", "png"], streams.Select(each => (string?)each!["codec_name"]));
        Assert.Equal([1, 0, 0, 0, 0], streams.Take(5).Select(each => (int)each!["disposition"]!["default"]!));
        Assert.Single(streams.Take(5).DistinctBy(each => $"{each!["sample_rate"]} {each["duration_ts"]}"));
        Assert.All(streams.Take(5), each => Assert.Equal(2, (int)each!["channels"]!));
        Assert.Matches(@"(?s)(?=.*TAUT=STEM).*Песня \(stems\)", TagsOf(path));
        JsonNode manifest = ManifestOf(path);
        Assert.Equal(1, (int)manifest["version"]!);
        Assert.All(manifest["mastering_dsp"]!.AsObject(), effect => Assert.False((bool)effect.Value!["enabled"]!));
        Assert.All(manifest["stems"]!.AsArray(), stem => Assert.Matches("^#[0-9A-F]{6}$", (string?)stem!["color"]));

        AudioClip[] tracks = [.. Enumerable.Range(0, 5).Select(track => TrackOf(path, track))];
        AssertAtLeast(20, Sdr(AudioClip.Read(song), tracks[0]), "The master");
        AssertAtLeast(20, Sdr(AudioClip.Read(song), tracks[1..].Sum()), "The stems' sum");
        AssertAtLeast(20, Sdr(Stems["bass"], tracks[2]), "The bass");
        Assert.InRange(tracks[4].Peak, 0, 1e-6);
        Encode(path);
        Assert.Equal(["drums", "bass", "other", "vocals"], Info(MixPath).Objects);
    }

    [Theory]
    [InlineData("vocals=keys", "drums: drums|bass: bass|other: guitar, rest|vocals: keys")]
    [InlineData("a=bass b=dr* c=keys", "a: bass|b: drums|c: keys|other: guitar, rest")]
    [InlineData("a=bass b=dr* c=keys \"d=guitar", "a: bass|b: drums|c: keys|\"d: guitar, rest")]
    [Slow]
    public void Groups_choose_a_stem_files_stems_and_nothing_is_left_out(string groups, string stems)
    {
        string path = Scratch["song.stem.mp4"];
        string[] options = [.. groups.Split(' ').SelectMany(group => new[] { "--group", group })];

        string[] lines = RunUssr(["split", Release("flac"), "-o", path, .. options]).Output.TrimEnd().Split('\n');

        Assert.Equal(stems.Split('|'), lines[1..].Select(line => line[14..]));
        Assert.Equal(
            stems.Split('|').Select(stem => stem.Split(':')[0]),
            ManifestOf(path)["stems"]!.AsArray().Select(stem => (string?)stem!["name"]));
    }

    [Theory]
    [InlineData("objects --format ogg", "--format takes wav, flac, m4a, mp3 or opus, not 'ogg'")]
    [InlineData("objects --format mp3 --bits 16", "leave out --bits")]
    [InlineData("objects --group a=flute", "a=flute matches no object. There are: 1 bass")]
    [InlineData("objects --group a=* --group b=bass", "in earlier groups")]
    [InlineData("a.stem.mp4 --without", "takes no --without")]
    [InlineData("a.stem.mp4 --group a=1 --group b=2 --group c=3 --group d=4 --group e=rest", "--group takes four")]
    public void What_cannot_be_written_is_refused_with_the_cause(string arguments, string cause)
    {
        string[] words = arguments.Split(' ');

        Assert.Contains(cause, Refusal(2, ["split", Release("flac"), "-o", Scratch[words[0]], .. words[1..]]));
        Assert.False(Path.Exists(Scratch[words[0]]));
    }

    [Fact]
    public void Without_ffmpeg_a_lossy_export_is_refused_with_its_own_cure() => Assert.Contains(
        "not installed. Install it, or write WAV or FLAC",
        TryUssrWith(("PATH", ""), "split", Release("flac"), "-o", Scratch["a.stem.mp4"]).Error);

    private static string TagsOf(string path)
    {
        string listed = Command.Run(Checkout.Tool("mutagen-inspect", "python3-mutagen"), path).Succeeded().Output;
        string streams = Command.Run(
            Checkout.Tool("ffprobe", "ffmpeg"), "-show_entries", "stream=codec_name", path).Output;
        return listed[listed.IndexOf('\n')..] + streams;
    }

    private static JsonNode ManifestOf(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        int start = file.AsSpan().IndexOf("stem{"u8) + 4, size = file[start - 6] << 8 | file[start - 5];
        return JsonNode.Parse(Encoding.UTF8.GetString(file, start, size - 8))!;
    }

    private AudioClip TrackOf(string path, int track)
    {
        Ffmpeg("-i", path, "-map", $"0:a:{track}", "-c:a", "pcm_f32le", "-y", OutPath);
        return AudioClip.Read(OutPath).Cut(..(2 * Second));
    }

    private string Release(string kind)
    {
        File.WriteAllBytes(Scratch[$"song.{kind}"], Releases.Get(kind, () =>
        {
            string[] fields =
            [
                "TITLE=Песня", "ARTIST=Björk", "BPM=128", "INITIALKEY=Am", "LYRICS=la la", "ISRC=NOX001212345",
                "REPLAYGAIN_TRACK_GAIN=-7 dB",
            ];
            Ffmpeg("-f", "lavfi", "-i", "testsrc=s=64x64", "-frames:v", "1", "-y", Scratch["cover.png"]);
            Ffmpeg(
            [
                "-i", MasterPath, "-i", Scratch["cover.png"], "-c:v", "copy", "-disposition:v", "attached_pic",
                .. fields.SelectMany(field => new[] { "-metadata", field }), Scratch["master.flac"],
            ]);
            RunUssr(["encode", .. Clean(), "--mix", Scratch["master.flac"], "-o", Scratch[$"song.{kind}"]]);
            return File.ReadAllBytes(Scratch[$"song.{kind}"]);
        }));
        return Scratch[$"song.{kind}"];
    }
}

using System.Text;
using System.Text.RegularExpressions;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Carriers;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files.Tests;

/// <summary>Embedded data and tags among other people's taggers and converters.</summary>
public sealed class CarrierTests : IDisposable
{
    private const string Title = "Песня №1";

    private readonly ScratchFolder _scratch = new();
    private readonly byte[] _data = Noise(50_000);

    public CarrierTests() => Samples.Varied(20_000, bits: 16).Write(_scratch["plain.wav"], bits: 16);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("0")]
    [InlineData("3")]
    [InlineData("4")]
    public void An_mp3s_data_outlives_a_tagger_that_knows_only_version_3(string rendersVersion)
    {
        string render = Convert("plain.wav", "render.mp3", "-id3v2_version", rendersVersion, "-metadata", "album=b");
        string song = Embed(render, "song.mp3", rendersVersion == "0" ? Tags(("ALBUM", "b")) : null);

        Command.Run(Checkout.Tool("id3v2", "id3v2"), "-t", "x", song).Succeeded();

        Assert.Equal(_data, DataOf(song));
        Assert.Matches("(?s)(?=.*TAG:title=x\n).*TAG:album=b\n", Probe(song));
    }

    [Fact]
    public void An_mp3s_text_and_cover_are_kept_in_version_3_and_repeated_in_version_1()
    {
        AudioTags tags = Tags(
            ("TITLE", Title), ("ARTIST", "Björk"), ("DATE", "2020-05-17"), ("TRACKNUMBER", "3/9"),
            ("LYRICS", "一\n二"), ("CATALOG", "Я1"));
        tags.AddCover(new Cover(Cover.Front, "image/png", "Обложка", Png("red")));

        string song = Embed(Convert("plain.wav", "bare.mp3", "-id3v2_version", "0"), "song.mp3", tags);

        byte[] file = File.ReadAllBytes(song);
        Assert.Equal("ID3\u0003"u8, file.AsSpan(0, 4));
        Assert.Equal(tags.Fields, TagsOf(song).Fields);
        Assert.Equal(tags.Covers[0].Image, Assert.Single(TagsOf(song).Covers).Image);
        Assert.All(
            [$"title={Title}", "artist=Björk", "date=2020-05-17", "CATALOG=Я1", "一\n二", "title=Обложка", "=png"],
            text => Assert.Contains(text, Probe(song)));

        File.WriteAllBytes(song, file[Id3Tag.Length(file)..]);
        Assert.All([$"title={Title}", "date=2020", "track=3"], text => Assert.Contains(text, Probe(song)));
    }

    [Fact]
    public void A_version_4_tag_with_chapters_stays_as_it_is()
    {
        File.WriteAllText(_scratch["list"], ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=200\ntitle=Один\n");
        string render = Convert("plain.wav", "render.mp3", "-i", _scratch["list"]);

        string song = Embed(render, "song.mp3");

        Assert.Equal(_data, DataOf(song));
        Assert.Contains("title=Один", Probe(song));
    }

    [Fact]
    public void A_version_4_tag_with_plain_sizes_gives_its_data_and_can_be_given_other_data()
    {
        byte[] audio = File.ReadAllBytes(Convert("plain.wav", "bare.mp3", "-id3v2_version", "0"));
        string title = new('t', 300);
        byte[] old = Noise(1000), tag = Id3Tag.Join(version: 4,
        [
            Id3Layout.Frame(version: 3, "TIT2", [0, .. Encoding.ASCII.GetBytes(title)]),
            Id3Layout.Frame(version: 3, "PRIV", [.. "USSR\0"u8, .. old]),
        ]);
        File.WriteAllBytes(_scratch["odd.mp3"], [.. tag, .. audio]);

        string song = Embed(_scratch["odd.mp3"], "song.mp3");

        Assert.Equal(old, DataOf(_scratch["odd.mp3"]));
        Assert.Equal(_data, DataOf(song));
        Assert.Equal(title, TagsOf(song).ValueOf("TITLE"));
    }

    [Fact]
    [Slow]
    public void Ffmpeg_converts_an_mp3_with_megabytes_of_data_and_leaves_them_behind()
    {
        using (FileStream song = File.Create(_scratch["song.mp3"]))
            EmbeddedData.Write(new AudioInput(Convert("plain.wav", "render.mp3")), Noise(9_000_000), song);

        string copy = Convert("song.mp3", "copy.flac");

        Assert.InRange(new FileInfo(copy).Length, 1, 200_000);
        Assert.True(EmbeddedData.WasGiven(copy));
    }

    /// <summary>ffmpeg copies an Opus file's data, and that of an MP3 from 1.1, into other files as text.</summary>
    [Theory]
    [InlineData("song.mp3", "old.flac")]
    [InlineData("song.mp3", "old.opus")]
    [InlineData("song.mp3", "old.aiff")]
    [InlineData("song.opus", "old.flac")]
    [InlineData("song.opus", "old.mp3")]
    [InlineData("song.opus", "old.aiff")]
    public void Old_data_that_a_converter_has_copied_goes_into_no_new_file(string release, string name)
    {
        string source = release == "song.opus" ? "0:s:a" : "0";
        string old = Convert(Golden.Path($"Embedded/{release}"), name, "-map_metadata", source, "-write_id3v2", "1");
        static int Copies(string path) =>
            Regex.Count(Encoding.Latin1.GetString(File.ReadAllBytes(path)), "USSR_DATA|id3v2_priv.USSR|USSR\0USSR");
        Assert.Equal(1, Copies(old));

        foreach (Func<Stream, AudioFormat, AudioTags, AudioWriter> start in
            (Func<Stream, AudioFormat, AudioTags, AudioWriter>[])[AudioWriter.Wav, AudioWriter.Flac])
        {
            using var file = new MemoryStream();
            start(file, AudioFormat.Stereo(44_100, 16), TagsOf(old)).Finish();
            Assert.InRange(file.Length, 1, 1000);
        }
        if (name != "old.aiff")
            Assert.Equal(name == "old.opus" ? 1 : 0, Copies(Embed(old, "new" + name)));
    }

    [Fact]
    public void An_isrc_in_a_broadcast_wavs_xml_reaches_other_formats()
    {
        File.AppendAllBytes(_scratch["plain.wav"], Chunk.Serialise("axml", Encoding.UTF8.GetBytes("""
            <ebucore:ebuCoreMain><ebucore:coreMetadata><ebucore:identifier typeLabel="GUID" formatLabel="ISRC">
            <dc:identifier>ISRC:NOX001212345</dc:identifier>
            </ebucore:identifier></ebucore:coreMetadata></ebucore:ebuCoreMain>
            """)));

        string song = Embed(Convert("plain.wav", "bare.m4a"), "song.m4a", TagsOf(_scratch["plain.wav"]));

        Assert.Contains("TAG:ISRC=NOX001212345", Probe(song));
    }

    [Fact]
    public void An_m4a_has_its_names_spelt_as_players_want_them_and_the_front_cover_first()
    {
        AudioTags tags = Tags(
            ("INITIALKEY", "Am"), ("REPLAYGAIN_TRACK_GAIN", "-7 dB"), ("MusicBrainz Album Id", "x"), ("BPM", "128"));
        (byte[] back, byte[] front) = (Png("blue"), Png("red"));
        tags.AddCover(new Cover(Kind: 4, "image/png", "", back));
        tags.AddCover(new Cover(Cover.Front, "image/png", "", front));
        string bare = Convert("plain.wav", "bare.m4a");

        string song = Embed(bare, "again.m4a", TagsOf(Embed(bare, "song.m4a", tags)));

        Assert.All(
            ["TAG:initialkey=Am", "TAG:replaygain_track_gain=-7 dB", "TAG:MusicBrainz Album Id=x"],
            text => Assert.Contains(text, Probe(song)));
        Assert.Equal("128", TagsOf(song).ValueOf("BPM"));
        Assert.Equal([front, back], TagsOf(song).Covers.Select(cover => cover.Image));
    }

    [Theory]
    [InlineData(12_000_000, false)]
    [InlineData(12_600_000, true)]
    public void An_ogg_header_that_android_refuses_gets_a_warning(int dataBytes, bool isTooLarge)
    {
        var audio = new AudioInput(Golden.Path("Embedded/song.opus"));

        Remark? warning = EmbeddedData.Write(audio, new byte[dataBytes], Stream.Null);

        Assert.Equal(isTooLarge, warning?.Text.Contains("Android", StringComparison.Ordinal) ?? false);
    }

    private static byte[] Noise(int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }

    private static AudioTags Tags(params (string Key, string Value)[] fields)
    {
        var tags = new AudioTags();
        Array.ForEach(fields, field => tags.AddField(field.Key, field.Value));
        return tags;
    }

    private static AudioTags TagsOf(string path)
    {
        using var reader = AudioReader.Open(path);
        return reader.ReadTags();
    }

    private static byte[] DataOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Carrier.Of(file)!.ReadData(length => new byte[length]).ToArray();
    }

    private static string Probe(string path) => Command.Run(
        Checkout.Tool("ffprobe", "ffmpeg"), "-show_format", "-show_streams", "-show_chapters", path).Succeeded().Output;

    private byte[] Png(string colour)
    {
        Samples.Ffmpeg("-f", "lavfi", "-i", $"color={colour}:s=16x16", "-frames:v", "1", _scratch["a.png"]).Succeeded();
        return File.ReadAllBytes(_scratch["a.png"]);
    }

    private string Convert(string from, string to, params string[] options)
    {
        Samples.Ffmpeg(["-i", _scratch[from], .. options, _scratch[to]]).Succeeded();
        return _scratch[to];
    }

    private string Embed(string audio, string name, AudioTags? tags = null)
    {
        using FileStream file = File.Create(_scratch[name]);
        EmbeddedData.Write(new AudioInput(audio), _data, file, tags);
        return _scratch[name];
    }
}

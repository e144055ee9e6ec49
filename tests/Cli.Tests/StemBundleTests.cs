using System.Buffers.Binary;

namespace Ussr.Cli.Tests;

/// <summary>A song's stems in one audio file.</summary>
public sealed class StemBundleTests(DemoSong demo) : StemScratchTests(demo)
{
    private const string Names = "bass=1-2,drums=3-4,guitar=5-6,keys=7-8";

    [Fact]
    [Slow]
    public void A_stem_file_gives_its_master_and_its_stems_with_their_names()
    {
        string path = Tracks("song.stem.mp4", "alac");
        AddStemBox(path, """{"stems":[{"name":"bass"},{"name":"drums"},{"name":"guitar"},{"name":"keys"}]}"""u8);
        Assert.Contains("Master      in line", Encode(path).Output);
        AssertAtLeast(40, Sdr(Stems.Values.Sum().Scaled(0.7), AudioClip.Read(MixPath)), "The master");
        AssertObjects(Stems.Each(stem => stem.Scaled(0.7)));
    }

    [Fact]
    [Slow]
    public void A_stem_file_without_names_is_found_in_a_folder_and_numbered()
    {
        Tracks("song.stem.mp4", "aac");
        Encode(Folder);
        Assert.Equal(["stem 1", "stem 2", "stem 3", "stem 4"], Info(MixPath).Objects);
    }

    [Fact]
    [Slow]
    public void Without_ffmpeg_a_stem_file_is_refused_with_a_cure_that_keeps_its_stems()
    {
        Command refusal = TryUssrWith(("PATH", Folder), "encode", Tracks("song.stem.mp4", "aac"), "-o", MixPath);
        Assert.Equal(1, refusal.ExitCode);
        Assert.Matches("several audio tracks.*Install ffmpeg, or export each stem", refusal.Error);
    }

    [Theory]
    [InlineData("song.m4a")]
    [InlineData("song.mka")]
    [Slow]
    public void Other_files_of_several_tracks_are_pointed_out(string name) =>
        Assert.Contains("several audio tracks, and only one is read", Encode(Tracks(name, "alac")).Error);

    [Theory]
    [InlineData("all.wav", "pcm_f32le")]
    [InlineData("all.aiff", "pcm_f32be")]
    [InlineData("all.flac", "flac")]
    [InlineData("all.caf", "pcm_f32le")]
    [Slow]
    public void A_multichannel_file_gives_its_pairs(string name, string codec)
    {
        Assert.Matches("8 channels are taken in pairs.*--channels", Encode(Channels(name, "-c:a", codec)).Error);
        Assert.Equal(["all 1-2", "all 3-4", "all 5-6", "all 7-8"], Info(MixPath).Objects);
        Assert.Empty(Encode(Folder, "--channels", Names).Error);
        AssertAsFromCleanFiles();
    }

    [Fact]
    [Slow]
    public void Channels_can_be_taken_singly_or_left_out()
    {
        string path = Channels("all.wav");
        Encode(path, "--channels", "mono");
        Assert.Equal(8, Info(MixPath).Objects.Length);

        Assert.Contains("left out: 2, 5, 6, 7, 8", Encode(path, "--channels", "low=1,4+3", "--pan", "low=left").Error);
        AssertObjects(new()
        {
            ["low"] = Stems["bass"] with { Right = new double[2 * Second] },
            ["all 4+3"] = new(Second, Stems["drums"].Right, Stems["drums"].Left),
        });
        Assert.Contains("no channel 9", Refused(1, path, "--channels", "9"));
        Assert.Contains("channel 2 twice", Refused(2, path, "--channels", "1-2,2"));
        Assert.Contains("not understood", Refused(2, path, "--channels", "1-4"));
    }

    [Fact]
    [Slow]
    public void A_mogg_gives_its_pairs_without_ffmpeg_unless_it_is_encrypted()
    {
        Command.Run(Checkout.Tool("sox", "sox"), ["-M", .. Clean(), "-C", "10", Scratch["all.ogg"]]).Succeeded();
        byte[] mogg = [10, 0, 0, 0, 20, 0, 0, 0, .. new byte[12], .. File.ReadAllBytes(Scratch["all.ogg"])];
        File.WriteAllBytes(Scratch["all.mogg"], mogg);
        TryUssrWith(("PATH", Folder), "encode", Scratch["all.mogg"], "-o", MixPath).Succeeded();
        AssertObjects(Stems.Values.Index().ToDictionary(Pair, stem => stem.Item), leastDb: 25);

        File.WriteAllBytes(Scratch["all.mogg"], [13, .. mogg[1..]]);
        Assert.Contains("encrypted", Refused(1, Scratch["all.mogg"]));
    }

    [Fact]
    [Slow]
    public void Pairs_that_an_ogg_encoder_moved_as_surround_are_found_again()
    {
        Encode(Channels("all.ogg", "-c:a", "libvorbis", "-q:a", "10"));
        AssertObjects(((string[])["all 1+3", "all 2+8", "all 6-7", "all 4-5"]).Zip(Stems.Values).ToDictionary(), 25);
    }

    [Theory]
    [InlineData("film.wav", "5.1", "5.1")]
    [InlineData("film.flac", "7.1", "7.1")]
    [InlineData("film.ogg", "5.1", "5.1")]
    [InlineData("film.ac3", "5.1", "5.1")]
    [InlineData("film.wav", "quad", "4.0")]
    [Slow]
    public void A_surround_mix_is_named_as_such(string name, string layout, string said)
    {
        Ffmpeg("-i", MasterPath, "-af", $"surround=chl_out={(layout == "quad" ? "4.0" : layout)}", Scratch[name]);
        Assert.Matches($"{name}: .*{said} surround.*--channels pairs", Refused(1, Scratch[name]));
        Assert.Contains($"{said} surround", Refused(1, [.. Clean(), "--mix", Scratch[name]]));
        Encode(Scratch[name], "--channels", "pairs");
    }

    private static string Pair((int Index, AudioClip) stem) => $"all {2 * stem.Index + 1}-{2 * stem.Index + 2}";

    private static string[] Inputs(string[] paths) => [.. paths.SelectMany(path => new[] { "-i", path })];

    // ffmpeg ends the file with its moov box and that with udta, so a box added at the end lies in both.
    private static void AddStemBox(string path, ReadOnlySpan<byte> json)
    {
        byte[] old = File.ReadAllBytes(path), file = [.. old, 0, 0, 0, 0, .. "stem"u8, .. json];
        foreach (int start in (int[])[old.LastIndexOf("moov"u8) - 4, old.LastIndexOf("udta"u8) - 4, old.Length])
            BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(start), file.Length - start);
        File.WriteAllBytes(path, file);
    }

    private string Channels(string name, params string[] options)
    {
        string join = "join=inputs=4:channel_layout=7.1:map=0.0-FL|0.1-FR|1.0-FC|1.1-LFE|2.0-BL|2.1-BR|3.0-SL|3.1-SR";
        Ffmpeg([.. Inputs(Clean()), "-filter_complex", join, .. options, Path.Join(Folder, name)]);
        return Path.Join(Folder, name);
    }

    private string Tracks(string name, string codec)
    {
        string master = Stems.Values.Sum().Scaled(0.7).Save(OutPath);
        string[] maps = [.. Enumerable.Range(0, 5).SelectMany(track => new[] { "-map", $"{track}" })];
        Ffmpeg([.. Inputs([master, .. Clean()]), .. maps, "-c:a", codec, Path.Join(Folder, name)]);
        return Path.Join(Folder, name);
    }
}

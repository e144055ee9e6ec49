namespace Ussr.Cli.Tests;

/// <summary>Masters and stems in the formats that songs are handed round in.</summary>
public sealed class LossyInputTests(DemoSong demo) : StemScratchTests(demo)
{
    [Theory]
    [InlineData("master.m4a", "-c:a alac", "mix.flac")]
    [InlineData("master.m4a", "-c:a alac", "mix.wav")]
    [InlineData("master.mp3", "-id3v2_version 3", "mix.flac")]
    [InlineData("master.mp3", "-id3v2_version 4", "mix.wav")]
    [InlineData("master.flac", "-c:a flac", "mix.wav")]
    [Slow]
    public void A_masters_tags_and_cover_are_carried_over(string name, string options, string output)
    {
        Ffmpeg("-f", "lavfi", "-i", "testsrc=size=64x64", "-frames:v", "1", Scratch["cover.jpg"]);
        Ffmpeg(
        [
            "-i", MasterPath, "-i", Scratch["cover.jpg"], "-map", "0", "-map", "1",
            "-c:v", "copy", "-disposition:v", "attached_pic",
            "-metadata", "title=Песня; a=b", "-metadata", "album_artist=楽団", "-metadata", "track=3",
            "-metadata", "comment=take 2", .. options.Split(' '), Scratch[name],
        ]);
        RunUssr(["encode", .. Clean(), "--mix", Scratch[name], "-o", Scratch[output]]);

        if (output == "mix.wav")
        {
            // ffprobe ignores a WAV file's ID3 tag beside an INFO list, which has no place for some fields.
            Assert.Contains("TAG:title=Песня; a=b", Probe(Scratch[output]));
            byte[] file = File.ReadAllBytes(Scratch[output]);
            "JUNK"u8.CopyTo(file.AsSpan(file.IndexOf("LIST"u8)));
            File.WriteAllBytes(Scratch[output], file);
        }
        string probe = Probe(Scratch[output]);
        foreach (string tag in (string[])["title=Песня; a=b", "album_artist=楽団", "track=3", "comment=take 2"])
            Assert.Matches($"(?im)^TAG:{tag}$", probe);
        Assert.DoesNotContain("brand", probe, StringComparison.OrdinalIgnoreCase);
        Ffmpeg("-i", Scratch[output], "-map", "0:v", "-c", "copy", Scratch["kept.jpg"]);
        Assert.Equal(File.ReadAllBytes(Scratch["cover.jpg"]), File.ReadAllBytes(Scratch["kept.jpg"]));
    }

    [Theory]
    [InlineData("mp3")]
    [InlineData("ogg")]
    [InlineData("opus")]
    [Slow]
    public void Without_ffmpeg_a_lossy_master_is_read_to_its_length_and_timing_with_its_tags(string extension)
    {
        string master = Scratch[$"master.{extension}"];
        Ffmpeg("-i", MasterPath, "-b:a", "256k", "-metadata", "title=Песня", master);
        Ffmpeg("-i", master, "-c:a", "pcm_f32le", OutPath);

        string[] encode = ["encode", .. Clean(), "--mix", master, "-o", MixPath, "--sidecar", SidecarPath];
        Command encoding = TryUssrWith(("PATH", Folder), [.. encode, "--no-watermark"]).Succeeded();

        Assert.Contains("Master      in line", encoding.Output);
        AssertAtLeast(55, Sdr(AudioClip.Read(OutPath), AudioClip.Read(MixPath)), "Against ffmpeg");
        Assert.Contains("title=Песня", Probe(MixPath));
        TryUssrWith(("PATH", Folder), "split", master, "--sidecar", SidecarPath, "-o", Scratch["objects"]).Succeeded();
    }

    private static string Probe(string path) =>
        Command.Run(Checkout.Tool("ffprobe", "ffmpeg"), "-show_format", path).Output;
}

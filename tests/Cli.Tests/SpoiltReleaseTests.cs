using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

/// <summary>"ussr info" calls a release good only if it is.</summary>
public sealed class SpoiltReleaseTests(DemoSong demo, Encodings encodings) : ScratchTests
{
    private const string Bell = "equalizer=f=1000:t=q:w=1:g=6";
    private const string LinearPhaseBell =
        "firequalizer=gain_entry='entry(300,0);entry(800,6);entry(2000,0)':zero_phase=on";

    [Theory]
    [InlineData("reggae", "highpass=f=40")]
    [InlineData("reggae", Bell)]
    [InlineData("reggae", LinearPhaseBell)]
    [InlineData("falcon69", "highpass=f=40")]
    [InlineData("falcon69", Bell)]
    [Slow]
    public void An_EQ_is_named_with_the_harm_that_it_did(string song, string filter)
    {
        string[] sidecar = ["--sidecar", encodings.WithSidecar(song).SidecarPath];
        AudioClip Filtered(string path) => AudioClip.Read(Through(path, filter, OutPath));
        Through(encodings.WithSidecar(song).MixPath, filter, MixPath);

        string warning = Assert.Single(Info([MixPath, .. sidecar]).Warnings);

        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath, sidecar));
        double worstDb = Directory.GetFiles(RealSong.Of(song).Folder, "*.flac")
            .Min(stem => Sdr(Filtered(stem), objects[Path.GetFileNameWithoutExtension(stem)]));
        Match told = Regex.Match(warning, @"EQ or a filter, which leaves \w+ at about (\d+) dB");
        Assert.Equal(worstDb, double.Parse(told.Groups[1].Value, CultureInfo.InvariantCulture), tolerance: 5);
    }

    [Fact]
    [Slow]
    public void A_compressor_is_named_by_every_command()
    {
        Encodings.Encoding reggae = encodings.WithSidecar("reggae");
        Through(reggae.MixPath, "acompressor=threshold=0.1:ratio=6", MixPath);

        Assert.Contains("compression", Assert.Single(Info(MixPath, "--sidecar", reggae.SidecarPath).Warnings));
        Assert.Contains("compression", RunUssr("remix", MixPath, "--sidecar", reggae.SidecarPath, "-o", OutPath).Error);
        Assert.Contains("compression", RunUssr("attach", MixPath, reggae.SidecarPath, "-o", Scratch["one.wav"]).Error);
    }

    [Theory]
    [InlineData("copy.wav", "-af", "volume=-7dB")]
    [InlineData("copy.wav", "-af", "afade=in:d=1,afade=out:st=3:d=3")]
    [InlineData("copy.wav", "-ar", "96000")]
    [InlineData("copy.mp3", "-b:a", "128k")]
    [InlineData("copy.m4a", "-b:a", "192k")]
    [InlineData("copy.opus", "-b:a", "128k")]
    [Slow]
    public void A_gain_or_a_good_copy_raises_no_alarm(string name, string option, string value) =>
        Assert.All(["reggae", "falcon69"], song =>
        {
            Ffmpeg("-y", "-i", encodings.WithSidecar(song).MixPath, option, value, Scratch[name]);
            Assert.Empty(Info(Scratch[name], "--sidecar", encodings.WithSidecar(song).SidecarPath).Warnings);
        });

    [Theory]
    [InlineData("bass")]
    [InlineData("vocals")]
    [Slow]
    public void One_part_muted_for_a_moment_is_not_called_EQ(string muted)
    {
        RealSong.Of("reggae").Stems
            .Select(stem => stem.Value.Faded(n => stem.Key == muted && n / 44_100 is 7 or 8 ? 0 : 1))
            .Sum().Save(MixPath);

        MixInfo info = Info(MixPath, "--sidecar", encodings.WithSidecar("reggae").SidecarPath);

        Assert.NotEmpty(info.Warnings);
        Assert.All(info.Damaged, stretch => Assert.StartsWith("an edit", stretch.LikelyCause));
        Assert.DoesNotContain(info.Warnings, warning => warning.Contains("EQ"));
    }

    [Fact]
    public void Several_files_give_a_list_and_a_bad_one_does_not_stop_the_others()
    {
        demo.Mix.Faded(n => n < 200_000 ? 1 : 200_000.0 / n).Save(MixPath, bits: 24);
        demo.Stems["keys"].Save(OutPath);

        Command result = TryUssr("info", "--json", OutPath, demo.MixPath, MixPath);

        MixInfo[] files = JsonSerializer.Deserialize<MixInfo[]>(result.Output, JsonSerializerOptions.Web);
        Assert.Equal(1, result.ExitCode);
        Assert.Equal([OutPath, demo.MixPath, MixPath], files.Select(file => file.File));
        Assert.Contains("no USSR data", Assert.Single(files[0].Warnings));
        Assert.Empty(files[1].Warnings);
        Assert.Contains("damaged", Assert.Single(files[2].Warnings));
        Assert.Equal(2, Regex.Count(RunUssr("info", demo.MixPath, MixPath).Output, "Objects"));
    }

    [Fact]
    [Slow]
    public void A_release_that_is_cut_short_is_not_called_intact()
    {
        string song = Scratch["song.opus"];
        RunUssr("encode", demo.StemPath("bass"), demo.StemPath("keys"), "-o", song, "--no-check");
        File.WriteAllBytes(song, File.ReadAllBytes(song)[..(int)(0.9 * new FileInfo(song).Length)]);

        Assert.Contains(Info(song).Warnings, warning => warning.Contains("cut short"));
        Assert.EndsWith("is missing. Get a whole copy.", RunUssr("info", song).Output.TrimEnd());
    }

    [Fact]
    [Slow]
    public void A_lossy_file_that_lost_its_data_and_its_tags_is_not_blamed_on_dither()
    {
        Ffmpeg("-i", demo.MixPath, "-map_metadata", "-1", Scratch["bare.mp3"]);

        string complaint = Refusal(1, "info", Scratch["bare.mp3"]);

        Assert.Contains("strip embedded data", complaint);
        Assert.DoesNotContain("dither", complaint);
    }

    private static string Through(string path, string filter, string output)
    {
        Ffmpeg("-y", "-i", path, "-af", filter, "-c:a", "pcm_f32le", output);
        return output;
    }
}

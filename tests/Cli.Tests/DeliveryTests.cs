using System.Globalization;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

/// <summary>Loudness, true peak and sample rate, as a mastering engineer checks them: with ffmpeg's meter.</summary>
public sealed class DeliveryTests(DemoSong demo) : MasterScratchTests
{
    /// <summary>ffmpeg prints one decimal place.</summary>
    private const double MeterDb = 0.1;

    [Theory]
    [InlineData("song.flac", 32_000)]
    [InlineData("song.wav", 96_000)]
    [InlineData("song.opus", 48_000)]
    [Slow]
    public void Levels_are_those_of_ffmpeg_at_any_rate(string name, int rate)
    {
        CheckedRelease report = EncodeAsJson([.. LoudSong(-1.1), "-o", Scratch[name], "--rate", $"{rate}"]);

        Assert.Equal(rate, report.SampleRate);
        Assert.Equal(Meter(Scratch[name]).Lufs, report.LoudnessLufs.Value, MeterDb);
        Assert.Equal(Meter(Scratch[name]).Dbtp, report.TruePeakDbtp.Value, MeterDb);
        Assert.Equal(Meter(MasterPath).Lufs, report.MasterLoudnessLufs.Value, MeterDb);
        Assert.Equal(Meter(MasterPath).Dbtp, report.MasterTruePeakDbtp.Value, MeterDb);
    }

    [Theory]
    [InlineData("song.m4a", -1.1)]
    [InlineData("song.mp3", -1.1)]
    [InlineData("song.opus", -1.1)]
    [InlineData("song.flac", -0.3, "--bits", "16")]
    [InlineData("song.flac", -1.1, "--rate", "32000")]
    [InlineData("song.wav", -0.3, "--embed")]
    [Slow]
    public void A_ceiling_holds_and_costs_no_more_level_than_it_must(
        string name, double masterDbtp, params string[] options)
    {
        CheckedRelease report =
            EncodeAsJson([.. LoudSong(masterDbtp), "-o", Scratch[name], "--ceiling", "-1", .. options]);

        Log($"{name}: turned down by {-report.GainDb} dB, to {report.TruePeakDbtp} dBTP");
        Assert.InRange(Meter(Scratch[name]).Dbtp, -1.6, -1);
        Assert.Equal(report.MasterLoudnessLufs.Value + report.GainDb, report.LoudnessLufs.Value, 0.3);
        Assert.Empty(report.Warnings);
        Assert.Empty(Info(Scratch[name]).Warnings);
    }

    [Fact]
    public void A_release_under_the_ceiling_is_left_alone_and_one_over_it_is_told_of()
    {
        RunUssr("encode", demo.StemFolder, "-o", MixPath, "--ceiling", "0");
        Command lowered = RunUssr("encode", demo.StemFolder, "-o", OutPath, "--ceiling", "-12dBTP", "--no-check");

        Assert.Equal(File.ReadAllBytes(demo.MixPath), File.ReadAllBytes(MixPath));
        Assert.Matches(@"turned down by \d+\.\d\d dB, to stay under -12.0 dBTP", lowered.Output);
        Assert.InRange(AudioClip.Read(OutPath).Peak, Gain(-13), Gain(-12));
    }

    [Fact]
    [Slow]
    public void Without_a_ceiling_a_peak_that_has_risen_too_high_gets_a_warning()
    {
        CheckedRelease report = EncodeAsJson([.. LoudSong(-1.1), "-o", Scratch["song.opus"]]);

        Assert.True(Meter(Scratch["song.opus"]).Dbtp > -1);
        Assert.Single(report.Warnings, warning => warning.Contains("add --ceiling -1"));
    }

    [Fact]
    [Slow]
    public void A_CD_file_is_made_from_a_master_at_48_kHz_and_keeps_its_time_stamp()
    {
        Ffmpeg(
            "-i", demo.Stems.Values.Sum().Save(OutPath), "-ar", "48000", "-c:a", "pcm_s24le", "-write_bext", "1",
            "-metadata", "time_reference=480000", MasterPath);

        RunUssr("encode", demo.StemFolder, "--mix", MasterPath, "-o", MixPath, "--bits", "16", "--rate", "44100");

        Assert.Equal(44_100, Info(MixPath).SampleRate);
        AssertAtLeast(22, Score(new(demo.Stems)), "Mean SDR");
        Assert.Matches("time_reference *: 441000", Command.Run("ffprobe", [MixPath]).Error);
    }

    [Theory]
    [InlineData("song.wav", "--rate", "8000", "--rate takes a rate from 32000 to 192000 Hz, not 8000")]
    [InlineData("song.wav", "--ceiling", "3", "--ceiling takes -20 to 0 dBTP, not 3")]
    [InlineData("song.wav", "--ceiling", "loud", "--ceiling takes a true peak, such as -1, not 'loud'")]
    [InlineData("song.opus", "--rate", "44100", "--rate takes 48000 Hz for Opus, not 44100")]
    public void What_cannot_be_delivered_is_refused_at_once(string name, string option, string value, string cause) =>
        Assert.Contains(cause, Refusal(2, "encode", demo.StemFolder, "-o", Scratch[name], option, value));

    private static (double Lufs, double Dbtp) Meter(string path)
    {
        // Its true peak misses a file's last samples, so its sample peak counts too.
        string[] arguments = ["-nostdin", "-i", path, "-af", "ebur128=peak=sample+true", "-f", "null", "-"];
        string summary = Command.Run(Checkout.Tool("ffmpeg", "ffmpeg"), arguments).Error.Split("Summary:")[^1];
        double Highest(string label) => Regex.Matches(summary, label + @": +(\S+)")
            .Max(figure => double.Parse(figure.Groups[1].Value, CultureInfo.InvariantCulture));
        return (Highest("I"), Highest("Peak"));
    }

    /// <summary>Five seconds of a real song behind ffmpeg's limiter, oversampled as a mastering one is.</summary>
    private string[] LoudSong(double dbtp)
    {
        Dictionary<string, AudioClip> stems = Stems("reggae").Each(stem => stem.Cut(..(5 * stem.SampleRate)));
        const string Limiter = "volume=12dB,aresample=176400,alimiter=limit=0.8:level=0:latency=1,aresample=44100";
        Ffmpeg("-i", stems.Values.Sum().Save(OutPath), "-af", Limiter, "-c:a", "pcm_f32le", MasterPath);
        AudioClip master = AudioClip.Read(MasterPath);
        master.Scaled(Gain(dbtp - Meter(MasterPath).Dbtp)).Save(MasterPath, bits: 24);
        return [.. stems.Select(stem => stem.Value.Save(Scratch[$"{stem.Key}.wav"])), "--mix", MasterPath];
    }
}

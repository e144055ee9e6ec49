namespace Ussr.Cli.Tests;

/// <summary>Other people's programs round a mix in their own ways, and the watermark survives.</summary>
public sealed class WriterTests(DemoSong demo, Encodings encodings) : ScratchTests
{
    private const string Dither24 = "aresample=osf=s32:output_sample_bits=24:dither_method=triangular";
    private const string Dither16 = "aresample=osf=s16:dither_method=triangular";

    private static readonly Once<int, AudioClip> Bounces = new();

    [Theory]
    [InlineData(24, "anull")]
    [InlineData(24, "volume=-1dB")]
    [InlineData(24, "volume=-12dB")]
    [InlineData(24, "volume=-12dB," + Dither24)]
    [InlineData(16, "anull")]
    [InlineData(16, Dither16)]
    [InlineData(16, "volume=-1dB")]
    [InlineData(16, "volume=-0.5dB," + Dither16)]
    [Slow]
    public void A_float_bounce_survives_ffmpeg(int bits, string filter)
    {
        Ffmpeg("-i", Bounce(bits).Save(MixPath), "-af", filter, "-c:a", $"pcm_s{bits}le", OutPath);
        Info(OutPath).AssertIntact(0.99);
    }

    [Fact]
    [Slow]
    public void A_mix_survives_ffmpeg_twice_and_gives_the_same_objects()
    {
        Ffmpeg("-i", demo.MixPath, "-af", "volume=-5dB", "-c:a", "pcm_s24le", MixPath);
        Ffmpeg("-i", MixPath, "-af", "volume=4dB", "-c:a", "pcm_s24le", OutPath);
        Info(OutPath).AssertIntact(0.99);
        AssertAtLeast(
            MeanSdr(demo.Stems, Split(demo.MixPath)) - 0.1,
            MeanSdr(demo.Stems.Each(stem => stem.Scaled(Gain(-1))), Split(OutPath)),
            "Mean SDR");
    }

    [Theory]
    [InlineData(24, "volume=-12dB," + Dither24)]
    [InlineData(16, "volume=-1dB," + Dither16)]
    [Slow]
    public void A_real_song_whose_bass_towers_over_the_rest_survives_the_lowest_gain(int bits, string filter)
    {
        Ffmpeg("-i", encodings.Marked("francium", bits).MixPath, "-af", filter, "-c:a", $"pcm_s{bits}le", OutPath);
        Info(OutPath).AssertIntact(0.997);
    }

    /// <summary>It rounds down when it is told to clip. Otherwise it takes full scale to be one step less.</summary>
    [Theory]
    [InlineData(24, true, 0)]
    [InlineData(24, true, -6)]
    [InlineData(24, false, 0)]
    [InlineData(16, true, 0)]
    [InlineData(16, true, -1)]
    [InlineData(16, false, 0)]
    [Slow]
    public void A_bounce_survives_libsndfile_whether_it_was_rounded_before_or_not(int bits, bool clips, double decibels)
    {
        Libsndfile.SkipIfMissing();
        AudioClip bounce = Bounce(bits);
        foreach (AudioClip mix in (AudioClip[])[bounce, bounce.Exported(bits)])
        {
            AudioClip scaled = mix.Scaled(Gain(decibels));
            double[] samples = [.. scaled.Left.Zip(scaled.Right, (l, r) => new[] { l, r }).SelectMany(pair => pair)];
            Libsndfile.WriteStereoWav(OutPath, samples, mix.SampleRate, bits, clips);
            Info(OutPath).AssertIntact(0.99);
        }
    }

    [Theory]
    [Slow]
    [InlineData(24, 0)]
    [InlineData(16, 0)]
    [InlineData(16, 1)]
    public void A_bounce_survives_a_cast_to_integers(int bits, int stepsUnderFullScale)
    {
        double steps = 1 << (bits - 1);
        AudioClip bounce = Bounce(bits);
        foreach (AudioClip mix in (AudioClip[])[bounce, bounce.Exported(bits)])
        {
            mix.Each(samples => [.. samples.Select(x => (int)(x * (steps - stepsUnderFullScale)) / steps)])
                .Save(OutPath, bits);
            Info(OutPath).AssertIntact(0.99);
        }
    }

    /// <summary>Loud and with a strong bass, where rounding does most harm.</summary>
    private AudioClip Bounce(int bits) => Bounces.Get(bits, () =>
    {
        Song song = Song.Of([.. demo.Stems.Values.Take(3).Select(stem => stem.Cut(..(3 * DemoSong.SampleRate)))]);
        double gain = 0.9 / song.Sum().Peak;
        var settings = new Dsp.EncoderSettings { Delivery = bits == 16 ? Dsp.Delivery.Bits16 : Dsp.Delivery.Bits24 };
        return Encoded.From(song.Each(stem => stem.Scaled(gain)), settings).Mix;
    });
}

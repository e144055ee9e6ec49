using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Ussr.Dsp.Tests;

/// <summary>The watermark follows the ear: where nothing would hide it, the frame carries less.</summary>
public class WatermarkTests
{
    /// <summary>The power of a dithered 16-bit export's noise, in both channels together.</summary>
    private const double DitherPower = 2 * 0.25 / (32768.0 * 32768.0);

    [Theory]
    [InlineData(Delivery.Bits24, 1, 4)]
    [InlineData(Delivery.Bits16, 30, 50)]
    public void Digital_silence_gets_a_faint_mark_within_a_frame_of_sound_and_none_beyond(
        Delivery delivery, double mostHeardOverDither, double mostOverDither)
    {
        const int Frame = Format.FrameSamples;
        Song song = Quartet.Each(
            stem => stem.Cut(5000..35_000).Padded(10_500, 5000).Then(stem.Cut(5000..35_000).Padded(0, 9000)));

        Encoded encoded = Encoded.From(song, new() { Delivery = delivery });

        foreach (Range far in new[] { ..(10_500 - Frame), (40_500 + Frame)..(45_500 - Frame), ^(9000 - Frame).. })
            Assert.Equal(0, encoded.Mix.Cut(far).Peak);
        foreach (int start in new[] { 10_500 - 1024, 40_500, 45_500 - 1024, 75_500 })
        {
            AudioClip near = encoded.Mix.Cut(start..(start + 1024));
            Assert.InRange(PowerBetween(near, 0, 9000), 0, 2 * DitherPower);
            Assert.InRange(PowerBetween(near, 0, 19_000), 0, mostHeardOverDither * DitherPower);
            Assert.InRange(near.Energy / near.Length, 0, mostOverDither * DitherPower);
        }
        Decoded decoded = Decoded.From(encoded.Mix);
        Assert.Equal(1, decoded.IntactShare);
        Assert.DoesNotContain(decoded.Frames, frame => frame.IsAudibleWithoutData);
    }

    [Fact]
    public void Wide_white_noise_does_not_spill_into_the_silence_after_it()
    {
        Song song = Song.Of(new AudioClip(Rate, Noise(1, 0.5, 20_000), Noise(2, 0.5, 20_000)).Padded(0, 5000));

        AudioClip after = Encoded.From(song, new()).Mix.Cut(20_000..20_256);

        Assert.InRange(Math.Sqrt(after.Energy / after.Length / 2), 0, 1e-3);
    }

    [Theory]
    [InlineData(Delivery.Bits24, 1000, 1)]
    [InlineData(Delivery.Bits24, 50, 1)]
    [InlineData(Delivery.Bits16, 1000, 25)]
    [InlineData(Delivery.Bits16, 50, 25)]
    public void A_pure_tone_or_a_lone_bass_gets_no_hiss(Delivery delivery, double hertz, double mostOverDither)
    {
        Song song = Song.Of([.. Enumerable.Range(0, 3).Select(i => Tone(hertz, 0.2, 2).Panned(30 + 15 * i))]);

        AudioClip noise = Encoded.From(song, new() { Delivery = delivery }).Mix.Plus(song.Sum(), -1)
            .Cut(8192..(8192 + 65536));

        // What lies close around the tone is masked by it; everything else must be down at the floor of the format.
        Assert.InRange(PowerBetween(noise, 2 * hertz + 300, 19_000), 0, DitherPower);
        Assert.InRange(PowerBetween(noise, 19_000, Rate / 2), 0, mostOverDither * DitherPower);
        AssertAtLeast(45, Decibels(song.Sum().Energy / song.Length / (noise.Energy / noise.Length)), "Mix to noise");
    }

    [Theory]
    [InlineData(Delivery.Bits24, 1e-5)]
    [InlineData(Delivery.Bits16, 1e-4)]
    public void A_sharp_attack_has_no_noise_before_it(Delivery delivery, double mostRms)
    {
        for (int at = 20_000; at < 21_024; at += 150)
        {
            double[] stroke = [.. Noise(1, 0.5, 40_000).Select((x, n) => n < at ? 0 : x * Math.Exp((at - n) / 2000.0))];
            Song song = Song.Of(
                stroke.Panned(45), Tone(200, 0.02, 1)[..40_000].Panned(30), Tone(310, 0.02, 1)[..40_000].Panned(60));

            AudioClip noise = Encoded.From(song, new() { Delivery = delivery }).Mix.Plus(song.Sum(), -1);

            // The 3 ms just before a stroke are masked by it.
            AudioClip before = noise.Cut((at - 2048)..(at - 128));
            Assert.InRange(Math.Sqrt(before.Energy / before.Length / 2), 0, mostRms);
        }
    }

    [Theory]
    [InlineData(Delivery.Bits24, 24)]
    [InlineData(Delivery.Bits16, 16)]
    public void A_fading_song_carries_less_and_less_and_is_never_taken_for_damaged(Delivery delivery, int bits)
    {
        Song song = Band(4, 6)
            .Each(stem => stem.Each(x => [.. x.Select((v, n) => v * Math.Pow(10, -4.0 * n / x.Length))]));

        Encoded encoded = Encoded.From(song, new() { Delivery = delivery });
        Decoded decoded = Decoded.From(encoded.Mix.Exported(bits, dither: true));

        int[] bytes = [.. decoded.Frames.Chunk(40).Select(frames => frames.Sum(frame => frame.Bytes))];
        Assert.Equal(bytes.OrderDescending(), bytes);
        Assert.Equal(0, bytes[^1]);
        Assert.Equal(0, decoded.Count(FrameOutcome.Damaged));
        Assert.InRange(encoded.Encoder.Status.FramesEmpty - decoded.Count(FrameOutcome.Empty), -2, 2);
        for (int start = 0; start + 8192 <= song.Length; start += 8192)
            AssertAtLeast(20, song.Sum().SdrOf(encoded.Mix, start..(start + 8192)), $"Mix to noise at {start}");
    }

    [Theory]
    [InlineData(Delivery.Bits24, 24)]
    [InlineData(Delivery.Bits16, 16)]
    public void A_song_that_fades_in_is_not_taken_for_damaged(Delivery delivery, int bits)
    {
        double[] rising = [.. Enumerable.Range(0, Mix.Length).Select(n => Math.Pow(10, 4.0 * n / Mix.Length - 4))];
        AudioClip mix = Encoded.From(Quartet.Each(stem => stem.Times(rising)), new() { Delivery = delivery }).Mix;

        Decoded decoded = Decoded.From(mix.Exported(bits, dither: true));

        Assert.Equal(0, decoded.Count(FrameOutcome.Damaged));
        Assert.Equal(FrameOutcome.Intact, decoded.Frames[^1].Outcome);
    }

    [Theory]
    [InlineData(Delivery.Bits24, 24, 40)]
    [InlineData(Delivery.Bits16, 16, 25)]
    public void A_master_limited_to_full_scale_neither_clips_nor_loses_frames(
        Delivery delivery, int bits, double leastDb)
    {
        Song song = Band(4, 25);
        AudioClip master = Bus.Limited(song.Sum(), 14);

        AudioClip mix = Encoded.From(song, new() { Delivery = delivery }, master).Mix;

        Assert.Equal(1, master.Peak, 1e-6);
        Assert.InRange(mix.Cut(1024..^2048).Peak, 0.9, 1 - 2.0 / (1 << (bits - 1)));
        Assert.InRange(mix.Peak, 0, 1);
        AssertAtLeast(leastDb, master.SdrOf(mix), "Mix to noise");
        AssertAtLeast(0.999, Decoded.From(mix.Exported(bits, dither: true)).IntactShare, "The intact share");
    }

    [Theory]
    [InlineData(Delivery.Bits24, Delivery.Bits24, 0)]
    [InlineData(Delivery.Bits16, Delivery.Bits24, 321)]
    [InlineData(Delivery.Bits24, Delivery.Bits16, 321)]
    public void New_data_wins_over_what_a_mix_already_carries(Delivery old, Delivery again, int trim)
    {
        AudioClip marked = Encoded.From(Quartet, new() { Delivery = old }).Mix.Cut(trim..);
        Song reordered = new(["x", "y", "z", "w"], [.. Quartet.Stems.Reverse().Select(stem => stem.Cut(trim..))]);
        var decoder = new Decoder(Rate);

        Decoded decoded = Decoded.Through(
            decoder, Encoded.From(reordered, new() { Delivery = again }, marked).Mix.Cut(99..));

        Assert.Equal(1, decoded.IntactShare);
        Assert.Equal("x", decoder.Names.Display(0));
        AssertAtLeast(15, decoded.Sdrs(reordered.Each(stem => stem.Cut(99..))).Min(), "SDR");
    }

    private static double PowerBetween(AudioClip clip, double lowHertz, double highHertz)
    {
        double[] window = Window.Hann(clip.Length);
        Range band = (int)(lowHertz * clip.Length / Rate)..(int)(highHertz * clip.Length / Rate);
        return new[] { clip.Left, clip.Right }.Sum(samples =>
        {
            Complex[] bins = [.. samples.Zip(window, (x, w) => new Complex(x * w, 0))];
            Fourier.Forward(bins);
            return 2 * bins[band].Sum(bin => bin.Magnitude * bin.Magnitude) / window.Sum(w => w * w);
        });
    }
}

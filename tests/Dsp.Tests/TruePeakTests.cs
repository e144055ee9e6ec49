using Ussr.Dsp.Resampling;

namespace Ussr.Dsp.Tests;

public class TruePeakTests
{
    [Fact]
    public void A_peak_half_way_between_two_samples_is_found()
    {
        double[] tone =
            [.. Enumerable.Range(0, 4001).Select(n => double.SinPi(n / 2.0 + 0.25) * double.SinPi(n / 4e3))];

        Assert.Equal(0, MeteredDb(new AudioClip(Rate, tone, tone)), 0.001);
    }

    [Theory]
    [InlineData(44_100)]
    [InlineData(48_000)]
    [InlineData(96_000)]
    public void The_meter_agrees_with_ffmpeg_on_a_clipped_master(int rate)
    {
        AudioClip clipped = Band(4, 1, rate).Sum().Each(x => Array.ConvertAll(x, v => Math.Clamp(8 * v, -0.7, 0.7)));

        Assert.Equal(Ebur128.TruePeakDb(clipped), MeteredDb(clipped), 0.05);
    }

    [Theory]
    [Slow]
    [InlineData("reggae", 16)]
    [InlineData("falcon69", 16)]
    [InlineData("falcon69", 24)]
    public void The_watermark_does_not_raise_a_released_masters_true_peak(string name, int bits) => AssertPeakIsKept(
        Song.Read(Checkout.Shared($"songs/{name}")).Each(stem => stem.Cut(..(5 * stem.SampleRate))),
        AudioClip.Read(Checkout.Shared($"masters/{name}.flac")), bits);

    [Theory]
    [Slow]
    [InlineData(44_100, 16, 3, 0.7)]
    [InlineData(48_000, 16, 12, 0.6)]
    [InlineData(96_000, 16, 6, 0.8)]
    [InlineData(44_100, 16, 6, 0.1)]
    [InlineData(44_100, 24, 12, 0.6)]
    public void Nor_that_of_a_master_with_thousands_of_flat_tops(int rate, int bits, double drive, double top)
    {
        Song song = Band(5, 2, rate, seed: rate);
        AudioClip master = song.Sum().Each(x => Array.ConvertAll(x, v => top * Math.Clamp(drive * v, -1, 1)));

        AudioClip marked = AssertPeakIsKept(song, master, bits);

        Assert.Equal(1, Decoded.From(marked).IntactShare);
    }

    [Fact]
    public void A_louder_song_before_it_does_not_raise_a_masters_ceiling()
    {
        const int Gap = 11 * Rate;
        AudioClip master = Bus.Limited(Quartet.Sum(), 12).Scaled(0.5);

        AudioClip marked = Encoded.From(
            Quartet.Each(stem => stem.Cut(..9000).Padded(0, Gap).Then(stem)), new() { Delivery = Delivery.Bits16 },
            master.Cut(..9000).Scaled(1.8).Padded(0, Gap).Then(master)).Mix;

        Assert.InRange(MeteredDb(marked.Cut(Gap..)) - MeteredDb(master), -0.2, 0.05);
    }

    private static AudioClip AssertPeakIsKept(Song song, AudioClip master, int bits)
    {
        master = master.Cut(..song.Length);
        master = master.Scaled(Math.Min(Math.Pow(10, (-1.1 - MeteredDb(master)) / 20), 1));
        var settings = new EncoderSettings { Delivery = bits == 16 ? Delivery.Bits16 : Delivery.Bits24 };

        AudioClip marked = Encoded.From(song, settings, master).Mix.Exported(bits, dither: true);

        Assert.InRange(Ebur128.TruePeakDb(marked) - Ebur128.TruePeakDb(master), -0.2, 0.05);
        return marked;
    }

    private static double MeteredDb(AudioClip clip) => 20 * Math.Log10(new[] { clip.Left, clip.Right }.Max(samples =>
    {
        var meter = new TruePeakMeter();
        foreach (double[] block in samples.Chunk(1501))
            meter.Add(block);
        return meter.Peak;
    }));
}

using Ussr.Dsp.Resampling;

namespace Ussr.Dsp.Tests;

public class TruePeakTests
{
    [Fact]
    public void A_peak_half_way_between_two_samples_is_found()
    {
        double[] tone = [.. Enumerable.Range(0, 4001).Select(n => double.SinPi(n / 2.0 + 0.25) * double.SinPi(n / 4e3))];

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

    private static double MeteredDb(AudioClip clip) => 20 * Math.Log10(new[] { clip.Left, clip.Right }.Max(samples =>
    {
        var meter = new TruePeakMeter();
        foreach (double[] block in samples.Chunk(1501))
            meter.Add(block);
        meter.Finish();
        return meter.Peak;
    }));
}

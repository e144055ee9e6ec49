using System.Numerics.Tensors;
using Ussr.Files;

namespace Ussr.RoundTrip;

/// <summary>
/// A mastering chain with a known truth. Every stage is a filter, or a gain that the sum steers, so doing the same to
/// each stem gives that stem as it sounds in the master. The master is the sum of what comes out.
/// </summary>
public static class MasteringChain
{
    /// <summary>All the stages, in their order.</summary>
    public const string Whole = "eq width multiband saturate clip limit";

    /// <summary>Runs the stages named, and brings the sum's peak to -0.3 dBFS.</summary>
    public static Song Mastered(this Song song, string stages = Whole)
    {
        foreach (string stage in stages.Split(' '))
        {
            song = stage switch
            {
                "eq" => song.Each(Equalised),
                "width" => song.Each(Widened),
                "multiband" => Compressed(song),
                "saturate" => Shaped(song, height => Math.Tanh(0.9 * height) / (0.9 * height)),
                "clip" => Shaped(song, height => Math.Min(1, 0.9 / height)),
                "limit" => Limited(song),
                _ => throw new ArgumentException($"There is no stage {stage}.", nameof(stages)),
            };
        }
        return Normalised(song);
    }

    internal static Song Normalised(Song song)
    {
        double gain = 0.966 / song.Sum().Peak;
        return song.Each(stem => stem.Scaled(gain));
    }

    /// <summary>A steep cut at 30 Hz, and four bells, two of them narrow.</summary>
    private static AudioClip Equalised(AudioClip clip) => clip.Through(
        Biquad.HighPass(30, 0.5412), Biquad.HighPass(30, 1.3066), Biquad.Bell(60, 2, 1), Biquad.Bell(240, -3, 4),
        Biquad.Bell(3100, -2.5, 6), Biquad.Bell(11_000, 2.5, 0.6));

    /// <summary>The side is 2.5 dB up, and cut under 120 Hz.</summary>
    private static AudioClip Widened(AudioClip clip)
    {
        AudioClip swapped = clip with { Left = clip.Right, Right = clip.Left };
        AudioClip side = clip.Plus(swapped, -1).Through(Biquad.HighPass(120));
        return clip.Plus(swapped).Plus(side, Math.Pow(10, 2.5 / 20)).Scaled(0.5);
    }

    /// <summary>Three bands at 2.5 to 1, each working for two fifths of the time.</summary>
    private static Song Compressed(Song song)
    {
        static AudioClip Low(AudioClip clip, double hertz) =>
            clip.Through(Biquad.LowPass(hertz), Biquad.LowPass(hertz));
        static AudioClip High(AudioClip clip, double hertz) =>
            clip.Through(Biquad.HighPass(hertz), Biquad.HighPass(hertz));
        static AudioClip[] Bands(AudioClip clip)
        {
            (AudioClip low, AudioClip upper) = (Low(clip, 140), High(clip, 140));
            return [Low(low, 2500).Plus(High(low, 2500)), Low(upper, 2500), High(upper, 2500)];
        }

        double[][] gains = [.. Bands(song.Sum()).Select(band =>
        {
            double speed = 1 - Math.Exp(-1 / (0.03 * song.SampleRate)), held = 0;
            double[] powers =
                [.. band.Left.Zip(band.Right, (l, r) => 1e-20 + (held += speed * ((l * l + r * r) / 2 - held)))];
            double threshold = Quantile(powers, 0.6);
            return Array.ConvertAll(powers, power => Math.Min(Math.Pow(power / threshold, -0.3), 1));
        })];
        return song.Each(
            stem => Bands(stem).Zip(gains, (band, gain) => Times(band, gain, gain)).Aggregate((a, b) => a.Plus(b)));
    }

    /// <summary>A gain for each sample, by its height against the sum's loud level.</summary>
    private static Song Shaped(Song song, Func<double, double> gainAt)
    {
        AudioClip sum = song.Sum();
        double loud = Loud(sum);
        AudioClip gains = sum.Each(samples => Array.ConvertAll(samples, x => gainAt(Math.Abs(x) / loud + 1e-12)));
        return song.Each(stem => Times(stem, gains.Left, gains.Right));
    }

    /// <summary>Pushed by 4 dB, with a look-ahead of 2 ms and a release of 60.</summary>
    internal static Song Limited(Song song)
    {
        AudioClip sum = song.Sum();
        int reach = song.SampleRate / 500;
        double ceiling = Loud(sum) * Math.Pow(10, -4 / 20.0);
        double release = Math.Exp(-1 / (0.06 * song.SampleRate)), cut = 0;
        double[] heights = [.. sum.Left.Zip(sum.Right, (l, r) => Math.Max(Math.Abs(l), Math.Abs(r)))];
        Range Around(int n, int samples) => Math.Max(n - samples, 0)..Math.Min(n + samples + 1, heights.Length);
        double[] held = [.. heights.Select((_, n) => 1 - (cut = Math.Max(
            cut * release, 1 - ceiling / (TensorPrimitives.Max<double>(heights.AsSpan(Around(n, reach))) + 1e-12))))];
        double[] gains =
            [.. held.Select((_, n) => TensorPrimitives.Average<double>(held.AsSpan(Around(n, reach / 2))))];
        return song.Each(stem => Times(stem, gains, gains));
    }

    /// <summary>The height that one sample in a thousand passes.</summary>
    internal static double Loud(AudioClip clip) => Quantile([.. clip.Left.Concat(clip.Right).Select(Math.Abs)], 0.999);

    private static double Quantile(double[] values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    internal static AudioClip Times(AudioClip clip, double[] left, double[] right)
    {
        AudioClip product = Clips.Silence(clip.SampleRate, clip.Length);
        TensorPrimitives.Multiply<double>(clip.Left, left, product.Left);
        TensorPrimitives.Multiply<double>(clip.Right, right, product.Right);
        return product;
    }
}

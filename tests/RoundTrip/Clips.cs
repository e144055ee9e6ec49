using System.Numerics.Tensors;
using Ussr.Files;

namespace Ussr.RoundTrip;

/// <summary>What happens to audio on its way to a listener, and how to measure it there.</summary>
public static class Clips
{
    /// <summary>Scores leave out this much at each end, where a file cuts its frames.</summary>
    public const int EdgeSamples = 4096;

    /// <summary>An object sounds in a second that has at least this share of its mean power: -20 dB.</summary>
    private const double SoundingShare = 0.01;

    public static AudioClip Silence(int sampleRate, int length) =>
        new(sampleRate, new double[length], new double[length]);

    extension(AudioClip clip)
    {
        public double Energy =>
            TensorPrimitives.SumOfSquares<double>(clip.Left) + TensorPrimitives.SumOfSquares<double>(clip.Right);

        public double Peak => clip.Left.Concat(clip.Right).Max(Math.Abs);

        public AudioClip Each(Func<double[], double[]> channel) =>
            new(clip.SampleRate, channel(clip.Left), channel(clip.Right));

        public AudioClip Cut(Range range) => clip.Each(samples => samples[range]);

        public AudioClip Scaled(double gain) => clip.Each(samples => Array.ConvertAll(samples, x => x * gain));

        public AudioClip Then(AudioClip next) =>
            new(clip.SampleRate, [.. clip.Left, .. next.Left], [.. clip.Right, .. next.Right]);

        public AudioClip Padded(int before, int after) =>
            clip.Each(samples => [.. new double[before], .. samples, .. new double[after]]);

        public AudioClip Plus(AudioClip other, double gain = 1)
        {
            AudioClip sum = Silence(clip.SampleRate, clip.Length);
            TensorPrimitives.MultiplyAdd<double>(other.Left, gain, clip.Left, sum.Left);
            TensorPrimitives.MultiplyAdd<double>(other.Right, gain, clip.Right, sum.Right);
            return sum;
        }

        /// <summary>As a host exports it: clipped and rounded, with or without flat triangular dither.</summary>
        public AudioClip Exported(int bits, bool dither = false)
        {
            double scale = 1 << (bits - 1);
            var random = new Random(bits);
            double Noise() => dither ? random.NextDouble() - random.NextDouble() : 0;
            double Rounded(double x) => Math.Clamp(Math.Round(x * scale + Noise()), -scale, scale - 1) / scale;
            return clip.Each(samples => Array.ConvertAll(samples, Rounded));
        }

        /// <summary>This clip's energy over that of an estimate's error, in dB. No gain or delay is forgiven.</summary>
        public double SdrOf(AudioClip estimate, Range? within = null)
        {
            Range range = within ?? EdgeSamples..^EdgeSamples;
            double truth = double.Hypot(
                TensorPrimitives.Norm<double>(clip.Left.AsSpan(range)),
                TensorPrimitives.Norm<double>(clip.Right.AsSpan(range)));
            double error = double.Hypot(
                TensorPrimitives.Distance<double>(clip.Left.AsSpan(range), estimate.Left.AsSpan(range)),
                TensorPrimitives.Distance<double>(clip.Right.AsSpan(range), estimate.Right.AsSpan(range)));
            return 20 * Math.Log10(truth / Math.Max(error, 1e-15));
        }

        /// <summary>The same for the worst of the seconds in which this clip sounds.</summary>
        public double WorstSecondDb(AudioClip estimate)
        {
            int second = clip.SampleRate, count = (clip.Length - 2 * EdgeSamples) / second;
            double leastEnergy = SoundingShare * clip.Energy * second / clip.Length;
            double whole = clip.SdrOf(estimate, EdgeSamples..(clip.Length - EdgeSamples));
            return Enumerable.Range(0, count).Select(index => EdgeSamples + index * second)
                .Select(start => start..(start + second))
                .Where(range => clip.Cut(range).Energy >= leastEnergy)
                .Select(range => clip.SdrOf(estimate, range)).DefaultIfEmpty(whole).Min();
        }
    }
}

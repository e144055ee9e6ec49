using System.Collections.Concurrent;

namespace Ussr.Plugin.Tests;

/// <summary>Three seconds of four made-up stems, and their bounce through the shipped encoder.</summary>
internal static class Song
{
    public const int Rate = 48_000;
    public const int Length = 3 * Rate;
    public const int StemCount = 4;

    /// <summary>By this sample a decoder has had time to lock.</summary>
    public const int Settled = 8192;

    private static readonly Lazy<Stereo> Encoded = new(() => Encode(Stems, Names));
    private static readonly ConcurrentDictionary<(Stereo, int, int), Stereo> Copies = [];

    public static IReadOnlyList<string> Names { get; } = ["vocals", "bass", "Gitarre groß", "鼓"];

    public static IReadOnlyList<Stereo> Stems { get; } = Compose(StemCount, Length);

    public static Stereo Mix { get; } = Stereo.Sum(Stems);

    /// <summary>The encoder's inputs, in bus order.</summary>
    public static IReadOnlyList<Stereo> Inputs { get; } = [Mix, .. Stems];

    /// <summary>The marked mix, at 24 bits.</summary>
    public static Stereo Bounce => Encoded.Value;

    /// <summary>Stems with a pitch, a pulse, a pan and some noise of their own. Floats hold them exactly.</summary>
    public static Stereo[] Compose(int count, int length, int seed = 0) =>
    [
        .. Enumerable.Range(0, count).Select(stem =>
        {
            var random = new Random((100 * seed) + stem);
            double step = 2 * Math.PI * (170 + (23 * seed)) * Math.Pow(1.26, stem) / Rate;
            double angle = (stem + 0.5) / count * Math.PI / 2, level = 0.6 / count, noise = 0;
            double[] mono = new double[length];
            for (int index = 0; index < length; index++)
            {
                noise = (0.7 * noise) + (0.1 * (random.NextDouble() - 0.5));
                double pulse = 0.7 + (0.3 * Math.Sin(index * (stem + 2 + seed) * 2e-4));
                mono[index] = level * pulse * (Math.Sin(step * index) + noise);
            }
            double[] Panned(double gain) => [.. mono.Select(sample => gain * sample)];
            return new Stereo(Panned(Math.Cos(angle)), Panned(Math.Sin(angle))).Rounded(24);
        }),
    ];

    public static Stereo Encode(IReadOnlyList<Stereo> stems, IEnumerable<string> names, int rate = Rate)
    {
        using HostedPlugin encoder = NewEncoder(stems.Count);
        Assert.True(encoder.LoadState(NamesState(names)));
        using var player = new Player(encoder, rate);
        return player.Bounce([Stereo.Sum(stems), .. stems]).Rounded(24);
    }

    public static string NamesState(IEnumerable<string> names) =>
        PartialState(EncoderName, names.Select((name, index) => $"name.{index + 1}={name}"));

    /// <summary>The first objects of a mix, from the decoder's aux outputs.</summary>
    public static Stereo[] Split(Stereo mix, int objects = StemCount, int rate = Rate)
    {
        using HostedPlugin decoder = NewDecoder(objects);
        using var player = new Player(decoder, rate) { OutputCount = 1 + objects };
        return player.BounceAll(mix)[1..];
    }

    /// <summary>Done once for the same audio, since the resampler is slow.</summary>
    public static Stereo Resampled(this Stereo audio, int from, int to) => Copies.GetOrAdd((audio, from, to), _ =>
        new Stereo(Libsamplerate.Resample(audio.Left, from, to), Libsamplerate.Resample(audio.Right, from, to)));

    /// <summary>The part of some audio that a start and an end do not touch.</summary>
    public static Stereo Middle(this Stereo audio) => audio[Settled..^4096];
}

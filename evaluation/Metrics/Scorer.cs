using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Evaluation.Numerics;
using Ussr.Files;
using static Ussr.Dsp.Format;

namespace Ussr.Evaluation.Metrics;

/// <summary>Scores estimates against their stems as a stream, so that its memory does not grow with the song.</summary>
internal sealed class Scorer
{
    /// <summary>The samples left out at each end, where a file cuts its frames.</summary>
    public const int EdgeSamples = 4096;

    /// <summary>The shortest song that leaves something to score.</summary>
    public const int MinSamples = 2 * EdgeSamples + FrameSamples;

    private readonly IReadOnlyList<string> _names;
    private readonly long _length;
    private readonly BusBlock _stems, _mix, _estimates, _errors;
    private readonly SlidingWindow _window;
    private readonly Lazy<StemSpace> _space;
    private readonly Correlator? _stemCorrelator;
    private readonly Correlator _errorCorrelator;
    private readonly SpectralMeter[] _spectral;
    private readonly double[,] _errorProducts;
    private readonly double[] _mixErrors;

    /// <summary>Starts on a song of a known length, which must be at least <see cref="MinSamples"/>.</summary>
    public Scorer(IReadOnlyList<string> names, int sampleRate, long length)
        : this(names, sampleRate, length, null)
    {
    }

    private Scorer(IReadOnlyList<string> names, int sampleRate, long length, Lazy<StemSpace>? knownSpace)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, MinSamples);
        int count = names.Count;
        BusBlock NewWindow(int buses) => new(buses, Correlator.WindowSamples);
        _names = names;
        _length = length;
        _stems = NewWindow(count);
        _mix = NewWindow(1);
        _estimates = NewWindow(count);
        _errors = NewWindow(count);
        _window = new SlidingWindow([_stems, _mix, _estimates], Measure);
        _stemCorrelator = knownSpace is null ? new Correlator(2 * count) : null;
        _space = knownSpace ?? new(() => new StemSpace(_stemCorrelator!.Finish()));
        _errorCorrelator = new Correlator(2 * count);
        _spectral = [.. names.Select(_ => new SpectralMeter(sampleRate))];
        _errorProducts = new double[2 * count, 2 * count];
        _mixErrors = new double[count];
    }

    /// <summary>Throws an <see cref="InputException"/> unless a song is long enough to be scored.</summary>
    public static void CheckLength(long length, int sampleRate)
    {
        if (length < MinSamples)
        {
            throw new InputException(
                $"There are {length} samples to score, and it takes {MinSamples} " +
                $"({(double)MinSamples / sampleRate:0.00} s).");
        }
    }

    /// <summary>Takes the next <paramref name="count"/> samples, from the start of each block.</summary>
    public void Add(BusBlock stems, BusBlock mix, BusBlock estimates, int count) =>
        _window.Add([stems, mix, estimates], count);

    /// <summary>The scores, once the whole song has been added.</summary>
    public Scores Finish()
    {
        _window.Flush();
        Grid<double>[] correlations = _errorCorrelator.Finish();
        StemSpace space = _space.Value;
        return new Scores(
            [.. _names.Select((_, index) => ScoreOf(index, space, correlations))],
            RemixTest.Run(space.Products, _errorProducts));
    }

    /// <summary>A function that scores any estimates of one song, and works out what they share only once.</summary>
    internal static Func<BusBlock, Scores> For(Multitrack song)
    {
        Scorer Through(BusBlock estimates, Lazy<StemSpace>? space)
        {
            var scorer = new Scorer(song.Names, song.SampleRate, song.Length, space);
            scorer.Add(song.Stems, song.Mix, estimates, song.Length);
            return scorer;
        }

        var space = new Lazy<StemSpace>(() =>
        {
            Scorer first = Through(song.Stems, null);
            first._window.Flush();
            return first._space.Value;
        });
        return estimates => Through(estimates, space).Finish();
    }

    private void Measure(long start)
    {
        int InWindow(long sample) => (int)Math.Clamp(sample - start, 0, Correlator.WindowSamples);
        foreach (BusBlock window in (ReadOnlySpan<BusBlock>)[_stems, _mix, _estimates])
        {
            window.Silence(..InWindow(EdgeSamples));
            window.Silence(InWindow(_length - EdgeSamples)..);
        }
        _estimates.Plus(_stems, -1, _errors);
        _stemCorrelator?.Add(_stems, _stems);
        _errorCorrelator.Add(_errors, _stems);
        for (int index = 0; index < _names.Count; index++)
            _spectral[index].Add(_stems, _estimates, index);
        for (int a = 0; a < 2 * _names.Count; a++)
        {
            _mixErrors[a / 2] += Math.Pow(TensorPrimitives.Distance(Fresh(_mix, a % 2), Fresh(_stems, a)), 2);
            for (int b = 0; b <= a; b++)
            {
                _errorProducts[a, b] += TensorPrimitives.Dot(Fresh(_errors, a), Fresh(_errors, b));
                _errorProducts[b, a] = _errorProducts[a, b];
            }
        }
    }

    private static ReadOnlySpan<float> Fresh(BusBlock window, int channel) => window.Channel(channel)[HopSamples..];

    private ObjectScore ScoreOf(int index, StemSpace space, Grid<double>[] correlations)
    {
        double energy = space.Energy(index);
        if (energy == 0)
            return new(_names[index], double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        double error = _errorProducts[2 * index, 2 * index] + _errorProducts[2 * index + 1, 2 * index + 1];
        double sdr = Decibels.Ratio(energy, error);
        (double sir, double sar) = space.Decompose(index, error, correlations.AsSpan(2 * index, 2));
        // A stem that is the whole mix leaves nothing to improve on.
        double nsdr = _mixErrors[index] > 0 ? sdr - Decibels.Ratio(energy, _mixErrors[index]) : double.NaN;
        return new ObjectScore(_names[index], sdr, sir, sar, nsdr, _spectral[index].Snrf, _spectral[index].Bandwidth);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>The normal equations of one block, for a step from the gains that were predicted.</summary>
internal sealed class BlockCovariance
{
    /// <summary>The terms' products with each other.</summary>
    public TermMatrix Products { get; } = new();

    /// <summary>Their products with what those gains miss.</summary>
    public double[] Moments { get; } = TermMatrix.NewVector();

    /// <summary>And with white noise of unit power, which shows what chance would give.</summary>
    public double[] ChanceMoments { get; } = TermMatrix.NewVector();

    public double MissedEnergy { get; set; }
}

/// <summary>Makes the <see cref="Terms"/> of a hop, weighted, and compares them with the master by blocks.</summary>
internal sealed class TermMeter(Terms terms)
{
    public const int BlockSamples = 64, BlocksPerHop = HopSamples / BlockSamples;

    private const int BlockVectors = 2 * BlockSamples / Lanes.Count;

    /// <summary>After the terms come the error and the noise, so that one pass gives every product.</summary>
    private const int MostRows = Terms.Most + 2 + 3;

    private readonly Stft _stft = new();
    private readonly NoiseWeights _noise = new();
    private readonly Spectrum _expected = new(), _master = new(), _shelved = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples), _target = new(FrameSamples);
    private readonly StereoBuffer<float>[] _signals =
        [.. Enumerable.Range(0, Terms.Most).Select(_ => new StereoBuffer<float>(FrameSamples))];
    private readonly Floats[] _rows = new Floats[MostRows * BlockVectors];
    private readonly float[] _dots = new float[MostRows];
    private Vector256<int> _random;
    private bool _hadShelves;

    /// <summary>The terms that the last hop has whole.</summary>
    public TermRange Range { get; private set; }

    /// <inheritdoc cref="NoiseWeights.Share"/>
    public double Share => _noise.Share;

    public void Reset()
    {
        _noise.Reset();
        _target.Clear();
        foreach (StereoBuffer<float> signal in _signals)
            signal.Clear();
        _hadShelves = true;
        _random = Vector256<int>.Indices * 0x1234567 + Vector256<int>.One;
    }

    /// <summary>Takes the frame that begins at <paramref name="start"/>, which finishes its first hop.</summary>
    public void Hear(ChainModel model, long start, bool withShelves)
    {
        ReadOnlySpan<StemPath> paths = model.Paths;
        model.Master.Read(start, _frame);
        _stft.Analyse(_frame, _master);
        _expected.Clear();
        foreach (StemPath path in paths)
            _expected.Add(path.Newest, path.ExpectedGain);
        _noise.Update(_expected, model.Gains.Usual.Size, _master, model.Activity);

        _stft.SynthesiseNext(_master, _target, _noise.Weights);
        _signals[Terms.Level].Clear();
        for (int slot = 0; slot < paths.Length; slot++)
        {
            _stft.SynthesiseNext(paths[slot].Newest, _signals[Terms.FirstStem + slot], _noise.Weights);
            _signals[Terms.Level].Add(_signals[Terms.FirstStem + slot], paths[slot].UsualGain);
        }
        for (int shelf = 0; shelf < Terms.Shelves && withShelves; shelf++)
        {
            _shelved.Filter(_expected, terms.Responses[shelf]);
            _stft.SynthesiseNext(_shelved, _signals[shelf], _noise.Weights);
        }
        Range = new TermRange(withShelves && _hadShelves ? 0 : Terms.Level, Terms.FirstStem + paths.Length);
        _hadShelves = withShelves;
    }

    public void Measure(int block, double[] gains, BlockCovariance sums)
    {
        (int first, int end) = Range;
        Span<Floats> error = Row(end), noise = Row(end + 1);
        Gather(_target, block, error);
        for (int term = first; term < end; term++)
        {
            Span<Floats> signal = Row(term);
            Gather(_signals[term], block, signal);
            Floats gain = Vector256.Create((float)gains[term]);
            for (int i = 0; i < BlockVectors; i++)
                error[i] -= signal[i] * gain;
        }
        for (int i = 0; i < BlockVectors; i++)
        {
            _random = _random * 1664525 + Vector256.Create(1013904223);
            noise[i] = Floats.One | (_random & Vector256.Create(int.MinValue)).AsSingle();
        }
        Array.Clear(sums.Moments);
        Array.Clear(sums.ChanceMoments);
        TermMatrix products = sums.Products;
        for (int term = first; term < end; term++)
        {
            Multiply(term, end + 2);
            for (int other = term; other < end; other++)
                products[term, other] = products[other, term] = _dots[other];

            // The sums are only floats, and their rounding must not look like evidence.
            products[term, term] *= 1 + 1e-6;
            sums.Moments[term] = _dots[end];
            sums.ChanceMoments[term] = _dots[end + 1];
        }
        Multiply(end, end + 1);
        sums.MissedEnergy = _dots[end];
    }

    private static void Gather(StereoBuffer<float> samples, int block, Span<Floats> row)
    {
        const int Half = BlockVectors / 2, Rows = HopSamples / Lanes.Count;
        Span<Floats> left = samples.Left.Rows(Rows).Slice(block * Half, Half);
        Span<Floats> right = samples.Right.Rows(Rows).Slice(block * Half, Half);
        for (int i = 0; i < Half; i++)
            (row[i], row[Half + i]) = (left[i], right[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Floats> Row(int row) => _rows.AsSpan(row * BlockVectors, BlockVectors);

    /// <summary>Gives a row's products with itself and the later ones, four at a time.</summary>
    private void Multiply(int row, int end)
    {
        ReadOnlySpan<Floats> own = Row(row);
        for (int other = row; other < end; other += 4)
        {
            ReadOnlySpan<Floats> a = Row(other), b = Row(other + 1), c = Row(other + 2), d = Row(other + 3);
            Floats withA = default, withB = default, withC = default, withD = default;
            for (int i = 0; i < BlockVectors; i++)
            {
                withA = Vector256.MultiplyAddEstimate(own[i], a[i], withA);
                withB = Vector256.MultiplyAddEstimate(own[i], b[i], withB);
                withC = Vector256.MultiplyAddEstimate(own[i], c[i], withC);
                withD = Vector256.MultiplyAddEstimate(own[i], d[i], withD);
            }
            Vector128.Create(Vector256.Sum(withA), Vector256.Sum(withB), Vector256.Sum(withC), Vector256.Sum(withD))
                .CopyTo(_dots, other);
        }
    }
}

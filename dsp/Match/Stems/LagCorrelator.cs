using System.Numerics;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Delays;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Measures how alike a master and its stems are at every lag in a range, by the phase transform: each bin counts
/// the same, so EQ and the bass do not blur the peak. The range is cut into partitions of one hop.
/// </summary>
internal sealed class LagCorrelator
{
    private const int Rows = HopSamples / Lanes.Count, HalfHop = HopSamples / 2;
    private const float Silence = 1e-7f;

    private static readonly ComplexLanes[] HalfBinShift = ComplexLanes.Table(FrameSamples, n =>
        Complex.FromPolarCoordinates(1, -Math.PI * (n < HopSamples ? n : n - FrameSamples) / FrameSamples));

    private readonly Stft _stft = new();
    private readonly Fft _fft = new(FrameSamples);
    private readonly Spectrum _spectrum = new();
    private readonly ComplexLanes[][] _masters, _stems, _sums;
    private readonly float[] _likeness = new float[HopSamples];
    private readonly int _firstPartition;
    private readonly float _memory;
    private int _frames, _framesSilent;

    /// <param name="minLag">The least lag, 0 or under. At a positive lag the master is later than the stems.</param>
    /// <param name="maxLag">The greatest lag, 0 or over.</param>
    /// <param name="memory">The share of the past that each frame keeps.</param>
    public LagCorrelator(int minLag, int maxLag, double memory)
    {
        static ComplexLanes[][] Spectra(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new ComplexLanes[Rows])];
        _firstPartition = PartitionOf(minLag);
        _masters = Spectra(1 - _firstPartition);
        _stems = Spectra(1 + PartitionOf(maxLag));
        _sums = Spectra(PartitionOf(maxLag) - _firstPartition + 1);
        _memory = (float)memory;
    }

    /// <summary>How many frames' worth of evidence there is.</summary>
    public float Evidence { get; private set; }

    /// <summary>A likeness that unrelated signals do not reach with this much evidence.</summary>
    public float Chance => 0.02f + 0.3f / MathF.Sqrt(Evidence + 0.01f);

    public void Reset()
    {
        foreach (ComplexLanes[][] spectra in (ReadOnlySpan<ComplexLanes[][]>)[_masters, _stems, _sums])
        {
            foreach (ComplexLanes[] spectrum in spectra)
                Array.Clear(spectrum);
        }
        _frames = _framesSilent = 0;
        Evidence = 0;
    }

    /// <summary>
    /// Takes the next frame: the master in mono as its left channel, and the stems' sum as its right.
    /// </summary>
    public void Add(StereoBuffer<float> frame)
    {
        _stft.Analyse(frame, _spectrum);
        Remember(_spectrum.Right);
        Compare(_spectrum.Left);
    }

    /// <summary>Takes the stems' next frame.</summary>
    public void Remember(ChannelSpectrum stems)
    {
        _frames = (_frames + 1) % (_masters.Length * _stems.Length);
        Whiten(stems, Past(_stems, 0));
        _framesSilent = stems.Energy > Silence ? 0 : Math.Min(_framesSilent + 1, _stems.Length);
    }

    /// <summary>Takes the master's frame of the same time. Unless lags are negative, frames may be left out.</summary>
    public void Compare(ChannelSpectrum masterFrame)
    {
        Whiten(masterFrame, Past(_masters, 0));
        if (_framesSilent == _stems.Length)
            return;
        for (int i = 0; i < _sums.Length; i++)
        {
            int partition = _firstPartition + i;
            ComplexLanes[] master = Past(_masters, Math.Max(-partition, 0));
            ComplexLanes[] stems = Past(_stems, Math.Max(partition, 0)), sum = _sums[i];
            for (int row = 0; row < Rows; row++)
                sum[row] = sum[row] * _memory + master[row].Conjugate * stems[row] + Denormals;
        }
        Evidence = Evidence * _memory + 1;
    }

    /// <summary>The lag of the greatest likeness, which runs from 0 to 1. Polarity does not count.</summary>
    public (int Lag, float Likeness) Best()
    {
        (int Lag, float Likeness) best = default;
        for (int i = 0; i < _sums.Length; i++)
        {
            Correlate(_sums[i]);
            int peak = _likeness.IndexOfLargest();
            if (_likeness[peak] > best.Likeness)
                best = ((_firstPartition + i) * HopSamples + peak - HalfHop, _likeness[peak]);
        }
        return best;
    }

    /// <summary>A lag that is clearly better than the one in use, if there is one.</summary>
    /// <param name="inUse">The lag in use.</param>
    /// <param name="bandwidth">The share of the master's bins that are filled, and so the greatest likeness.</param>
    public (int Lag, float Likeness)? BetterThan(int inUse, float bandwidth = 1)
    {
        Correlate(_sums[PartitionOf(inUse) - _firstPartition]);
        float toBeat =
            Math.Max(LagAdvantage * _likeness[inUse - PartitionOf(inUse) * HopSamples + HalfHop], Chance * bandwidth);
        return toBeat < bandwidth && Best() is var best && best.Likeness > toBeat ? best : null;
    }

    /// <summary>Keeps sums that only decay, while the stems are silent, out of the denormal range.</summary>
    private static ComplexLanes Denormals => new(Vector256.Create(1e-20f), Vector256.Create(1e-20f));

    private static int PartitionOf(int lag) => (int)Math.Floor((double)(lag + HalfHop) / HopSamples);

    private static void Whiten(ChannelSpectrum spectrum, ComplexLanes[] whitened)
    {
        // Bins 90 dB under the frame hold only rounding, and are not raised to count with the others.
        Floats floor = Vector256.Create(1e-9f * spectrum.Energy / HopSamples + 1e-12f);
        for (int row = 0; row < Rows; row++)
        {
            ComplexLanes bins = spectrum[row * Lanes.Count];
            whitened[row] = bins * (Floats.One / Vector256.Sqrt(bins.Power + floor));
        }
    }

    private ComplexLanes[] Past(ComplexLanes[][] spectra, int age) =>
        spectra[(_frames - age + spectra.Length) % spectra.Length];

    private void Correlate(ComplexLanes[] sum)
    {
        Span<ComplexLanes> input = _fft.Input;
        sum.CopyTo(input);
        input[Rows..].Clear();
        ReadOnlySpan<ComplexLanes> lags = _fft.Forward();
        float scale = 1 / (HopSamples * Math.Max(Evidence, 1));
        for (int n = 0; n < HopSamples; n += Lanes.Count)
        {
            int row = (n - HalfHop + FrameSamples) % FrameSamples / Lanes.Count;
            _likeness.Put(n, Vector256.Abs((lags[row] * HalfBinShift[row]).Re) * scale);
        }
    }
}

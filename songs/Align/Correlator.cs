using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Songs.Align;

/// <summary>How much later than expected some probes were found, and their likeness there, from 0 to about 1.</summary>
internal readonly record struct Find(long Shift, double Likeness);

/// <summary>Finds lags: looks for probes in a trace, by fast correlation. Polarity does not count.</summary>
internal sealed class Correlator
{
    /// <summary>How far to each side a curve reaches.</summary>
    public const int CurveReach = 48;

    /// <summary>Each find costs a pass over the song to judge, so there is a limit.</summary>
    public const int MostFinds = 400;

    /// <summary>Peaks nearer than this are one find, and not two turns of a loop.</summary>
    private const int LeastLoopSamples = 2048;

    /// <summary>The shifts that one transform covers: two blocks, as its two channels.</summary>
    private const int ShiftsAtOnce = 2 * Probe.Length;

    private const int Size = 2 * Probe.Length;

    private readonly StereoFft _fft = new(Size);
    private readonly StereoBins _bins = new(Size / 2);
    private readonly List<ComplexLanes[]> _probes = [];
    private readonly float[] _samples = new float[Size + Probe.Length], _piece = new float[Probe.Length];
    private readonly float[] _products = new float[ShiftsAtOnce], _squares = new float[ShiftsAtOnce];

    /// <summary>The likeness that so many probes do not reach by chance, in music.</summary>
    public static double Chance(double probes) => 0.02 + 0.06 / Math.Sqrt(probes);

    /// <summary>The peak of a curve's magnitudes, between samples, and counted from its middle.</summary>
    public static (double Lag, double Likeness) Peak(ReadOnlySpan<float> curve)
    {
        int peak = Math.Clamp(TensorPrimitives.IndexOfMaxMagnitude(curve), 1, curve.Length - 2);
        double bend = curve[peak - 1] - 2 * curve[peak] + curve[peak + 1];
        double between = bend == 0 ? 0 : Math.Clamp((curve[peak - 1] - curve[peak + 1]) / (2 * bend), -1, 1);
        return (peak - curve.Length / 2 + between, Math.Abs(curve[peak]));
    }

    /// <summary>
    /// Finds the shifts that suit all the probes. In music that repeats there are many, and the likest is no surer
    /// than the others, since it may only have fewer instruments over it.
    /// </summary>
    /// <returns>The likest, and then its rivals, the smallest shift first.</returns>
    public Find[] Search(IReadOnlyList<Probe> probes, Trace trace, long reach = long.MaxValue)
    {
        if (probes.Count == 0)
            return [];
        Prepare(probes);
        long leastShift = Math.Max(-reach, -probes.Max(probe => probe.Position) - Probe.Length);
        long mostShift = Math.Min(reach, trace.End - probes.Min(probe => probe.Position));
        List<Find> peaks = [];
        for (long first = leastShift; first <= mostShift; first += ShiftsAtOnce)
        {
            Correlate(probes, trace, first);
            AddPeaks(first, (int)Math.Min(mostShift - first + 1, ShiftsAtOnce), peaks);
        }
        if (peaks.Count == 0)
            return [];

        // Where even the likest could be chance, only its equals are worth judging.
        const double RivalShare = 0.3, EqualShare = 0.8;
        Find best = peaks.MaxBy(peak => peak.Likeness);
        double least = Math.Min(Math.Max(RivalShare * best.Likeness, Chance(probes.Count)), EqualShare * best.Likeness);
        return [.. peaks.Where(peak => peak.Likeness > least && peak != best).OrderBy(peak => Math.Abs(peak.Shift))
            .Prepend(best).Take(MostFinds)];
    }

    /// <summary>
    /// The likeness, with its sign, of a piece of the master to the stems around where a stretch has it.
    /// </summary>
    public float[] Curve(SongSketch sketch, long start, double origin, double step)
    {
        long position = (long)Math.Round(origin + step * start);
        sketch.Master.Read((position - origin) / step, 1 / step, _piece);
        Probe[] probes = [new Probe(_piece, position)];
        Prepare(probes);
        Correlate(probes, sketch.Sum, -CurveReach);
        return _products[..(2 * CurveReach + 1)];
    }

    private void AddPeaks(long firstShift, int count, List<Find> peaks)
    {
        for (int from = 0; from < count; from += LeastLoopSamples)
        {
            ReadOnlySpan<float> squares = _squares.AsSpan(from, Math.Min(LeastLoopSamples, count - from));
            int at = from + TensorPrimitives.IndexOfMax(squares);
            var peak = new Find(firstShift + at, Math.Sqrt(_squares[at]));
            if (peaks.Count == 0 || peak.Shift - peaks[^1].Shift >= LeastLoopSamples)
                peaks.Add(peak);
            else if (peak.Likeness > peaks[^1].Likeness)
                peaks[^1] = peak;
        }
    }

    /// <summary>A convolution with the probe reversed is a correlation.</summary>
    private void Prepare(IReadOnlyList<Probe> probes)
    {
        Span<float> reversed = _samples.AsSpan(0, Probe.Length);
        foreach ((int index, Probe probe) in probes.Index())
        {
            double energy = Math.Max(TensorPrimitives.SumOfSquares<float>(probe.Samples), 1);
            TensorPrimitives.Multiply(
                probe.Samples, (float)(1 / Math.Sqrt(energy * Probe.Length * probes.Count)), reversed);
            reversed.Reverse();
            _fft.Forward(reversed, reversed, _bins);
            if (index == _probes.Count)
                _probes.Add(new ComplexLanes[_bins.Left.Length]);
            _bins.Left.CopyTo(_probes[index], 0);
        }
    }

    private void Correlate(IReadOnlyList<Probe> probes, Trace trace, long firstShift)
    {
        Array.Clear(_squares);
        foreach ((int index, Probe probe) in probes.Index())
        {
            trace.Read(probe.Position + firstShift - 1, _samples);
            _fft.Forward(_samples.AsSpan(0, Size), _samples.AsSpan(Probe.Length), _bins);
            ComplexLanes[] spectrum = _probes[index];
            for (int row = 0; row < spectrum.Length; row++)
            {
                _bins.Left[row] *= spectrum[row];
                _bins.Right[row] *= spectrum[row];
            }
            _fft.Inverse(_bins, _products.AsSpan(0, Probe.Length), _products.AsSpan(Probe.Length));
            TensorPrimitives.MultiplyAdd<float>(_products, _products, _squares, _squares);
        }
    }
}

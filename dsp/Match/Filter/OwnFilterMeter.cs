using System.Numerics;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Finds evidence for each stem's <see cref="OwnFilter"/> in how its object meets what the model misses. The other
/// stems' errors are only noise in that, and they shrink as those are learnt too.
/// </summary>
internal sealed class OwnFilterMeter(int sampleRate)
{
    /// <summary>Frames overlap by half. A frame's stems are heard over that time.</summary>
    public const int HopsPerFrame = 8;

    private const double MemorySeconds = 20;

    /// <summary>No cell is trusted as if its misfit were under this share of its energy.</summary>
    private const double LeastMisfit = 1e-4;

    private readonly double _memory = RunningMean.Memory(MemorySeconds / HopsPerFrame, sampleRate);
    private readonly LongSpectrum _long = new();
    private readonly StereoBuffer<float> _frame = new(TransformSamples);
    private readonly StereoBins _missed = new(Bins), _heard = new(Bins);
    private readonly double[] _masterEnergies = new double[Count], _misfits = new double[Count];
    private readonly double[] _weights = new double[Count];
    private long _start;

    public void BeginFrame(History<float> master, History<float> missed, long start)
    {
        _start = start;
        master.Read(start, _frame);
        _long.Analyse(_frame, _heard);
        missed.Read(start, _frame);
        _long.Analyse(_frame, _missed);
        for (int cell = 0; cell < Count; cell++)
        {
            _masterEnergies[cell] = Compare(_heard, _heard, cell).Energy + 1e-7;
            _misfits[cell] = Compare(_missed, _missed, cell).Energy + LeastMisfit * _masterEnergies[cell];
        }
        for (int cell = 0; cell < Count; cell++)
            _weights[cell] = 1 / (EvidenceStore.PerBin(_misfits, cell) + 1e-7);
    }

    public void Hear(History<float> sound, OwnFilter filter)
    {
        sound.Read(_start, _frame);
        if (_frame.Energy() < 1e-9 * TransformSamples)
            return;
        _long.Analyse(_frame, _heard);
        for (int cell = 0; cell < Count; cell++)
        {
            (double energy, Complex pull) = Compare(_heard, _missed, cell);
            double count = (End(cell) - Start(cell)) * Math.Min(energy / _masterEnergies[cell], 1);
            filter.Add(cell, energy * _weights[cell], pull * _weights[cell], count, _memory);
        }
    }

    /// <summary>One signal's energy in a cell, and its product with another, over both channels.</summary>
    private static (double Energy, Complex Product) Compare(StereoBins own, StereoBins other, int cell)
    {
        Floats energy = default;
        ComplexLanes product = default;
        int start = Start(cell), end = End(cell);
        for (int row = start / Lanes.Count, bin = row * Lanes.Count; bin < end; row++, bin += Lanes.Count)
        {
            Floats inside = Floats.One.First(end - bin) - Floats.One.First(start - bin);
            ComplexLanes left = own.Left[row].Conjugate * inside, right = own.Right[row].Conjugate * inside;
            energy += left.Power + right.Power;
            product = product.PlusProduct(left, other.Left[row]).PlusProduct(right, other.Right[row]);
        }
        return (Vector256.Sum(energy), product.Sum);
    }
}

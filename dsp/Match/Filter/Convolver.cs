using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Puts one signal through a <see cref="ChainFilter"/>, a hop at a time, by overlap-save. It keeps the input's
/// spectra and not the output's, so a new filter is right from its first sample.
/// </summary>
/// <param name="fft">Of one frame. It may be shared, as may the next.</param>
/// <param name="sum">Scratch space.</param>
internal sealed class Convolver(StereoFft fft, StereoBins sum)
{
    private const int Partitions = ChainFilter.Partitions;

    private readonly StereoBins[] _past = ChainFilter.NewPartitions();
    private readonly History<float> _input = new(FilterCells.TransformSamples);
    private readonly StereoBuffer<float> _frame = new(FrameSamples);

    /// <summary>Whether each past frame has sound. It is null until a filter has needed its spectrum.</summary>
    private readonly bool?[] _sounds = new bool?[Partitions];
    private long _start;
    private int _newest;

    public void Reset()
    {
        Array.Fill(_sounds, false);
        _input.Clear();
    }

    /// <summary>Replaces a hop with the output, which is later by the filter's look-ahead.</summary>
    public void Process(ChainFilter filter, StereoBuffer<float> hop)
    {
        _input.Write(_start += HopSamples, hop);
        _newest = (_newest + Partitions - 1) % Partitions;
        _sounds[_newest] = null;
        if (filter.IsFlat || filter.IsUnity)
        {
            _input.Read(_start - ChainFilter.LookAheadSamples, hop);
            return;
        }
        sum.Clear();
        bool sounds = false;
        for (int age = 0; age < Partitions; age++)
        {
            int slot = (_newest + age) % Partitions;
            if (!(_sounds[slot] ??= Analyse(age, _past[slot])))
                continue;
            Add(_past[slot], filter.FromLeft[age], filter.FromRight[age], filter.Rows[age]);
            sounds = true;
        }
        if (sounds)
            fft.Inverse(sum, hop.Left, hop.Right);
        else
            hop.Clear();
    }

    private bool Analyse(int age, StereoBins spectrum)
    {
        _input.Read(_start - (age + 1) * HopSamples, _frame);
        if (_frame.IsSilent())
            return false;
        fft.Forward(_frame.Left, _frame.Right, spectrum);
        return true;
    }

    private void Add(StereoBins input, StereoBins fromLeft, StereoBins fromRight, int rows)
    {
        Span<ComplexLanes> left = input.Left.AsSpan(0, rows), right = input.Right.AsSpan(0, rows);
        Span<ComplexLanes> toLeft = sum.Left.AsSpan(0, rows), toRight = sum.Right.AsSpan(0, rows);
        Span<ComplexLanes> leftToLeft = fromLeft.Left.AsSpan(0, rows), leftToRight = fromLeft.Right.AsSpan(0, rows);
        Span<ComplexLanes> rightToLeft = fromRight.Left.AsSpan(0, rows), rightToRight = fromRight.Right.AsSpan(0, rows);
        for (int row = 0; row < rows; row++)
        {
            ComplexLanes a = left[row], b = right[row];
            toLeft[row] = toLeft[row].PlusProduct(a, leftToLeft[row]).PlusProduct(b, rightToLeft[row]);
            toRight[row] = toRight[row].PlusProduct(a, leftToRight[row]).PlusProduct(b, rightToRight[row]);
        }
    }
}

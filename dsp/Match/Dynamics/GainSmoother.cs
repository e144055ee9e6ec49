using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Dynamics.TermMeter;
using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Lets the <see cref="GainFilter"/> look one hop ahead, by the backward pass of Bryson and Frazier. That pass gives
/// the gains over a frame, and also the pulls from which the <see cref="Freedoms"/> learn.
/// </summary>
internal sealed class GainSmoother
{
    /// <summary>A curve has a knot at the centre of each block of a frame, and one more at each end.</summary>
    public const int Knots = 2 * BlocksPerHop + 2;

    private const double MostGain = 1e3;

    private readonly FilteredBlock[] _blocks =
        [.. Enumerable.Range(0, 2 * BlocksPerHop).Select(_ => new FilteredBlock())];
    private readonly float[][] _curves = [.. Enumerable.Range(0, Terms.Most).Select(_ => new float[Knots])];
    private readonly double[] _pulls = TermMatrix.NewVector(), _chancePulls = TermMatrix.NewVector();
    private readonly double[] _change = TermMatrix.NewVector(), _taken = TermMatrix.NewVector();
    private int _oldest;

    public GainFilter Filter { get; } = new();

    /// <summary>Draws straight lines between a curve's knots, for as many samples as there is room for.</summary>
    public static void Draw(ReadOnlySpan<float> curve, float[] gains)
    {
        for (int n = 0; n < gains.Length; n += Lanes.Count)
            gains.Put(n, Curves.Between(curve, BlockSamples, n + BlockSamples / 2));
    }

    /// <summary>A term's gain over the frame. A stem's is its whole gain, with its share of the level.</summary>
    public ReadOnlySpan<float> Curve(int term) => _curves[term];

    public void Reset()
    {
        Filter.Reset();
        foreach (float[] curve in _curves)
            Array.Clear(curve);
        foreach (FilteredBlock block in _blocks)
        {
            Filter.Gains.CopyTo(block.Gains, 0);
            block.Evidence.Products.Clear();
            block.Covariance.Clear();
            Array.Clear(block.Pulls);
            Array.Clear(block.ChancePulls);
            block.Range = Filter.Range;
        }
    }

    /// <summary>Filters some blocks of the meter's hop.</summary>
    public void Follow(TermMeter meter, ReadOnlySpan<StemPath> paths, int firstBlock, int count)
    {
        if (firstBlock == 0)
            Filter.BeginHop(paths, meter.Range);
        for (int block = firstBlock; block < firstBlock + count; block++)
        {
            Filter.Follow(meter, block, paths, _blocks[_oldest]);
            _oldest = (_oldest + 1) % _blocks.Length;
        }
    }

    /// <summary>Moves the curves on, to the frame that ends where the hop just filtered begins.</summary>
    public void Smooth(ReadOnlySpan<StemPath> paths, double misfit, double bandShare)
    {
        foreach (float[] curve in _curves)
            curve.AsSpan(BlocksPerHop).CopyTo(curve);
        Array.Clear(_pulls);
        Array.Clear(_chancePulls);
        for (int index = _blocks.Length - 1; index >= 0; index--)
        {
            FilteredBlock block = _blocks[(_oldest + index) % _blocks.Length];
            PullBack(block, _chancePulls, block.ChancePulls);
            PullBack(block, _pulls, block.Pulls);
            if (index <= BlocksPerHop)
                SetKnot(index, block, paths);
            if (index >= BlocksPerHop)
                continue;
            Filter.Freedoms.Level.Add(TermMatrix.Dot(_pulls, block.Louder), TermMatrix.Dot(_chancePulls, block.Louder));
            Filter.Freedoms.Add(paths, withShelves: block.Range.First == 0, _pulls, _chancePulls);
        }
        Filter.Freedoms.Update(misfit, bandShare);
    }

    /// <summary>Carries the later blocks' pulls through a block, and finds what they change in its gains.</summary>
    private void PullBack(FilteredBlock block, double[] pulls, double[] own)
    {
        TensorPrimitives.Multiply<double>(pulls, Filter.Decays, pulls);
        Array.Clear(pulls, 0, block.Range.First);
        pulls.AsSpan(block.Range.End).Clear();
        block.Covariance.Times(pulls, _change, block.Range);
        block.Evidence.Products.Times(_change, _taken, block.Range);
        for (int term = block.Range.First; term < block.Range.End; term++)
            pulls[term] += own[term] - block.Weight * _taken[term];
    }

    private void SetKnot(int index, FilteredBlock block, ReadOnlySpan<StemPath> paths)
    {
        double level = block.Gains[Terms.Level] + _change[Terms.Level];
        for (int term = 0; term < Terms.FirstStem + paths.Length; term++)
        {
            double gain = block.Gains[term] + _change[term];
            if (term >= Terms.FirstStem)
            {
                StemPath path = paths[term - Terms.FirstStem];
                double usual = index < BlocksPerHop ? path.LastUsualGain : path.UsualGain;
                gain += usual * level;
                gain = Math.Abs(gain) < MutedGain * Math.Abs(level) * (usual > 0 ? usual : 1) ? 0 : gain;
            }
            _curves[term][BlocksPerHop + 1 + index] =
                double.IsNaN(gain) ? 0 : (float)Math.Clamp(gain, -MostGain, MostGain);
        }
    }
}

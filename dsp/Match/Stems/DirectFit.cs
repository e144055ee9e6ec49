using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Solves one frame for every stem's mixing matrix by least squares. Where the master is only faders and pans, as it is
/// for stems that are taken before those, this is exact from the first frame, and follows a fader that moves slowly.
/// </summary>
internal sealed class DirectFit
{
    /// <summary>Floats hold no more than this, so such a fit is not solved again.</summary>
    private const double ExactShare = 1e-11;

    /// <summary>
    /// The ridge keeps a mixing matrix as it was where the frame does not show it, as for a mono stem's side. Solving
    /// again for what is still missed takes away its bias.
    /// </summary>
    private const double Ridge = 1e-4, RidgeFloor = 1e-3 * PlainSumWatch.RoundingPower * FrameSamples;

    private const int Refinements = 2;

    private const int MostColumns = 2 * MaxStems;

    // Here Left holds the mid, and Right the side.
    private readonly StereoBuffer<float>[] _stems =
        [.. Enumerable.Range(0, MaxStems).Select(_ => new StereoBuffer<float>(FrameSamples))];
    private readonly StereoBuffer<float> _missed = new(FrameSamples);
    private readonly float[][] _columns = new float[MostColumns][];
    private readonly double[] _inverse = new double[MostColumns * MostColumns];
    private readonly double[][] _gains = [new double[MostColumns], new double[MostColumns]];
    private readonly double[] _moments = new double[MostColumns];
    private int _count, _failures;

    public MixMatrix[] Matrices { get; } = [.. Enumerable.Repeat(MixMatrix.Unchanged, MaxStems)];

    /// <summary>The energy that the last fit left, as a share of the master's.</summary>
    public double MissedShare { get; private set; }

    public void Reset()
    {
        Matrices.AsSpan().Fill(MixMatrix.Unchanged);
        _failures = 0;
    }

    /// <summary>Whether <see cref="Matrices"/> now make this frame of the master. If not, they are kept.</summary>
    public bool TryFit(History<float> master, StemHistory stems, ReadOnlySpan<int> leads, long start)
    {
        _failures = _failures < 2 * DirectPatience ? _failures + 1 : DirectPatience + 1;
        if (_failures > DirectPatience + 1)
            return false;
        master.Read(start, _missed);
        _missed.ToMidAndSide();
        double energy = _missed.Energy(), rounding = PlainSumWatch.RoundingPower * FrameSamples;
        Gather(stems, leads, start);
        if (_missed.Energy() > ExactShare * energy)
            Refine();
        if (!(_missed.Energy() <= MostDirectMisfit * energy + rounding))
            return false;

        // Near silence fits anything, and says nothing of the frames to come.
        _failures = MostDirectMisfit * energy > rounding ? 0 : _failures - 1;
        MissedShare = _missed.Energy() / (energy + rounding);
        int column = 0;
        foreach (int stem in stems.Heard)
        {
            Matrices[stem] = new MixMatrix(
                _gains[0][column], _gains[0][column + 1], _gains[1][column], _gains[1][column + 1]);
            column += 2;
        }
        return true;
    }

    private static double Dot(float[] first, float[] second) => TensorPrimitives.Dot<float>(first, second);

    /// <summary>Reads the stems, and takes them from the master as they were last placed.</summary>
    private void Gather(StemHistory stems, ReadOnlySpan<int> leads, long start)
    {
        _count = 0;
        foreach (int stem in stems.Heard)
        {
            stems[stem].Read(start - leads[stem], _stems[stem]);
            _stems[stem].ToMidAndSide();
            for (int part = 0; part < 2; part++, _count++)
            {
                _columns[_count] = _stems[stem][part];
                for (int output = 0; output < 2; output++)
                    Subtract(output, _count, _gains[output][_count] = Matrices[stem][2 * output + part]);
            }
        }
    }

    private void Subtract(int output, int column, double gain) =>
        TensorPrimitives.MultiplyAdd(_columns[column], (float)-gain, _missed[output], _missed[output]);

    private void Refine()
    {
        InvertProducts();
        for (int pass = 0; pass < 2 * Refinements; pass++)
        {
            int output = pass % 2;
            for (int column = 0; column < _count; column++)
                _moments[column] = Dot(_columns[column], _missed[output]);
            for (int column = 0; column < _count; column++)
            {
                ReadOnlySpan<double> row = _inverse.AsSpan(column * MostColumns, _count);
                double step = TensorPrimitives.Dot(row, _moments.AsSpan(0, _count));
                _gains[output][column] += step;
                Subtract(output, column, step);
            }
        }
    }

    private void InvertProducts()
    {
        Array.Clear(_inverse);
        for (int row = 0; row < _count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double sum = Dot(_columns[row], _columns[column]);
                sum += column == row ? Ridge * sum + RidgeFloor : 0;
                _inverse[row * MostColumns + column] = _inverse[column * MostColumns + row] = sum;
            }
        }
        SymmetricInverse.Invert(_inverse, MostColumns, 0, _count);
    }
}

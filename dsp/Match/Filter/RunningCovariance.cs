using System.Numerics;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Filter.FilterCells;
using static Ussr.Dsp.Match.Filter.LongFrame;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Filter;

/// <summary>The shares of the cells in which recent frames find the response wrong, and far off.</summary>
internal readonly record struct Surprise(double Wrong, double FarOff);

/// <summary>
/// Gathers the evidence for the master's mid, or its side. A frame's cell counts by how well it fits, so unrouted
/// sound is mostly passed over. That alone would also pass over a knob that the user turns, so where the recent
/// frames agree that the response is wrong, the old evidence is let go.
/// </summary>
internal sealed class RunningCovariance
{
    private readonly double[] _misfits = new double[Count], _weights = new double[Count];
    private readonly double[] _promises = new double[Count];
    private readonly Complex[] _recentPulls = new Complex[Count];

    public CellCovariance[] Cells { get; } = new CellCovariance[Count];

    /// <summary>The last frame's alone, unweighted.</summary>
    public CellCovariance[] Newest { get; } = new CellCovariance[Count];

    /// <summary>How many values of the master each cell's evidence stands for.</summary>
    public double[] Values { get; } = new double[Count];

    /// <summary>A cell's misfit in one bin, steadied by its neighbours'.</summary>
    public static double PerBin(double[] misfits, int cell) =>
        Math.Max(Around(misfits, cell) / BinsAround(cell), misfits[cell] / (2 * (End(cell) - Start(cell))));

    public void Forget(double keptShare)
    {
        for (int cell = 0; cell < Count; cell++)
            Keep(cell, keptShare);
        Array.Clear(_recentPulls);
    }

    /// <summary>Takes a frame's spectra: the two inputs, and the output that a response should make of them.</summary>
    public Surprise Add(
        ComplexLanes[] own, ComplexLanes[] cross, ComplexLanes[] output, ReadOnlySpan<Response> response, double memory)
    {
        // Dither at 16 bits, in one bin. It keeps a silent cell from counting as a perfect fit.
        const double NoiseFloor = 1e-7, Negligible = 1e-30;
        for (int cell = 0; cell < Count; cell++)
        {
            CellCovariance heard = Newest[cell] = new CellCovariance(
                Product(own, own, cell).Real, Product(cross, cross, cell).Real, Product(own, cross, cell),
                new Response(Product(own, output, cell), Product(cross, output, cell)));
            double energy = Product(output, output, cell).Real, input = heard.OwnEnergy + heard.CrossEnergy;
            _misfits[cell] = Math.Max(energy - heard.Explained(response[cell]), 0) + LeastMisfit * (energy + input) / 2;
        }
        for (int cell = 0; cell < Count; cell++)
        {
            CellCovariance weighted = Newest[cell] * (1 / (PerBin(_misfits, cell) + NoiseFloor));
            if (weighted.OwnEnergy + weighted.CrossEnergy < Negligible)
                continue;
            Keep(cell, memory);
            Cells[cell] += weighted;
            Values[cell] += End(cell) - Start(cell);

            // In standard errors, so that the many frames which fitted well do not outweigh the few that now do not.
            _weights[cell] = weighted.OwnEnergy + 1e-9;
            Complex pull = weighted.Pull(response[cell]) / Math.Sqrt(_weights[cell]);
            _recentPulls[cell] = _recentPulls[cell] * RecentMemory + pull * (1 - RecentMemory);
        }
        for (int cell = 0; cell < Count; cell++)
            _promises[cell] = _recentPulls[cell].Power();
        if (IsOnlyLow(response))
        {
            Array.Clear(_recentPulls);
            return default;
        }
        int wrong = 0, farOff = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            double error = LetGoIfSurprised(cell);
            wrong += error > NoticeableError ? 1 : 0;
            farOff += error > LargeError ? 1 : 0;
        }
        return new Surprise((double)wrong / Count, (double)farOff / Count);
    }

    private void Keep(int cell, double share)
    {
        Cells[cell] *= share;
        Values[cell] *= share;
    }

    /// <summary>The sum of some values over a cell and its neighbours.</summary>
    private static double Around(double[] values, int cell)
    {
        double sum = 0;
        for (int other = Math.Max(cell - MisfitReach, 0); other <= Math.Min(cell + MisfitReach, Count - 1); other++)
            sum += values[other];
        return sum;
    }

    private static int BinsAround(int cell) =>
        End(Math.Min(cell + MisfitReach, Count - 1)) - Start(Math.Max(cell - MisfitReach, 0));

    /// <summary>
    /// A loud sound that is in no stem drags the level up, and then every cell seems too low. A changed chain raises
    /// or turns some cells as it lowers others.
    /// </summary>
    private bool IsOnlyLow(ReadOnlySpan<Response> response)
    {
        double expected = 0, excess = 0;
        int wrong = 0, low = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            Complex back = Complex.Conjugate(response[cell].Own), recent = _recentPulls[cell] * back;
            expected += Newest[cell].OwnEnergy * back.Power();
            excess += (Newest[cell].Pull(response[cell]) * back).Real;
            if (Around(_promises, cell) < NotableShare * BinsAround(cell))
                continue;
            wrong++;
            low += -recent.Real > Math.Abs(recent.Imaginary) ? 1 : 0;
        }
        return expected + excess < LowLevel * expected && low > LowCellShare * wrong;
    }

    /// <returns>The response's squared error, if the recent frames agree on one; else 0.</returns>
    private double LetGoIfSurprised(int cell)
    {
        double promised = Around(_promises, cell);
        if (promised < NotableShare * BinsAround(cell))
            return 0;

        // The recent frames put the response's squared error at promised / weight. The old evidence keeps the weight
        // of a fit with a tenth of that, so that a few frames can overturn it and one cannot.
        double error = promised / (Around(_weights, cell) + 1e-9), deserved = 10 / error;
        if (promised > SurprisingShare * BinsAround(cell) && Cells[cell].OwnEnergy > deserved)
            Keep(cell, deserved / Cells[cell].OwnEnergy);
        return error;
    }
}

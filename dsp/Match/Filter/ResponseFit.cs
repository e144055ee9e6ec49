using System.Numerics.Tensors;
using static Ussr.Dsp.Match.Filter.FilterCells;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Fits a response twice, broadly and in detail, and takes each only where the <see cref="EvidenceTest"/> supports it.
/// </summary>
/// <param name="step">How much a detailed response usually differs between two cells.</param>
internal sealed class ResponseFit(double step)
{
    private static readonly double[] Triangle = [.. Enumerable.Range(-TestReach, 2 * TestReach + 1)
        .Select(away => (TestReach + 1 - Math.Abs(away)) / Math.Pow(TestReach + 1, 2))];

    private readonly ResponseSmoother _smoother = new();
    private readonly Response[] _broad = Flat(), _detailed = Flat();
    private readonly double[] _savings = new double[Count];

    /// <summary>The share of the misfit that may follow the music, which a freer response has to outdo.</summary>
    public double Share { get; set; } = 0.1;

    private EvidenceTest AsAWhole => new(Chance: 300, Share: Math.Min(1.4 * Share, 0.05));

    public static Response[] Flat() => [.. Enumerable.Repeat(Response.Unity, Count)];

    public void Clear()
    {
        _broad.AsSpan().Fill(Response.Unity);
        _detailed.AsSpan().Fill(Response.Unity);
    }

    /// <param name="cells">Each cell's covariance.</param>
    /// <param name="values">How many values of the master each cell's evidence stands for.</param>
    /// <param name="isUsuallyNone">Whether even the broad shape has to be proven.</param>
    /// <param name="response">The result.</param>
    /// <returns>What it saves over no filter, if that was the question.</returns>
    public double Solve(
        ReadOnlySpan<CellCovariance> cells, ReadOnlySpan<double> values, bool isUsuallyNone, Span<Response> response)
    {
        _smoother.Solve(cells, step * BroadShare, bassBin: 0, _broad);
        _smoother.Solve(cells, step, BassBin, _detailed);
        if (!isUsuallyNone)
        {
            _broad.CopyTo(response);
            Refine(cells, values, _detailed, response);
            return FlattenUnlessProven(cells, values, response);
        }
        response.Fill(Response.Unity);
        return Refine(cells, values, _broad, response) + Refine(cells, values, _detailed, response);
    }

    /// <summary>A chain's phase turns all the way round, so it is proven as a whole and not cell by cell.</summary>
    private double FlattenUnlessProven(
        ReadOnlySpan<CellCovariance> cells, ReadOnlySpan<double> values, Span<Response> response)
    {
        CellCovariance all = default;
        double explained = 0, telling = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            all += cells[cell];
            explained += cells[cell].Explained(response[cell]);
            telling += Math.Min(values[cell], cells[cell].OwnEnergy);
        }
        Response flat = Response.Unity * ((all.Moments.Own.Real + 1e-3) / (all.OwnEnergy + 1e-3));
        double saving = explained - all.Explained(flat), support = AsAWhole.Support(saving, telling);
        foreach (ref Response cell in response)
            cell = flat * (1 - support) + cell * support;
        return saving;
    }

    /// <summary>Moves a response toward a freer one, as far as each cell and its neighbours support that.</summary>
    private double Refine(
        ReadOnlySpan<CellCovariance> cells, ReadOnlySpan<double> values, Response[] freer, Span<Response> response)
    {
        for (int cell = 0; cell < Count; cell++)
            _savings[cell] = cells[cell].Explained(freer[cell]) - cells[cell].Explained(response[cell]);
        var test = new EvidenceTest(CellChance, Share);
        double saved = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            double support = test.Support(MeanAround(_savings, cell), MeanAround(values, cell));
            response[cell] = response[cell] * (1 - support) + freer[cell] * support;
            saved += support * _savings[cell];
        }
        return saved;
    }

    private static double MeanAround(ReadOnlySpan<double> values, int cell)
    {
        int first = Math.Max(cell - TestReach, 0), end = Math.Min(cell + TestReach + 1, values.Length);
        return TensorPrimitives.Dot(values[first..end], Triangle.AsSpan(first - cell + TestReach, end - first));
    }
}

using System.Numerics.Tensors;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Fits a response twice, broadly and in detail, and takes each only where the <see cref="EvidenceTest"/> supports it.
/// </summary>
/// <param name="step">How much a detailed response usually differs between two cells.</param>
internal sealed class ResponseFit(double step)
{
    /// <summary>The broad fit's steps, as a share of the detailed one's.</summary>
    private const double BroadShare = 0.03;

    /// <summary>Under this bin the detailed fit's steps grow, as the cells' share of their frequency does.</summary>
    private const double BassBin = 300;

    /// <summary>The neighbours on each side over which a cell is judged.</summary>
    private const int Reach = 10;

    /// <summary>The saving in a cell that proves nothing.</summary>
    private const double CellChance = 3;

    private static readonly double[] Triangle = [.. Enumerable.Range(-Reach, 2 * Reach + 1)
        .Select(away => (Reach + 1 - Math.Abs(away)) / Math.Pow(Reach + 1, 2))];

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

    /// <param name="evidence">Of each cell.</param>
    /// <param name="values">How many values of the master each cell's evidence stands for.</param>
    /// <param name="isUsuallyNone">Whether even the broad shape has to be proven.</param>
    /// <param name="response">The result.</param>
    /// <returns>What it saves over no filter, if that was the question.</returns>
    public double Solve(
        ReadOnlySpan<CellEvidence> evidence, ReadOnlySpan<double> values, bool isUsuallyNone, Span<Response> response)
    {
        _smoother.Solve(evidence, step * BroadShare, bassBin: 0, _broad);
        _smoother.Solve(evidence, step, BassBin, _detailed);
        if (!isUsuallyNone)
        {
            _broad.CopyTo(response);
            Refine(evidence, values, _detailed, response);
            return FlattenUnlessProven(evidence, values, response);
        }
        response.Fill(Response.Unity);
        return Refine(evidence, values, _broad, response) + Refine(evidence, values, _detailed, response);
    }

    /// <summary>A chain's phase turns all the way round, so it is proven as a whole and not cell by cell.</summary>
    private double FlattenUnlessProven(
        ReadOnlySpan<CellEvidence> evidence, ReadOnlySpan<double> values, Span<Response> response)
    {
        CellEvidence all = default;
        double explained = 0, telling = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            all += evidence[cell];
            explained += evidence[cell].Explained(response[cell]);
            telling += Math.Min(values[cell], evidence[cell].OwnEnergy);
        }
        Response flat = Response.Unity * ((all.Moments.Own.Real + 1e-3) / (all.OwnEnergy + 1e-3));
        double saving = explained - all.Explained(flat), support = AsAWhole.Support(saving, telling);
        foreach (ref Response cell in response)
            cell = flat * (1 - support) + cell * support;
        return saving;
    }

    /// <summary>Moves a response toward a freer one, as far as each cell and its neighbours support that.</summary>
    private double Refine(
        ReadOnlySpan<CellEvidence> evidence, ReadOnlySpan<double> values, Response[] freer, Span<Response> response)
    {
        for (int cell = 0; cell < Count; cell++)
            _savings[cell] = evidence[cell].Explained(freer[cell]) - evidence[cell].Explained(response[cell]);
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
        int first = Math.Max(cell - Reach, 0), end = Math.Min(cell + Reach + 1, values.Length);
        return TensorPrimitives.Dot(values[first..end], Triangle.AsSpan(first - cell + Reach, end - first));
    }
}

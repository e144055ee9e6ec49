using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Finds the response that best fits each cell's evidence and its neighbours. So it has fine detail where the music
/// shows it, and runs smoothly over what the music leaves empty or an unrouted sound covers. The equations are
/// tridiagonal, and are solved by elimination up the cells and substitution down them.
/// </summary>
internal sealed class ResponseSmoother
{
    private readonly CellCovariance[] _eliminated = new CellCovariance[FilterCells.Count];
    private readonly (double Own, double Cross)[] _ties = new (double, double)[FilterCells.Count];

    /// <param name="cells">Each cell's covariance.</param>
    /// <param name="step">How much a response usually differs from one cell to the next.</param>
    /// <param name="bassBin">The bin under which those steps are larger.</param>
    /// <param name="response">The last result, where steep parts are free to stay steep; then the new one.</param>
    public void Solve(ReadOnlySpan<CellCovariance> cells, double step, double bassBin, Span<Response> response)
    {
        var belief = new CellCovariance(UnityWeight, NoCrossWeight, 0, Response.Unity * UnityWeight);
        int last = cells.Length - 1;
        CellCovariance carried = default;
        for (int cell = 0; cell <= last; cell++)
        {
            double bass = bassBin / (FilterCells.Centre(cell) + 4);
            double usual = step * step * (1 + bass * bass);
            (double own, double cross) = _ties[cell] = cell == last ? (0, 0) : (
                1 / (usual + (response[cell + 1].Own - response[cell].Own).Power()),
                1 / (CrossShare * usual + (response[cell + 1].Cross - response[cell].Cross).Power()));
            var tie = new CellCovariance(own, cross, 0, default);
            CellCovariance total = _eliminated[cell] = cells[cell] + belief + carried + tie;
            Response alone = total.Solve(total.Moments);
            double inverse = 1 / total.Determinant;
            carried = new CellCovariance(
                own - own * own * total.CrossEnergy * inverse,
                cross - cross * cross * total.OwnEnergy * inverse,
                total.Between * (own * cross * inverse),
                new Response(alone.Own * own, alone.Cross * cross));
        }

        Response above = default;
        for (int cell = last; cell >= 0; cell--)
        {
            var pull = new Response(above.Own * _ties[cell].Own, above.Cross * _ties[cell].Cross);
            response[cell] = above = _eliminated[cell].Solve(_eliminated[cell].Moments + pull);
        }
    }
}

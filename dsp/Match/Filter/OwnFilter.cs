using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Filter.FilterCells;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Filter;

/// <summary>What is done to one stem alone and lasts, as in stem mastering. It is the same in both channels.</summary>
internal sealed class OwnFilter
{
    private readonly ResponseFit _fit = new(step: 0.01);

    public CellCovariance[] Cells { get; } = new CellCovariance[Count];

    /// <summary>How many values of the master have been heard in each cell, counted by the stem's share.</summary>
    public double[] Values { get; } = new double[Count];

    public Response[] Responses { get; } = ResponseFit.Flat();

    public bool IsFlat { get; private set; } = true;

    public void Clear()
    {
        Array.Clear(Cells);
        Array.Clear(Values);
        _fit.Clear();
        Responses.AsSpan().Fill(Response.Unity);
        IsFlat = true;
    }

    /// <summary>Takes what a frame says of a cell.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="energy">The object's, over the misfit in one value.</param>
    /// <param name="pull">Its product with what is missed, over the same.</param>
    /// <param name="values">The cell's values, times the object's share of them.</param>
    /// <param name="memory">The share of the old evidence to keep.</param>
    public void Add(int cell, double energy, Complex pull, double values, double memory)
    {
        // The object has been through the response already, and the evidence is about the stem before it.
        Complex own = Responses[cell].Own;
        double undone = 1 / (own.Power() + LeastOwnPower);
        var heard = new CellCovariance(energy * undone, 0, 0, new Response(own * (energy + pull) * undone, 0));
        Cells[cell] = Cells[cell] * memory + heard;
        Values[cell] = Values[cell] * memory + values;
    }

    public void Solve(double activity)
    {
        double saving = _fit.Solve(Cells, Values, isUsuallyNone: true, Responses);
        double needed = OwnFilterTest(activity).Needed(TensorPrimitives.Sum<double>(Values));
        IsFlat = !(double.IsFinite(saving) && saving > needed);
        if (IsFlat)
            Responses.AsSpan().Fill(Response.Unity);
    }
}

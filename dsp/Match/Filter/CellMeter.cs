using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>What one long frame says about the master's mid, or its side.</summary>
internal sealed class FrameEvidence
{
    public CellEvidence[] Cells { get; } = new CellEvidence[Count];

    public double[] OutputEnergy { get; } = new double[Count];
}

/// <summary>Compares a long frame of the filter's input with its output, cell by cell.</summary>
internal sealed class CellMeter
{
    private readonly LongSpectrum _long = new();
    private readonly StereoBins _input = new(Bins), _output = new(Bins);

    public FrameEvidence Mid { get; } = new();

    public FrameEvidence Side { get; } = new();

    /// <summary>Takes a frame of each, and overwrites both.</summary>
    public void Measure(StereoBuffer<float> input, StereoBuffer<float> output)
    {
        _long.Analyse(input, _input);
        _long.Analyse(output, _output);
        for (int cell = 0; cell < Count; cell++)
            Measure(cell);
    }

    private void Measure(int cell)
    {
        Floats midEnergy = default, sideEnergy = default, midOutput = default, sideOutput = default;
        ComplexLanes between = default, midOwn = default, midCross = default, sideOwn = default, sideCross = default;
        int start = Start(cell), end = End(cell);
        for (int row = start / Lanes.Count, bin = row * Lanes.Count; bin < end; row++, bin += Lanes.Count)
        {
            Floats inside = Floats.One.First(end - bin) - Floats.One.First(start - bin);
            ComplexLanes mid = (_input.Left[row] + _input.Right[row]).Conjugate * inside;
            ComplexLanes side = (_input.Left[row] - _input.Right[row]).Conjugate * inside;
            ComplexLanes toMid = _output.Left[row] + _output.Right[row];
            ComplexLanes toSide = _output.Left[row] - _output.Right[row];
            midEnergy += mid.Power;
            sideEnergy += side.Power;
            midOutput += toMid.Power * inside;
            sideOutput += toSide.Power * inside;
            between = between.PlusProduct(mid, side.Conjugate);
            midOwn = midOwn.PlusProduct(mid, toMid);
            midCross = midCross.PlusProduct(side, toMid);
            sideOwn = sideOwn.PlusProduct(side, toSide);
            sideCross = sideCross.PlusProduct(mid, toSide);
        }
        double mids = Vector256.Sum(midEnergy), sides = Vector256.Sum(sideEnergy);
        Mid.Cells[cell] = new CellEvidence(mids, sides, between.Sum, new Response(midOwn.Sum, midCross.Sum));
        Side.Cells[cell] =
            new CellEvidence(sides, mids, between.Sum.Conjugate(), new Response(sideOwn.Sum, sideCross.Sum));
        Mid.OutputEnergy[cell] = Vector256.Sum(midOutput);
        Side.OutputEnergy[cell] = Vector256.Sum(sideOutput);
    }
}

using System.Numerics;
using Ussr.Dsp.Match.Dynamics;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Match.Stems;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match;

/// <summary>
/// Copies what a matcher has learnt to a <see cref="MatchMemory"/>, or back. One method lists the values for both
/// ways. Projects store them, so a change here needs a new version there. Version 2 goes on where version 1 ends.
/// </summary>
internal ref struct MatchRecord(Span<float> values, bool isReading)
{
    private const int Unknowns = PlacementEvidence.Unknowns, Scalars = 5, ValuesPerCell = 8, ValuesPerStem = 9;
    private const int MovementScalars = 3, ValuesPerOwnCell = 4;

    /// <summary>
    /// Version 1 knew only how far bands moved from frame to frame. A band's step is this share of that.
    /// </summary>
    private const double StepPerActivity = 0.01;

    private readonly Span<float> _values = values;
    private int _next;

    public static int Version1Length => Scalars + Placement.Parts + 2 * ValuesPerCell * FilterCells.Count
        + ValuesPerStem * MaxStems + Unknowns * (Unknowns + 3) / 2;

    /// <summary>Without any stem's own filter.</summary>
    public static int LeastVersion2Length =>
        Version1Length + MovementScalars + Freedoms.Count + 2 * FilterCells.Count + MaxStems;

    public static int MostLength => LeastVersion2Length + MaxStems * ValuesPerOwnCell * FilterCells.Count;

    public static void Save(MasterMatcher matcher, MatchMemory memory)
    {
        bool hasLearnt =
            matcher.Learner.Filters.HasEvidence || matcher.Model.Placer.Corrected(matcher.LeadSamples).Count > 0;
        memory.SampleRate = hasLearnt ? matcher.SampleRate : 0;
        if (!hasLearnt)
            return;
        var record = new MatchRecord(memory.Values, isReading: false);
        record.CopyVersion1(matcher);
        if (matcher.Model.Gains.Usual.Known != 0)
            record.CopyVersion2(matcher);
        memory.Length = record._next;
    }

    public static void Load(MatchMemory memory, MasterMatcher matcher)
    {
        matcher.Learner.Restart(matcher.LeadSamples);
        if (memory.SampleRate != matcher.SampleRate)
            return;
        var record = new MatchRecord(memory.Values, isReading: true);
        record.CopyVersion1(matcher);
        if (memory.Length > Version1Length)
        {
            record.CopyVersion2(matcher);
        }
        else
        {
            foreach (Freedom band in matcher.Model.Gains.Freedoms.Crossovers)
                band.Variance += StepPerActivity * matcher.Model.Activity;
        }
        matcher.Learner.Filters.Refresh();
    }

    private void CopyVersion1(MasterMatcher matcher)
    {
        FilterLearner filter = matcher.Learner.Filters.Shared;
        StemPlacer placer = matcher.Model.Placer;
        matcher.Aligner.Lag = (int)Copy(matcher.Aligner.Lag);
        filter.Frames = (int)Copy(filter.Frames);
        filter.RecentChange = Copy(filter.RecentChange);
        matcher.Model.Activity = Copy(matcher.Model.Activity);
        placer.SharedWidth = Copy(placer.SharedWidth);
        placer.Uncorrected = Copy(placer.Uncorrected);
        Copy(filter.MidEvidence.Cells);
        Copy(filter.SideEvidence.Cells);
        for (int stem = 0; stem < MaxStems; stem++)
        {
            placer.Leads[stem] = StemPlacer.Bounded((int)Copy(placer.Leads[stem]));
            placer.Placements[stem] = Copy(placer.Placements[stem]);
        }
        Copy(placer.Evidence);
    }

    private void CopyVersion2(MasterMatcher matcher)
    {
        ChainModel model = matcher.Model;
        model.Gains.Usual.Known = Copy(model.Gains.Usual.Known);
        model.Proof.Saving = Copy(model.Proof.Saving);
        model.Proof.Values = Copy(model.Proof.Values);
        foreach (Freedom freedom in model.Gains.Freedoms.All)
            freedom.Variance = Copy(freedom.Variance);
        Copy(matcher.Learner.Filters.Shared.MidEvidence.Values);
        Copy(matcher.Learner.Filters.Shared.SideEvidence.Values);
        foreach (OwnFilter own in matcher.Learner.Filters.Own.Stems)
        {
            if (Copy(own.IsFlat ? 0 : 1) == 0)
                continue;
            for (int cell = 0; cell < FilterCells.Count; cell++)
            {
                CellEvidence known = own.Cells[cell];
                own.Cells[cell] =
                    new CellEvidence(Copy(known.OwnEnergy), 0, 0, new Response(Copy(known.Moments.Own), 0));
                own.Values[cell] = Copy(own.Values[cell]);
            }
        }
    }

    private void Copy(Span<CellEvidence> cells)
    {
        foreach (ref CellEvidence cell in cells)
        {
            cell = new CellEvidence(
                Copy(cell.OwnEnergy), Copy(cell.CrossEnergy), Copy(cell.Between),
                new Response(Copy(cell.Moments.Own), Copy(cell.Moments.Cross)));
        }
    }

    private void Copy(Span<double> numbers)
    {
        foreach (ref double number in numbers)
            number = Copy(number);
    }

    private void Copy(PlacementEvidence evidence)
    {
        foreach (ref StereoImage image in evidence.Images.AsSpan())
            image = new StereoImage(Copy(image.Mid), Copy(image.Side), Copy(image.Between));
        Copy(evidence.Counts);
        for (int row = 0; row < Unknowns; row++)
        {
            evidence.Moments[row] = Copy(evidence.Moments[row]);
            for (int column = 0; column <= row; column++)
                evidence.Row(column)[row] = evidence.Row(row)[column] = Copy(evidence.Row(row)[column]);
        }
    }

    private Placement Copy(Placement placement) => new(
        Copy(placement.MidToMid), Copy(placement.SideToMid), Copy(placement.MidToSide), Copy(placement.SideToSide));

    private Complex Copy(Complex value) => new(Copy(value.Real), Copy(value.Imaginary));

    /// <summary>Stores a value and gives it back untouched, or gives the stored one.</summary>
    private double Copy(double value)
    {
        if (isReading)
            return _values[_next++];
        _values[_next++] = (float)value;
        return value;
    }
}

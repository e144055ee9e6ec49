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
    private const int Unknowns = MixCovariance.Unknowns, Scalars = 5, ValuesPerCell = 8, ValuesPerStem = 9;
    private const int MovementScalars = 3, ValuesPerOwnCell = 4;

    /// <summary>
    /// Version 1 knew only how far bands moved from frame to frame. A band's step is this share of that.
    /// </summary>
    private const double StepPerActivity = 0.01;

    private readonly Span<float> _values = values;
    private int _next;

    public static int Version1Length => Scalars + MixMatrix.Parts + 2 * ValuesPerCell * FilterCells.Count
        + ValuesPerStem * MaxStems + Unknowns * (Unknowns + 3) / 2;

    /// <summary>Without any stem's own filter.</summary>
    public static int LeastVersion2Length =>
        Version1Length + MovementScalars + Freedoms.Count + 2 * FilterCells.Count + MaxStems;

    public static int MostLength => LeastVersion2Length + MaxStems * ValuesPerOwnCell * FilterCells.Count;

    public static void Save(MasterMatcher matcher, MatchMemory memory)
    {
        bool hasLearnt =
            matcher.Learner.Filters.HasEvidence || matcher.Model.Mixing.Corrected(matcher.LeadSamples).Count > 0;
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
        MixEstimator mixing = matcher.Model.Mixing;
        matcher.SharedDelay.Lag = (int)Copy(matcher.SharedDelay.Lag);
        filter.Frames = (int)Copy(filter.Frames);
        filter.RecentChange = Copy(filter.RecentChange);
        matcher.Model.Activity = Copy(matcher.Model.Activity);
        mixing.SharedWidth = Copy(mixing.SharedWidth);
        mixing.Uncorrected = Copy(mixing.Uncorrected);
        Copy(filter.MidCovariance.Cells);
        Copy(filter.SideCovariance.Cells);
        for (int stem = 0; stem < MaxStems; stem++)
        {
            mixing.Leads[stem] = MixEstimator.Bounded((int)Copy(mixing.Leads[stem]));
            mixing.Matrices[stem] = Copy(mixing.Matrices[stem]);
        }
        Copy(mixing.Covariance);
    }

    private void CopyVersion2(MasterMatcher matcher)
    {
        ChainModel model = matcher.Model;
        model.Gains.Usual.Known = Copy(model.Gains.Usual.Known);
        model.Proof.Saving = Copy(model.Proof.Saving);
        model.Proof.Values = Copy(model.Proof.Values);
        foreach (Freedom freedom in model.Gains.Freedoms.All)
            freedom.Variance = Copy(freedom.Variance);
        Copy(matcher.Learner.Filters.Shared.MidCovariance.Values);
        Copy(matcher.Learner.Filters.Shared.SideCovariance.Values);
        foreach (OwnFilter own in matcher.Learner.Filters.Own.Stems)
        {
            if (Copy(own.IsFlat ? 0 : 1) == 0)
                continue;
            for (int cell = 0; cell < FilterCells.Count; cell++)
            {
                CellCovariance known = own.Cells[cell];
                own.Cells[cell] =
                    new CellCovariance(Copy(known.OwnEnergy), 0, 0, new Response(Copy(known.Moments.Own), 0));
                own.Values[cell] = Copy(own.Values[cell]);
            }
        }
    }

    private void Copy(Span<CellCovariance> cells)
    {
        foreach (ref CellCovariance cell in cells)
        {
            cell = new CellCovariance(
                Copy(cell.OwnEnergy), Copy(cell.CrossEnergy), Copy(cell.Between),
                new Response(Copy(cell.Moments.Own), Copy(cell.Moments.Cross)));
        }
    }

    private void Copy(Span<double> numbers)
    {
        foreach (ref double number in numbers)
            number = Copy(number);
    }

    private void Copy(MixCovariance sums)
    {
        foreach (ref StereoImage image in sums.Images.AsSpan())
            image = new StereoImage(Copy(image.Mid), Copy(image.Side), Copy(image.Between));
        Copy(sums.Counts);
        for (int row = 0; row < Unknowns; row++)
        {
            sums.Moments[row] = Copy(sums.Moments[row]);
            for (int column = 0; column <= row; column++)
                sums.Row(column)[row] = sums.Row(row)[column] = Copy(sums.Row(row)[column]);
        }
    }

    private MixMatrix Copy(MixMatrix matrix) => new(
        Copy(matrix.MidToMid), Copy(matrix.SideToMid), Copy(matrix.MidToSide), Copy(matrix.SideToSide));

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

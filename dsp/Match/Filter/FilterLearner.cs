using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Filter.FilterCells;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Learns all that is steady in a chain: its EQ, its width and the phase of its crossovers. The side's response is
/// found as a ratio to the mid's, since a side is often faint and most of a chain treats both alike.
/// </summary>
internal sealed class FilterLearner(int sampleRate)
{
    /// <summary>Frames overlap by three quarters.</summary>
    public const int HopsPerFrame = 4;

    private readonly double _memory = RunningMean.Memory(SharedMemorySeconds / HopsPerFrame, sampleRate);
    private readonly ResponseFit _midFit = new(MidStep), _sideFit = new(SideStep);
    private readonly CellCovariance[] _sideAfterMid = new CellCovariance[Count];
    private readonly Response[] _sideRatio = ResponseFit.Flat(), _lastMid = ResponseFit.Flat();
    private bool _hasNews;

    public RunningCovariance MidCovariance { get; } = new();

    public RunningCovariance SideCovariance { get; } = new();

    public Response[] Mid { get; } = ResponseFit.Flat();

    public Response[] Side { get; } = ResponseFit.Flat();

    /// <summary>The frames with sound that it has heard since it was cleared, up to a few thousand.</summary>
    public int Frames { get; set; }

    /// <summary>The energy by which recent frames have changed the filter's output, as a share of it.</summary>
    public double RecentChange { get; set; } = 1;

    public bool IsTrusted => Frames >= FramesToTrust;

    public bool IsGrown => Frames >= FramesToLearn;

    public bool IsOld => Frames >= FramesToMature;

    public bool IsLearning => !IsGrown || RecentChange > LearntChange;

    /// <summary>Whether the last frame found a good part of the response wrong.</summary>
    public bool IsSurprised { get; private set; }

    /// <summary>Whether the last frame showed another chain than the one that was learnt.</summary>
    public bool IsOutdated { get; private set; }

    public void Clear()
    {
        Forget(keptShare: 0);
        Mid.AsSpan().Fill(Response.Unity);
        Side.AsSpan().Fill(Response.Unity);
        _midFit.Clear();
        _sideFit.Clear();
        _hasNews = IsSurprised = IsOutdated = false;
        Frames = 0;
        RecentChange = 1;
    }

    public void TakeAsLearnt() => (Frames, RecentChange) = (FramesToLearn, 0);

    public void Forget(double keptShare)
    {
        MidCovariance.Forget(keptShare);
        SideCovariance.Forget(keptShare);
    }

    /// <summary>Takes a frame of what goes into the filter, and of what should come out.</summary>
    public void Hear(LongFrame input, LongFrame output)
    {
        Surprise mid = MidCovariance.Add(input.Mid, input.Side, output.Mid, Mid, _memory);
        Surprise side = SideCovariance.Add(input.Side, input.Mid, output.Side, Side, _memory);
        IsOutdated = Frames >= YoungFrames && mid.FarOff > OutdatingShare;
        IsSurprised = Math.Max(mid.Wrong, side.Wrong) > UnsettlingShare;
        Frames = Math.Min(Frames + 1, 1 << 12);
        _hasNews = true;
    }

    public void Solve(double activity)
    {
        _midFit.Share = Math.Min(LeastShare + SharePerActivity * activity, MostShare);
        _sideFit.Share = Math.Max(_midFit.Share, LeastSideShare);
        Mid.CopyTo(_lastMid, 0);
        _midFit.Solve(MidCovariance.Cells, MidCovariance.Values, isUsuallyNone: false, Mid);
        for (int cell = 0; cell < Count; cell++)
            _sideAfterMid[cell] = SideCovariance.Cells[cell].After(Mid[cell].Own);
        _sideFit.Solve(_sideAfterMid, SideCovariance.Values, isUsuallyNone: true, _sideRatio);
        double level = Level(), total = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            Mid[cell] *= 1 / level;
            Side[cell] = _sideRatio[cell] * Mid[cell].Own;
            total += Mid[cell].Power + Side[cell].Power;
        }
        if (!(total < 1e9))
            Clear();
        else if (_hasNews)
            MeasureChange();
    }

    /// <summary>
    /// The mid's mean size where it is known. That is the dynamics' business: left to share it, the two would drift
    /// apart without end.
    /// </summary>
    private double Level()
    {
        const double Known = 1000;
        double sum = 1e-9, weights = 1e-9;
        for (int cell = 0; cell < Count; cell++)
        {
            double weight = MidCovariance.Cells[cell].OwnEnergy / (MidCovariance.Cells[cell].OwnEnergy + Known);
            sum += weight * Math.Sqrt(Mid[cell].Own.Power());
            weights += weight;
        }
        return sum / weights;
    }

    private void MeasureChange()
    {
        const double Decay = 0.7;
        double changed = 0, total = 1e-9;
        for (int cell = 0; cell < Count; cell++)
        {
            changed += MidCovariance.Newest[cell].OwnEnergy * (Mid[cell].Own - _lastMid[cell].Own).Power();
            total += MidCovariance.Newest[cell].OwnEnergy * Mid[cell].Own.Power();
        }
        RecentChange = Math.Max(Math.Min(changed / total, 1), Frames > 1 ? RecentChange * Decay : 0);
        _hasNews = false;
    }
}

using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Engine;

/// <summary>
/// Turns a host's points into moves, each due at a sample. A point ends a straight line that began at the point
/// before it, or at the last sample of the block before, so its move is due when that line begins. Moves wait here
/// for as long as their parameter asks to be delayed. Audio thread.
/// </summary>
internal sealed class Automation(ParameterSet parameters)
{
    private const int Capacity = 1 << 14;

    private readonly PriorityQueue<Move, Due> _moves = new(Capacity, new EarliestFirst());
    private readonly Lane[] _lanes = new Lane[parameters.All.Length];
    private long _now;
    private long _movesMade;

    /// <summary>Takes each parameter's value at the end of the block, for the host to see and save.</summary>
    public void TakeLatestValues(HostBlock block)
    {
        for (int queue = 0, count = block.QueueCount; queue < count; queue++)
        {
            (uint id, int points) = block.Queue(queue);
            if (parameters.Find(id) is { IsReadOnly: false } parameter
                && points > 0 && block.Point(queue, points - 1) is (_, double normalized))
            {
                parameter.Normalized = normalized;
            }
        }
    }

    /// <summary>Drops the waiting moves, and applies each parameter's value as of the block's first sample.</summary>
    public void Restart(HostBlock block)
    {
        _moves.Clear();
        for (int index = 0; index < _lanes.Length; index++)
            _lanes[index] = new() { Normalized = parameters.All[index].Normalized, PointAt = _now - 1, DueAt = _now };
        for (int queue = 0, count = block.QueueCount; queue < count; queue++)
        {
            (uint id, int points) = block.Queue(queue);
            int lane = parameters.IndexOf(id);
            if (lane >= 0 && points > 0 && block.Point(queue, 0) is { Offset: <= 0 } first)
                _lanes[lane].Normalized = first.Normalized;
        }
        for (int index = 0; index < _lanes.Length; index++) Apply(new Move(index, _lanes[index].Normalized, 0));
    }

    public void Schedule(HostBlock block)
    {
        int blockSamples = block.HostSamples;
        for (int queue = 0, count = block.QueueCount; queue < count; queue++)
        {
            (uint id, int points) = block.Queue(queue);
            int lane = parameters.IndexOf(id);
            if (lane < 0) continue;
            for (int point = 0; point < points; point++)
            {
                // Ardour puts a point on the first sample after the block.
                if (block.Point(queue, point) is (int offset, double normalized))
                    Schedule(lane, _now + Math.Clamp(offset, 0, blockSamples), normalized, isFlush: blockSamples == 0);
            }
        }
    }

    /// <summary>Applies the moves that are due, and steps to the next one, but by no more than a limit.</summary>
    /// <returns>The samples stepped over.</returns>
    public int Advance(int mostSamples)
    {
        while (_moves.TryPeek(out _, out Due due))
        {
            if (due.Sample > _now)
            {
                mostSamples = (int)Math.Min(mostSamples, due.Sample - _now);
                break;
            }
            Apply(_moves.Dequeue());
        }
        _now += mostSamples;
        return mostSamples;
    }

    private void Schedule(int index, long pointAt, double normalized, bool isFlush)
    {
        ref Lane lane = ref _lanes[index];
        Parameter parameter = parameters.All[index];
        bool isUnchanged = normalized == lane.Normalized;
        long lineSamples = pointAt - Math.Max(lane.PointAt, _now - 1);
        lane.Normalized = normalized;
        if (!isFlush) lane.PointAt = Math.Max(lane.PointAt, pointAt);

        bool isContinuous = parameter.StepCount == 0;
        if (isContinuous && isUnchanged) return;
        bool isRamp = isContinuous && !isFlush && lineSamples > 0;
        long begins = isRamp ? pointAt - lineSamples + 1 : pointAt;

        // Moves keep their order even when the delay shrinks, or an old one would have the last word.
        lane.DueAt = Math.Max(lane.DueAt, begins + parameter.DelaySamples);

        // With no room left, a move made early is better than one lost.
        if (_moves.Count == Capacity) Apply(_moves.Dequeue());
        _moves.Enqueue(new Move(index, normalized, isRamp ? (int)lineSamples : 0), new Due(lane.DueAt, _movesMade++));
    }

    private void Apply(Move move)
    {
        Parameter parameter = parameters.All[move.Index];
        parameter.Apply(parameter.ToPlain(move.Normalized), move.RampSamples);
    }

    private readonly record struct Move(int Index, double Normalized, int RampSamples);

    private readonly record struct Due(long Sample, long Order);

    /// <summary>A parameter's last point, and when its last move is due.</summary>
    private struct Lane
    {
        public double Normalized;
        public long PointAt;
        public long DueAt;
    }

    private sealed class EarliestFirst : IComparer<Due>
    {
        public int Compare(Due x, Due y) =>
            x.Sample != y.Sample ? x.Sample.CompareTo(y.Sample) : x.Order.CompareTo(y.Order);
    }
}

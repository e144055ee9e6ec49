using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Keeps a model's filters in step with what is heard: the one that all stems share, and each stem's own. Hearing,
/// solving and designing are each costly, so they take turns from hop to hop.
/// </summary>
internal sealed class FilterKeeper(int sampleRate, ChainModel model)
{
    /// <summary>Settled filters are heard in one cycle of hops out of so many, and solved as seldom.</summary>
    private const int SettledCycles = 4, HopsPerSettledSolve = 64;

    private readonly StereoBuffer<float> _input = new(FilterCells.TransformSamples);
    private readonly StereoBuffer<float> _output = new(FilterCells.TransformSamples);
    private readonly FilterDesigner _designer = new();
    private readonly OwnFilterMeter _ownMeter = new(sampleRate);
    private ObjectSet _undesigned;
    private Work _due;
    private bool _isHearingOwn;

    private enum Work
    {
        None,
        Solve,
        Design,
    }

    public FilterLearner Shared { get; } = new(sampleRate);

    public OwnFilter[] Own { get; } = [.. Enumerable.Range(0, MaxStems).Select(_ => new OwnFilter())];

    public OwnFilterTrial Trial { get; } = new();

    /// <summary>Whether anything is known, even if the model's filter does not show it yet.</summary>
    public bool HasEvidence => !model.Filter.IsFlat || _due != Work.None;

    /// <summary>Starts again from no filter at all.</summary>
    public void Forget()
    {
        Shared.Clear();
        ForgetOwn();
        Trial.Doubt = 0;
        model.Filter.IsFlat = true;
        model.Gains.Loosen();
        _due = Work.None;
    }

    /// <summary>
    /// Takes it that the shared filter is badly wrong. Where stems have filters of their own, the likelier cause is a
    /// stem that has just come in, and all that is known of the others would be lost with it.
    /// </summary>
    public void Outdate()
    {
        if (HasOwn() && Shared.IsOld)
            Shared.Forget(keptShare: 0.5);
        else
            Forget();
    }

    /// <summary>Takes it that evidence has been put in since <see cref="Forget"/>.</summary>
    public void Refresh()
    {
        for (int stem = 0; stem < MaxStems; stem++)
        {
            if (Own[stem].HasEvidence)
                Own[stem].Solve(usualPromise: 1);
        }
        _due = Work.Solve;
    }

    /// <summary>Takes this hop's turn at the shared filter.</summary>
    /// <returns>Whether it has been designed anew.</returns>
    public bool ReviseShared(int hop, long end, bool isSettled)
    {
        switch (hop % FilterLearner.HopsPerFrame)
        {
            case 0 when !isSettled || hop % (SettledCycles * FilterLearner.HopsPerFrame) == 0:
                HearShared(end - FilterCells.TransformSamples);
                return false;
            case 1 when _due == Work.Solve && (!isSettled || hop % HopsPerSettledSolve == 1):
                Shared.Solve(model.Activity);
                _due = Work.Design;
                return false;
            case 2 when _due == Work.Design:
                _designer.Design(Shared, own: [], model.Filter);
                for (int stem = 0; stem < MaxStems; stem++)
                    _undesigned = Own[stem].IsFlat ? _undesigned : _undesigned.With(stem);
                _due = Work.None;
                return true;
            default:
                return false;
        }
    }

    /// <summary>
    /// Takes this hop's turn at the stems' own filters, which are on top of a shared one that is grown.
    /// </summary>
    public void HearOwn(int hop, long end, bool isSettled)
    {
        bool hasOwn = HasOwn();
        if (hasOwn)
            Trial.Update(model.Activity);
        if (hasOwn && Trial.HasFailed)
            ForgetOwn();
        (int cycle, int turn) = Math.DivRem(hop, OwnFilterMeter.HopsPerFrame);
        if (turn == 0)
        {
            long start = end - FilterCells.TransformSamples;
            bool isResting = Trial.HasFailed || (isSettled && cycle % SettledCycles > 0 && !hasOwn);
            _isHearingOwn = !isResting && start >= model.Start && Shared.IsGrown && model.Paths.Length > 1;
            if (_isHearingOwn)
                _ownMeter.BeginFrame(model.Master, model.Steadier.Unlearnt, start);
        }
        for (int slot = turn; slot < model.Paths.Length && _isHearingOwn; slot += OwnFilterMeter.HopsPerFrame)
        {
            int stem = model.Paths[slot].Stem;
            _ownMeter.Hear(model.Objects[stem], Own[stem]);
            if (cycle % 2 == 0)
                _undesigned = _undesigned.With(stem);
        }
    }

    /// <summary>Designs the next stem's filter that is out of date, starting from another each hop.</summary>
    public void DesignOwn(int hop)
    {
        for (int turn = 0; turn < MaxStems; turn++)
        {
            int stem = (hop + turn) % MaxStems;
            if (!_undesigned.Contains(stem))
                continue;
            _undesigned = _undesigned.Without(stem);
            if (!Own[stem].HasEvidence)
                continue;
            Own[stem].Solve(UsualPromise());
            model.OwnFilters[stem].IsFlat = true;
            if (!Own[stem].IsFlat)
                _designer.Design(Shared, Own[stem].Responses, model.OwnFilters[stem]);
            return;
        }
    }

    private bool HasOwn()
    {
        foreach (OwnFilter own in Own)
        {
            if (!own.IsFlat)
                return true;
        }
        return false;
    }

    /// <summary>The median of the stems', or the lower of the middle two.</summary>
    private double UsualPromise()
    {
        Span<double> promises = stackalloc double[MaxStems];
        int count = 0;
        foreach (OwnFilter own in Own)
        {
            if (own.HasEvidence)
                promises[count++] = own.Promise;
        }
        return StemFits.Median(promises[..count]);
    }

    private void ForgetOwn()
    {
        foreach (OwnFilter own in Own)
            own.Clear();
        foreach (ChainFilter filter in model.OwnFilters)
            filter.IsFlat = true;
        _undesigned = default;
        _isHearingOwn = false;
    }

    private void HearShared(long start)
    {
        model.Placer.ReadSum(start, _input, _output);
        int unheard = (int)Math.Clamp(model.Start - start, 0, FilterCells.TransformSamples);
        Array.Clear(_input.Left, 0, unheard);
        Array.Clear(_input.Right, 0, unheard);
        model.Steadier.Steadied.Read(start, _output);
        if (Shared.Hear(_input, _output))
            _due = Work.Solve;
        if (Shared.IsOutdated && model.Misfit > LearningPace.GoodMisfit)
            Outdate();
    }
}

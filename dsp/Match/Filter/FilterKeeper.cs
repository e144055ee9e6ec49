using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Match.Filter.FilterCells;
using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Keeps a model's filters in step with what is heard: the one that all stems share, and each stem's own. Hearing,
/// solving and designing are each costly, so they take turns from hop to hop.
/// </summary>
internal sealed class FilterKeeper
{
    private readonly ChainModel _model;
    private readonly StereoBuffer<float> _samples = new(TransformSamples), _scratch = new(TransformSamples);
    private readonly LongFrame _input, _output;
    private readonly FilterDesigner _designer;
    private Work _due;
    private bool _wasOutdated;

    public FilterKeeper(int sampleRate, ChainModel model)
    {
        var fft = new StereoFft(TransformSamples);
        LongFrame NewFrame() => new(fft, _samples);
        (_model, _input, _output) = (model, NewFrame(), NewFrame());
        _designer = new FilterDesigner(fft, _scratch);
        Shared = new FilterLearner(sampleRate);
        Own = new OwnFilters(sampleRate, model, NewFrame);
    }

    private enum Work
    {
        None,
        Solve,
        Design,
    }

    public FilterLearner Shared { get; }

    public OwnFilters Own { get; }

    /// <summary>Whether anything is known, even if the model's filter does not show it yet.</summary>
    public bool HasEvidence => !_model.Filter.IsFlat || _due != Work.None;

    /// <summary>Starts again from no filter at all.</summary>
    public void Forget()
    {
        Shared.Clear();
        Own.Forget();
        _model.Filter.IsFlat = true;
        _model.Gains.Loosen();
        _due = Work.None;
    }

    /// <summary>Takes it that evidence has been put in since <see cref="Forget"/>.</summary>
    public void Refresh()
    {
        for (int stem = 0; stem < _model.OwnFilters.Length; stem++)
            Own.Solve(stem);
        _due = Work.Solve;
    }

    /// <summary>Takes this hop's turn at the shared filter.</summary>
    public void ReviseShared(int hop, long end, bool isSettled)
    {
        switch (hop % FilterLearner.HopsPerFrame)
        {
            case 0 when !isSettled || hop % (SettledFrames * FilterLearner.HopsPerFrame) == 0:
                HearShared(end - TransformSamples);
                break;
            case 1 when _due == Work.Solve && (!isSettled || hop % HopsPerSettledSolve == 1):
                Shared.Solve(_model.Activity);
                _due = Work.Design;
                break;
            case 2 when _due == Work.Design:
                _designer.Design(Shared, own: [], _model.Filter);
                Own.Outdate();
                _due = Work.None;
                break;
        }
    }

    /// <summary>The stems' own filters are on top of a shared one that is grown.</summary>
    public void HearOwn(int hop, long end, bool isSettled)
    {
        bool rests = isSettled && Own.InUse.Count == 0 && hop % (SettledFrames * OwnFilters.HopsPerFrame) > 0;
        Own.Hear(hop, end, isDue: !rests && Shared.IsGrown && _model.Paths.Length > 1);
    }

    public void DesignOwn(int hop) => Own.DesignNext(hop, Shared, _designer);

    private void HearShared(long start)
    {
        _model.Mixing.ReadSum(start, _samples, _scratch);
        int unheard = (int)Math.Clamp(_model.Start - start, 0, TransformSamples);
        Array.Clear(_samples.Left, 0, unheard);
        Array.Clear(_samples.Right, 0, unheard);
        if (!_input.Analyse() || !_output.Analyse(_model.GainRemover.FilterTarget, start))
            return;
        Shared.Hear(_input, _output);

        // One odd moment of the music can look like another chain, and all that is known would be lost for it.
        bool isOutdated = Shared.IsOutdated && _model.Misfit > GoodMisfit;
        if (isOutdated && _wasOutdated)
        {
            Forget();
            Shared.Hear(_input, _output);
        }
        _wasOutdated = isOutdated;
        _due = Work.Solve;
    }
}

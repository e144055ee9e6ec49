using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match;

/// <summary>
/// Learns what lasts through a song: each stem's lead, then its mixing matrix, then the filters. Each is fitted on top
/// of the one before, so a change in one makes the filters start again.
/// </summary>
internal sealed class ChainLearner(int sampleRate, ChainModel model, StemHistory stems)
{
    /// <summary>Every job's turn comes round within so many hops.</summary>
    private const int HopsPerRound = 64;

    private readonly StemDelayFinder _leads = new(sampleRate);
    private readonly LearningPace _pace = new();
    private int _hop;

    public FilterKeeper Filters { get; } = new(sampleRate, model);

    /// <summary>Whether the stems have been found in the master, so that a search for them all can rest.</summary>
    public bool Fits => model.Misfit < GoodMisfit;

    private MixEstimator Mixing => model.Mixing;

    /// <summary>Forgets the audio, and keeps what was learnt.</summary>
    public void Reset()
    {
        _leads.Reset();
        _hop = 0;
    }

    /// <summary>Starts again with every stem as it comes, at one lead.</summary>
    public void Restart(int leadSamples)
    {
        Mixing.RestartAll(leadSamples);
        _leads.Reset();
        Filters.Forget();
        model.Forget();
    }

    /// <summary>Takes it that the master is a plain sum, in which these stems were heard at this lead.</summary>
    public void TakeAsPlain(ObjectSet heard, int leadSamples)
    {
        foreach (int stem in heard)
            Mixing.Restore(stem, leadSamples);
        if (!Filters.HasEvidence && !Filters.Shared.IsLearning)
            return;
        Filters.Forget();
        model.Gains.Usual.Known = 0;
        Filters.Shared.TakeAsLearnt();
        Mixing.SharedWidth = 1;
    }

    /// <summary>Call it once a hop, first. The model's output ends at <paramref name="end"/>.</summary>
    public void HearOwnFilters(long end)
    {
        _hop = (_hop + 1) % HopsPerRound;
        Filters.HearOwn(_hop, end, _pace.IsSettled);
    }

    public void HearMixing(long end)
    {
        if (IsMixingsTurn(end))
            Mixing.Hear(model.GainRemover.Levelled, end - FrameSamples);
    }

    /// <summary>It takes the hops that the mixing estimator does not.</summary>
    public void DesignOwnFilter()
    {
        if (_hop % MixEstimator.HopsPerFrame != 0)
            Filters.DesignOwn(_hop);
    }

    /// <summary>Takes the even stems or the odd ones, for the frame that the mixing estimator was last given.</summary>
    public void HearLeads(long end, int half)
    {
        foreach (int stem in stems.Heard)
        {
            if (stem % 2 != half)
                continue;
            _leads.Follow(stems, stem, end - FrameSamples);
            if (IsMixingsTurn(end))
                _leads.Compare(Mixing, stem);
        }
    }

    /// <summary>Changes the model, so call it between two of its hops.</summary>
    public void Revise(long end, bool movesStems)
    {
        bool isMature = Filters.Shared is { IsOld: true, IsLearning: false } && !model.Filter.IsFlat;
        _pace.Update(model.Misfit, isMature, Filters.Shared.IsSurprised);
        Filters.ReviseShared(_hop, end, _pace.IsSettled);
        if (_hop % MixEstimator.HopsPerRevision == MixEstimator.HopsPerRevision - 1)
            ReviseMixing();
        else if (movesStems && _hop % 2 == 1)
            ReviseOneLead();
    }

    private bool IsMixingsTurn(long end) => _hop % MixEstimator.HopsPerFrame == 0 && end - FrameSamples >= model.Start;

    private void ReviseMixing()
    {
        // A fader that is being followed needs no new place.
        double change = Mixing.Revise(mayRelease: !model.FollowsFader);
        if (change > LargePanChange * (Filters.Shared.IsTrusted ? TrustedMargin : 1))
            Filters.Forget();
        else if (change > SmallPanChange)
            Filters.Shared.Forget(keptShare: 0.1);
    }

    private void ReviseOneLead()
    {
        if (_leads.Look(Mixing.Leads) is not var (stem, lead))
            return;
        Mixing.Move(stem, lead);
        if (Mixing.Matrices[stem] != default)
            Filters.Forget();
    }
}

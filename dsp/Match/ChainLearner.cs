using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match;

/// <summary>
/// Learns what lasts through a song: each stem's lead, then its placement, then the filters. Each is fitted on top of
/// the one before, so a change in one makes the filters start again.
/// </summary>
internal sealed class ChainLearner(int sampleRate, ChainModel model, StemHistory stems)
{
    /// <summary>
    /// Changes in the stems' pans, as shares of their energy, that outdate all or most of the filter.
    /// </summary>
    private const double LargeChange = 3e-3, SmallChange = 1e-4;

    /// <summary>A filter that is trusted is given up only for a change so many times as large.</summary>
    private const double TrustedMargin = 10;

    /// <summary>Every job's turn comes round within so many hops.</summary>
    private const int HopsPerRound = 64;

    private readonly LeadFinder _leads = new(sampleRate);
    private readonly LearningPace _pace = new();
    private int _hop;

    public FilterKeeper Filters { get; } = new(sampleRate, model);

    /// <summary>Whether the stems have been found in the master, so that a search for them all can rest.</summary>
    public bool Fits => model.Misfit < LearningPace.GoodMisfit;

    private StemPlacer Placer => model.Placer;

    /// <summary>Forgets the audio, and keeps what was learnt.</summary>
    public void Reset()
    {
        _leads.Reset();
        _hop = 0;
    }

    /// <summary>Starts again with every stem as it comes, at one lead.</summary>
    public void Restart(int leadSamples)
    {
        Placer.RestartAll(leadSamples);
        _leads.Reset();
        Filters.Forget();
        model.Forget();
    }

    /// <summary>Takes it that the master is a plain sum, in which these stems were heard at this lead.</summary>
    public void TakeAsPlain(ObjectSet heard, int leadSamples)
    {
        foreach (int stem in heard)
            Placer.Restore(stem, leadSamples);
        if (!Filters.HasEvidence && !Filters.Shared.IsLearning)
            return;
        Filters.Forget();
        model.Gains.Usual.Known = 0;
        Filters.Shared.TakeAsLearnt();
        Placer.SharedWidth = 1;
    }

    /// <summary>Call it once a hop, first. The model's output ends at <paramref name="end"/>.</summary>
    public void HearOwnFilters(long end)
    {
        _hop = (_hop + 1) % HopsPerRound;
        Filters.HearOwn(_hop, end, _pace.IsSettled);
    }

    public void HearPlacements(long end)
    {
        if (IsPlacersTurn(end))
            Placer.Hear(model.Steadier.Levelled, end - FrameSamples);
    }

    /// <summary>It takes the hops that the placer does not.</summary>
    public void DesignOwnFilter()
    {
        if (_hop % StemPlacer.HopsPerFrame != 0)
            Filters.DesignOwn(_hop);
    }

    /// <summary>Takes the even stems or the odd ones, for the frame that the placer was last given.</summary>
    public void HearLeads(long end, int half)
    {
        foreach (int stem in stems.Heard)
        {
            if (stem % 2 != half)
                continue;
            _leads.Follow(stems, stem, end - FrameSamples);
            if (IsPlacersTurn(end))
                _leads.Compare(Placer, stem);
        }
    }

    /// <summary>Changes the model, so call it between two of its hops.</summary>
    public void Revise(long end, bool movesStems)
    {
        bool isMature = Filters.Shared is { IsOld: true, IsLearning: false } && !model.Filter.IsFlat;
        _pace.Update(model.Misfit, isMature, Filters.Shared.IsSurprised);
        Filters.ReviseShared(_hop, end, _pace.IsSettled);
        if (_hop % StemPlacer.HopsPerRevision == StemPlacer.HopsPerRevision - 1)
            RevisePlacements();
        else if (movesStems && _hop % 2 == 1)
            ReviseOneLead();
    }

    private bool IsPlacersTurn(long end) => _hop % StemPlacer.HopsPerFrame == 0 && end - FrameSamples >= model.Start;

    private void RevisePlacements()
    {
        // A fader that is being followed needs no new place.
        double change = Placer.Revise(mayRelease: !model.FollowsFader);
        if (change > LargeChange * (Filters.Shared.IsTrusted ? TrustedMargin : 1))
            Filters.Forget();
        else if (change > SmallChange)
            Filters.Shared.Forget(keptShare: 0.1);
    }

    private void ReviseOneLead()
    {
        if (_leads.Look(Placer.Leads) is not var (stem, lead))
            return;
        Placer.Move(stem, lead);
        if (Placer.Placements[stem] != default)
            Filters.Forget();
    }
}

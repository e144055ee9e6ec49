using Ussr.Dsp.Description;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Delays;

namespace Ussr.Dsp.Match;

/// <summary>What is asked of a <see cref="MasterMatcher"/> in one hop.</summary>
/// <param name="IsOwnSum">The master is known to be the stems' sum, so there is nothing to match.</param>
/// <param name="FindsLead">The lead that all stems share is looked for.</param>
/// <param name="MovesStems">So are single stems that are early or late.</param>
/// <param name="MakesObjects">Scenes are wanted. Without them it only learns, which is much less work.</param>
internal readonly record struct MatchTask(bool IsOwnSum, bool FindsLead, bool MovesStems, bool MakesObjects);

/// <summary>
/// Makes objects that add up to the master out of stems that do not. Each stem is put where it sits in the mix, what
/// the chain did to their sum is done to each, and what the master has beyond that becomes Rest.
/// </summary>
/// <remarks>stems → lead → mixing matrix → filters → moving gains → peak gains → remainder → objects</remarks>
internal sealed class MasterMatcher
{
    /// <summary>How far a scene's start lies behind the newest sample.</summary>
    public const int LagSamples = ChainModel.OutputLag + FrameSamples;

    /// <summary>How much of the master must be kept.</summary>
    public const int HistorySamples = 32 * HopSamples;

    /// <summary>A hop's work comes in this many stages. The first makes a scene of what the last hop's found.</summary>
    public const int Stages = 8;

    private readonly MixMatrix[] _unplaced = [.. Enumerable.Repeat(MixMatrix.Unchanged, MaxStems)];
    private readonly History<float> _master;
    private readonly StemHistory _stems;
    private readonly PlainSumWatch _plain;
    private readonly DirectFit _direct = new();
    private readonly MoveWatch _moves = new();
    private readonly SceneBuilder _builder;
    private readonly MatchTally _tally = new();
    private bool _isModelling;
    private int _hopsFitting;

    public MasterMatcher(int sampleRate, History<float> master, StemHistory stems, int mostStems)
    {
        _master = master;
        _stems = stems;
        _plain = new PlainSumWatch(master, stems);
        _builder = new SceneBuilder(master, stems);
        SampleRate = sampleRate;
        SharedDelay = new SharedDelayFinder(sampleRate);
        Model = new ChainModel(sampleRate, master, stems, mostStems);
        Learner = new ChainLearner(sampleRate, Model, stems);
    }

    public int SampleRate { get; }

    public SharedDelayFinder SharedDelay { get; }

    public ChainModel Model { get; }

    public ChainLearner Learner { get; }

    public ObjectSet Moved => _moves.Moved;

    public float[] Peaks => _builder.Peaks;

    public MatchState State { get; private set; }

    /// <summary>How much earlier than the mix the stems arrive together.</summary>
    public int LeadSamples
    {
        get => Math.Max(SharedDelay.LeadSamples, 0);
        set
        {
            if (value == LeadSamples)
                return;
            SharedDelay.Lag = Math.Max(value, 0);
            Learner.Restart(SharedDelay.LeadSamples);
        }
    }

    /// <summary>Forgets the audio. What was learnt is kept: the next pass is likely through the same chain.</summary>
    public void Reset()
    {
        _plain.Reset();
        _direct.Reset();
        ForgetMoves();
        _builder.Reset();
        _tally.Reset();
        SharedDelay.Reset();
        _isModelling = false;
    }

    public void ForgetMoves() => _moves.Reset();

    public bool IsMissing(int index) => _stems.Heard.Contains(index) && Model.Mixing.IsMissing(index);

    public StemFit Fit(int stem) => StemFits.Describe(Model.Mixing, stem) with { MatchDb = _tally.MatchDb(stem) };

    /// <summary><paramref name="now"/> is the start of this hop: everything before it has been heard.</summary>
    public void RunStage(int stage, long now, MatchTask task, Scene scene)
    {
        if (stage == 0 && task.MakesObjects)
            BuildScene(scene, now - LagSamples, task);
        else if (stage == 1)
            BeginHop(now, task);
        if (!_isModelling)
            return;
        switch (stage)
        {
            case 0:
                if (task.MovesStems)
                    Learner.HearLeads(Model.End - HopSamples, half: 1);
                Learner.DesignOwnFilter();
                break;
            case 1:
                Model.FilterSum(now);
                Model.FilterStems(now, half: 0);
                break;
            case 2:
                Model.FilterStems(now, half: 1);
                break;
            case 3:
                Model.MeasureTerms(now);
                Learner.HearOwnFilters(Model.End);
                break;
            case 4:
                Model.FollowGains(half: 0);
                Learner.HearMixing(Model.End);
                break;
            case 5:
                Model.FollowGains(half: 1);
                if (task.MovesStems)
                    Learner.HearLeads(Model.End, half: 0);
                break;
            case 6:
                Model.MoveStems(now, Learner.Filters is { Shared.IsOld: true, Own.InUse.Count: < 2 });
                if (Learner.Filters.Shared.IsGrown)
                    Model.Prove(LeadSamples);
                break;
            case 7:
                Learner.Revise(Model.End, task.MovesStems);
                break;
        }
    }

    public void List(Scene scene, ObjectNames names) => _builder.List(scene, names);

    private void BuildScene(Scene scene, long start, MatchTask task)
    {
        if (!_isModelling || _plain.IsScenePlain)
        {
            BuildPlain(scene, start, task.IsOwnSum ? 0 : LeadSamples);
        }
        else if (_direct.TryFit(_master, _stems, Model.Mixing.Leads, start))
        {
            _builder.BuildPlaced(scene, start, _direct, Model.Mixing.Leads);
            _moves.Follow(scene, _builder.Images, _direct.Matrices, isExact: true);
        }
        else if (!Model.Proof.IsProven && Model.Misfit > Tuning.Choice.CloseMisfit)
        {
            BuildPlain(scene, start, LeadSamples);
        }
        else
        {
            _builder.BuildMatched(scene, start, Model, Learner.Filters);
            _moves.Follow(scene, Model.Mixing.Covariance.Images, Model.Mixing.Matrices, isExact: false);
        }
        _tally.Add(scene);
    }

    private void BuildPlain(Scene scene, long start, int leadSamples)
    {
        _builder.BuildPlain(scene, start, leadSamples);
        _moves.Follow(scene, _builder.Images, _unplaced, isExact: true);
    }

    private void BeginHop(long now, MatchTask task)
    {
        bool wasModelling = _isModelling;
        if (task.IsOwnSum)
            _plain.Reset();
        else
            LookForPlainSum(now);
        _isModelling = !_plain.IsAllPlain && _stems.Heard.Count > 0;
        if (task.IsOwnSum || (_plain.ProvesNoChain && !_isModelling))
            State = MatchState.PlainSum;
        if (!_isModelling)
            return;
        if (!wasModelling)
        {
            Model.Reset(now);
            Learner.Reset();
        }
        if (task.FindsLead)
            Align(now);
        State = Learner.Filters.Shared.IsLearning ? MatchState.Learning : MatchState.Learnt;
    }

    private void LookForPlainSum(long now)
    {
        _plain.Look(now, LeadSamples);
        if (!_plain.ProvesNoChain)
            return;
        SharedDelay.Lag = LeadSamples;
        Learner.TakeAsPlain(_plain.Audible(Model.Mixing.Corrected(LeadSamples), now, LeadSamples), LeadSamples);
    }

    /// <summary>
    /// Finds the lead that all stems share, for a quick start. Once they differ, each has its own search.
    /// </summary>
    private void Align(long now)
    {
        int before = SharedDelay.LeadSamples;
        _hopsFitting = Learner.Fits ? Math.Min(_hopsFitting + 1, HopsToRestSearch) : 0;
        if (_hopsFitting == HopsToRestSearch)
        {
            SharedDelay.Lag = before;
            SharedDelay.Reset();
            return;
        }
        SharedDelay.Listen(_master, _stems.Sum, now - FrameSamples);
        int step = Math.Abs(SharedDelay.LeadSamples - before);
        if (step is > 0 and < SmallStepSamples && Learner.Filters.Shared.IsTrusted)
            SharedDelay.Lag = before;
        else if (step > 0 && !Model.Mixing.Leads.AsSpan().ContainsAnyExcept(before))
            Learner.Restart(SharedDelay.LeadSamples);
    }
}

using Ussr.Dsp.Match.Dynamics;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match;

/// <summary>
/// The way from the stems to the master, a hop at a time: a steady filter, gains that move, and a gain for each
/// sample. Call its steps in their order here.
/// </summary>
internal sealed class ChainModel
{
    /// <summary>How far behind the newest sample the hop that goes in begins.</summary>
    public const int InputLag = SharedDelayFinder.AbsorbedLateSamples + HopSamples;

    /// <summary>
    /// And the hop that comes out. The filter looks ahead, then the terms, their smoother and the peaks.
    /// </summary>
    public const int OutputLag = InputLag + ChainFilter.LookAheadSamples + 3 * HopSamples;

    private readonly History<float> _source;
    private readonly StemHistory _stems;
    private readonly StemPath[] _paths, _inUse = new StemPath[MaxStems];
    private readonly Convolver _sumConvolver;
    private readonly History<float> _filteredSum = new(4 * HopSamples), _output = new(FrameSamples);
    private readonly Terms _terms;
    private readonly TermMeter _meter;
    private readonly GainSmoother _smoother = new();
    private readonly GainLayers _layers;
    private readonly ShelfWatch _shelves = new();
    private readonly PeakTracker _peaks = new();
    private readonly FittedHop _fitted;
    private readonly StereoBuffer<float> _hop = new(HopSamples), _scratch = new(HopSamples);
    private readonly StereoBuffer<float> _moved = new(StemPath.MovedSamples);
    private bool _hasMisfit;

    public ChainModel(int sampleRate, History<float> master, StemHistory stems, int mostStems)
    {
        var tools = new PathTools();
        _source = master;
        _stems = stems;
        _terms = new Terms(sampleRate);
        _meter = new TermMeter(_terms);
        _layers = new GainLayers(_terms);
        _fitted = new FittedHop(_peaks.Gains);
        _paths = [.. Enumerable.Range(0, mostStems).Select(stem => new StemPath(stem, tools))];
        OwnFilters = [.. _paths.Select(_ => new ChainFilter())];
        Objects = [.. _paths.Select(_ => new History<float>(2 * FilterCells.TransformSamples))];
        _sumConvolver = new Convolver(tools.Fft, tools.Bins);
        Mixing = new MixEstimator(sampleRate, stems);
        Proof = new ChainProof(sampleRate);
    }

    public MixEstimator Mixing { get; }

    /// <summary>The filter that all stems share.</summary>
    public ChainFilter Filter { get; } = new();

    /// <summary>That and a stem's own together. It is flat for a stem that has none.</summary>
    public ChainFilter[] OwnFilters { get; }

    public GainFilter Gains => _smoother.Filter;

    public ChainProof Proof { get; }

    public GainRemover GainRemover { get; } = new();

    /// <summary>The master since <see cref="Start"/>. Before that the paths are silent, and so must it be.</summary>
    public History<float> Master { get; } = new(32 * HopSamples);

    /// <summary>Each stem as it sounds in the master. Valid for those in <see cref="Applied"/>.</summary>
    public History<float>[] Objects { get; }

    public ObjectSet Applied { get; private set; }

    /// <summary>The energy that the model has missed in the last few hops, as a share of the master's.</summary>
    public double Misfit { get; private set; }

    /// <summary>The energy that the shelves have added in the last seconds, as a share of the master's.</summary>
    public double Activity { get; set; }

    /// <summary>The first sample that went in.</summary>
    public long Start { get; private set; }

    /// <summary>The sample after the last that has come out.</summary>
    public long End { get; private set; }

    /// <summary>The stems in <see cref="Applied"/>, in the order of their terms.</summary>
    public ReadOnlySpan<StemPath> Paths => _inUse.AsSpan(0, Applied.Count);

    /// <summary>Whether some stem's own gain is on the move, and the model keeps up with it.</summary>
    public bool FollowsFader
    {
        get
        {
            const double MovedShare = 0.05;
            bool hasMoved = false;
            foreach (StemPath path in Paths)
                hasMoved |= Math.Abs(path.ExpectedGain - path.UsualGain) > MovedShare * path.UsualGain;
            return hasMoved && Misfit < Tuning.Choice.CloseMisfit;
        }
    }

    public double BassVariance(int slot) => Gains.VarianceOf(_terms.InBass, slot, Paths[slot].UsualGain);

    /// <summary>Forgets the audio.</summary>
    public void Reset(long now)
    {
        Start = now - InputLag;
        End = now - OutputLag;
        Master.Clear();
        _sumConvolver.Reset();
        _filteredSum.Clear();
        _output.Clear();
        _meter.Reset();
        _smoother.Reset();
        _shelves.Reset();
        _peaks.Reset();
        GainRemover.Reset();
        Applied = default;
        Misfit = 1;
        _hasMisfit = false;
    }

    /// <summary>Forgets how the chain moves.</summary>
    public void Forget()
    {
        foreach (Freedom freedom in Gains.Freedoms.All)
            freedom.Forget();
        Gains.Usual.Known = Activity = 0;
        Gains.Reset();
        Proof.Forget();
    }

    public void FilterSum(long now)
    {
        _source.Read(now - InputLag, _hop);
        Master.Write(now - InputLag, _hop);
        Mixing.ReadSum(now - InputLag, _hop, _scratch);
        _sumConvolver.Process(Filter, _hop);
        _filteredSum.Write(now - InputLag - ChainFilter.LookAheadSamples, _hop);
        foreach (int stem in _stems.Heard)
        {
            if (!Applied.Contains(stem))
                Admit(stem);
        }
    }

    /// <param name="now">The start of this hop.</param>
    /// <param name="half">0 and then 1.</param>
    public void FilterStems(long now, int half)
    {
        for (int slot = half; slot < Paths.Length; slot += 2)
        {
            int stem = Paths[slot].Stem;
            Mixing.ReadAtUnitGain(stem, now - InputLag, _hop);
            Paths[slot].Filter(OwnFilters[stem].IsFlat ? Filter : OwnFilters[stem], _hop, now - InputLag);
        }
    }

    public void MeasureTerms(long now)
    {
        Gains.Recentre(Paths);
        for (int slot = 0; slot < Paths.Length; slot++)
        {
            float usual = (float)Mixing.Gain(Paths[slot].Stem);
            Gains.Rebase(slot, usual - Paths[slot].UsualGain);
            Paths[slot].Expect(usual, usual + (float)Gains.OwnGain(slot));
        }
        _meter.Hear(this, now - OutputLag + FrameSamples, _shelves.IsAwake);
    }

    /// <param name="half">0 and then 1.</param>
    public void FollowGains(int half) =>
        _smoother.Follow(_meter, Paths, half * TermMeter.BlocksPerHop / 2, TermMeter.BlocksPerHop / 2);

    /// <param name="now">The start of this hop.</param>
    /// <param name="isFilterKnown">If not, the shelves' activity may only be making up for a filter.</param>
    public void MoveStems(long now, bool isFilterKnown)
    {
        long start = now - OutputLag;
        _smoother.Smooth(Paths, Misfit, bandShare: isFilterKnown ? Math.Abs(Activity) : 0);
        _layers.Split(_smoother);
        _moved.Clear();
        for (int slot = 0; slot < Paths.Length; slot++)
        {
            Paths[slot].Move(_smoother.Curve(Terms.FirstStem + slot), _layers, start);
            _moved.Add(Paths[slot].Moved);
        }
        _peaks.Follow(_moved, Master, start);
        foreach (StemPath path in Paths)
        {
            _peaks.Apply(path.Moved, _hop);
            Objects[path.Stem].Write(start, _hop);
        }
        End = start + HopSamples;
        Compare(start);
    }

    /// <summary>Holds the newest frame against the stems as they came, at the lead that they share.</summary>
    /// <remarks>A model that is still young is worse than none, which proves nothing.</remarks>
    public void Prove(int leadSamples)
    {
        long start = End - FrameSamples;
        if (start >= Start && start / HopSamples % 2 == 0)
            Proof.Update(Master, _output, start, _stems.Sum, start - leadSamples);
    }

    private void Admit(int stem)
    {
        _paths[stem].Reset((float)Mixing.Gain(stem));
        Objects[stem].Clear();
        _inUse[Applied.Count] = _paths[stem];
        Applied = Applied.With(stem);
    }

    /// <summary>Holds the hop that has come out against the master, for all those who learn from that.</summary>
    private void Compare(long start)
    {
        const double Silence = 1e-9, MisfitSpeed = 0.25, ActivitySpeed = 0.01;
        Master.Read(start, _fitted.Master);
        _filteredSum.Read(start, _fitted.Filtered);
        _peaks.Apply(_moved, _fitted.Model);
        _output.Write(start, _fitted.Model);
        GainSmoother.Draw(_smoother.Curve(Terms.Level), _fitted.Level);
        _fitted.Shelved.Clear();
        foreach (StemPath path in Paths)
            _fitted.Shelved.Add(path.Shelved);
        double energy = _fitted.Master.Energy(), shelved = _fitted.Shelved.Energy();
        if (energy > Silence)
        {
            double misfit = Math.Min(_fitted.Model.SquaredDistance(_fitted.Master) / energy, 1);
            Misfit = double.Lerp(Misfit, misfit, _hasMisfit ? MisfitSpeed : 1);
            Activity = double.Lerp(Activity, Math.Min(shelved / energy, 1) + 1e-30, ActivitySpeed);
            _hasMisfit = true;
            _shelves.Update(shelved / energy, Misfit);
        }
        GainRemover.Add(start, _fitted, Gains.Usual.Size, Misfit, Activity);
    }
}

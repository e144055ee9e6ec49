using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Match.Filter.FilterCells;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Learns each stem's <see cref="OwnFilter"/> from how its object meets the model's error. The other stems' errors are
/// only noise in that, and they shrink as those are learnt too.
/// </summary>
/// <remarks>
/// A dynamic EQ answers to the stem that is playing, and so the shelves' work can pass for a filter of that stem's.
/// Only what the shelves still miss can earn a stem its filter. Once it has one, or two others have, their work counts
/// too.
/// </remarks>
internal sealed class OwnFilters(int sampleRate, ChainModel model, Func<LongFrame> newFrame)
{
    /// <summary>Frames overlap by half. A frame's stems are heard over that time.</summary>
    public const int HopsPerFrame = 8;

    private readonly double _memory = RunningMean.Memory(OwnMemorySeconds / HopsPerFrame, sampleRate);
    private readonly LongFrame _sound = newFrame();
    private readonly Error _missed = new(newFrame()), _unlearnt = new(newFrame());
    private readonly double[] _masterEnergies = new double[Count];
    private ObjectSet _unsolved, _inUseAtStart;
    private long? _frameStart;

    public OwnFilter[] Stems { get; } = [.. Enumerable.Range(0, Format.MaxStems).Select(_ => new OwnFilter())];

    /// <summary>The stems that have earned one.</summary>
    public ObjectSet InUse { get; private set; }

    public void Forget()
    {
        foreach (OwnFilter own in Stems)
            own.Clear();
        foreach (ChainFilter filter in model.OwnFilters)
            filter.IsFlat = true;
        InUse = _unsolved = default;
        _frameStart = null;
    }

    /// <summary>Takes it that those in use have to be designed again.</summary>
    public void Outdate() => _unsolved |= InUse;

    public void Solve(int stem)
    {
        Stems[stem].Solve(model.Activity);
        InUse = Stems[stem].IsFlat ? InUse.Without(stem) : InUse.With(stem);
    }

    /// <summary>Takes this hop's turn. The model's output ends at <paramref name="end"/>.</summary>
    public void Hear(int hop, long end, bool isDue)
    {
        (int cycle, int turn) = Math.DivRem(hop, HopsPerFrame);
        if (turn == 0)
            BeginFrame(isDue && end - TransformSamples >= model.Start ? end - TransformSamples : null);
        for (int slot = turn; slot < model.Paths.Length && _frameStart is long start; slot += HopsPerFrame)
        {
            int stem = model.Paths[slot].Stem;
            bool usesShelves = model.GainRemover.IsStemMastered || _inUseAtStart.Contains(stem);
            if (_sound.Analyse(model.Objects[stem], start))
                Add(Stems[stem], usesShelves ? _unlearnt : _missed);
            if (cycle % (InUse.Count > 0 ? 2 : 4) == 0)
                _unsolved = _unsolved.With(stem);
        }
    }

    /// <summary>Designs the next filter that is out of date, starting from another stem each hop.</summary>
    public void DesignNext(int hop, FilterLearner shared, FilterDesigner designer)
    {
        for (int turn = 0; turn < Format.MaxStems; turn++)
        {
            int stem = (hop + turn) % Format.MaxStems;
            if (!_unsolved.Contains(stem))
                continue;
            _unsolved = _unsolved.Without(stem);
            Solve(stem);
            model.OwnFilters[stem].IsFlat = true;
            if (InUse.Contains(stem))
                designer.Design(shared, Stems[stem].Responses, model.OwnFilters[stem]);
            return;
        }
    }

    private void BeginFrame(long? frameStart)
    {
        (_frameStart, _inUseAtStart) = (frameStart, InUse);
        model.GainRemover.IsStemMastered = InUse.Count > 1 && model.Activity > LeastHelpingActivity;
        if (frameStart is not long start)
            return;
        _sound.Analyse(model.Master, start);
        for (int cell = 0; cell < Count; cell++)
            _masterEnergies[cell] = _sound.Product(_sound, cell).Real + 1e-7;
        _missed.Measure(model.GainRemover.Missed, start, _masterEnergies);
        if (InUse.Count > 0)
            _unlearnt.Measure(model.GainRemover.Unlearnt, start, _masterEnergies);
    }

    private void Add(OwnFilter filter, Error error)
    {
        for (int cell = 0; cell < Count; cell++)
        {
            double energy = _sound.Product(_sound, cell).Real, weight = error.Weights[cell];
            double values = (End(cell) - Start(cell)) * Math.Min(energy / _masterEnergies[cell], 1);
            filter.Add(cell, energy * weight, _sound.Product(error.Frame, cell) * weight, values, _memory);
        }
    }

    /// <summary>A frame of an error, and one over its power in each cell.</summary>
    private sealed record Error(LongFrame Frame)
    {
        private readonly double[] _misfits = new double[Count];

        public double[] Weights { get; } = new double[Count];

        public void Measure(History<float> signal, long start, double[] masterEnergies)
        {
            Frame.Analyse(signal, start);
            for (int cell = 0; cell < Count; cell++)
                _misfits[cell] = Frame.Product(Frame, cell).Real + LeastOwnMisfit * masterEnergies[cell];
            for (int cell = 0; cell < Count; cell++)
                Weights[cell] = 1 / (RunningCovariance.PerBin(_misfits, cell) + 1e-7);
        }
    }
}

using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Mixing;

namespace Ussr.Dsp.Match.Stems;

/// <summary>Keeps where and when each stem sits in the mix, and revises it as evidence comes in.</summary>
internal sealed class MixEstimator(int sampleRate, StemHistory stems)
{
    /// <summary>Frames do not overlap, so that each is news.</summary>
    public const int HopsPerFrame = 2, HopsPerRevision = 16;

    private readonly double _memory = RunningMean.Memory(MemorySeconds / HopsPerRevision, sampleRate);
    private readonly MixCovariance _newest = new();
    private readonly MixSolver _solver = new();
    private readonly MixMatrix[] _proposed = new MixMatrix[MaxStems];
    private readonly double[] _flattened = new double[MixCovariance.Unknowns];
    private int? _lastSurprising;

    public MixCovariance Covariance { get; } = new();

    public MixMeter Meter { get; } = new();

    public MixMatrix[] Matrices { get; } = [.. Enumerable.Repeat(MixMatrix.Unchanged, MaxStems)];

    /// <summary>How much earlier than the mix each stem arrives.</summary>
    public int[] Leads { get; } = new int[MaxStems];

    /// <summary>The mixing matrix of a stem that needs no correction.</summary>
    public MixMatrix Uncorrected { get; set; } = MixMatrix.Unchanged;

    /// <summary>
    /// What the chain multiplies every stem's side by. The filter applies it, but the fit has to know it.
    /// </summary>
    public double SharedWidth { get; set; } = 1;

    public MixMatrix InMaster(int stem) => Matrices[stem].Widened(SharedWidth);

    /// <summary>How much louder a stem's mixing matrix makes it. It is 0 for one that is not in the mix.</summary>
    public double Gain(int stem) =>
        Math.Abs((Covariance.Images[stem] + new StereoImage(1e-9, 1e-9, 0)).Gain(Matrices[stem]));

    /// <summary>Gives a stem at its time and its pan, but at its own level.</summary>
    public void ReadAtUnitGain(int stem, long start, StereoBuffer<float> samples)
    {
        stems[stem].Read(start - Leads[stem], samples);
        MixMatrix matrix = Gain(stem) > 0 ? Matrices[stem] * (1 / Gain(stem))
            : MixMatrix.Unchanged * Math.CopySign(1, Uncorrected.MidToMid);
        matrix.Apply(samples);
    }

    /// <summary>Gives the placed stems' sum. The two buffers are equally long.</summary>
    public void ReadSum(long start, StereoBuffer<float> sum, StereoBuffer<float> scratch)
    {
        sum.Clear();
        foreach (int stem in stems.Heard)
        {
            stems[stem].Read(start - Leads[stem], scratch);
            Matrices[stem].Apply(scratch);
            sum.Add(scratch);
        }
    }

    public static int Bounded(int leadSamples) =>
        Math.Clamp(leadSamples, -SharedDelayFinder.AbsorbedLateSamples, SharedDelayFinder.MaxLeadSamples);

    public bool IsHeard(int stem) => Covariance.Images[stem].Energy > LeastHeardEnergy;

    /// <summary>Whether a stem has been turned down so far that it is not in the mix.</summary>
    public bool IsMissing(int stem) =>
        IsHeard(stem) && Math.Abs(Covariance.Images[stem].Gain(Matrices[stem])) < LeastGain;

    /// <summary>The stems that are not simply taken as they come, at this lead.</summary>
    public ObjectSet Corrected(int leadSamples)
    {
        ObjectSet corrected = default;
        for (int stem = 0; stem < MaxStems; stem++)
        {
            if (Matrices[stem] != Uncorrected || Leads[stem] != leadSamples)
                corrected = corrected.With(stem);
        }
        return corrected;
    }

    /// <summary>Gives a stem another lead, which outdates all that was heard of it.</summary>
    public void Move(int stem, int leadSamples)
    {
        Covariance.Release(stem);
        _newest.Release(stem);
        Leads[stem] = leadSamples;
    }

    /// <summary>Takes a stem as it comes again.</summary>
    public void Restore(int stem, int leadSamples)
    {
        Move(stem, leadSamples);
        Matrices[stem] = Uncorrected;
    }

    public void RestartAll(int leadSamples)
    {
        Covariance.Clear();
        _newest.Clear();
        Matrices.AsSpan().Fill(Uncorrected = MixMatrix.Unchanged);
        SharedWidth = 1;
        Leads.AsSpan().Fill(leadSamples);
    }

    public void Hear(History<float> master, long start) => Meter.Measure(stems, this, master, start, _newest);

    /// <returns>
    /// The energy of the change in pans, as a share of the stems', in the frames since the last time.
    /// </returns>
    public double Revise(bool mayRelease)
    {
        if (!_newest.Counts.AsSpan().ContainsAnyExcept(0))
            return 0;

        // A few frames can mislead, at an edit or where a stem is faint, so it takes two revisions in a row.
        int? surprising = mayRelease ? MostSurprising() : null;
        if (surprising is int moved && moved == _lastSurprising)
            Covariance.Release(moved);
        _lastSurprising = surprising;
        Covariance.Add(_newest, _memory);
        ObjectSet solved = _solver.Solve(this, _proposed, out MixMatrix uncorrected, out double width);
        if (solved.Count > 0)
            SharedWidth = width;
        double change = solved.Count > 0 ? Adopt(solved, uncorrected) : 0;
        _newest.Clear();
        return change;
    }

    /// <summary>The stem, if any, that the newest frames agree is wrongly placed, as after a fader has moved.</summary>
    private int? MostSurprising()
    {
        for (int unknown = 0; unknown < _flattened.Length; unknown++)
            _flattened[unknown] = InMaster(unknown / MixMatrix.Parts)[unknown % MixMatrix.Parts];
        double most = 1;
        int? stem = null;
        for (int unknown = 0; unknown < _flattened.Length; unknown++)
        {
            double pull = _newest.Moments[unknown] - TensorPrimitives.Dot<double>(_newest.Row(unknown), _flattened);
            double saving = pull * pull / (Math.Abs(_newest.Row(unknown)[unknown]) + 1)
                / MoveTest.Needed(_newest.Counts[unknown / MixMatrix.Parts]);
            if (saving > most)
            {
                most = saving;
                stem = unknown / MixMatrix.Parts;
            }
        }
        return stem;
    }

    /// <summary>Takes the proposal at the scale that leaves most stems as they are.</summary>
    private double Adopt(ObjectSet solved, MixMatrix uncorrected)
    {
        Span<double> scales = stackalloc double[MaxStems];
        int count = 0;
        foreach (int stem in solved)
        {
            double gain = Covariance.Images[stem].Gain(_proposed[stem]);
            if (gain != 0 && Gain(stem) > 0)
                scales[count++] = Covariance.Images[stem].Gain(Matrices[stem]) / gain;
        }
        if (count == 0)
            return 0;
        double scale = StemFits.Median(scales[..count]);
        Uncorrected = uncorrected * scale;
        double changed = 0, total = 1e-30;
        for (int stem = 0; stem < MaxStems; stem++)
        {
            MixMatrix matrix = solved.Contains(stem) ? _proposed[stem] * scale : Uncorrected;
            MixMatrix before = Matrices[stem];
            double gain = Gain(stem);
            Matrices[stem] = matrix;
            changed += gain > 0 ? _newest.Images[stem].After(matrix - before * (Gain(stem) / gain)).Energy : 0;
            total += _newest.Images[stem].After(matrix).Energy;
        }
        return changed / total;
    }
}

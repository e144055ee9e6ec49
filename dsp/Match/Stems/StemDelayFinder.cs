using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Delays;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Watches for single stems that are early or late against the others. Each is compared with the master less all the
/// other stems, so a quiet one is found too, and one that echoes another is not taken for it.
/// </summary>
internal sealed class StemDelayFinder(int sampleRate)
{
    private const int Reach = SharedDelayFinder.MaxLeadSamples + SharedDelayFinder.AbsorbedLateSamples;
    private const float Bandwidth = (float)MixMeter.Rows * Lanes.Count / HopSamples;

    private const float CleanLikeness = 0.7f * Bandwidth;

    private readonly Watch[] _watches = [.. Enumerable.Range(0, MaxStems).Select(_ => new Watch(sampleRate))];
    private readonly Stft _stft = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples);
    private readonly Spectrum _spectrum = new();
    private readonly ChannelSpectrum _isolated = new();
    private ObjectSet _followed;
    private int _turn;

    public void Reset() => _followed = default;

    /// <summary>Takes a stem's frame for the master's at <paramref name="start"/>. Call it every hop.</summary>
    public void Follow(StemHistory stems, int stem, long start)
    {
        if (!_followed.Contains(stem))
            _watches[stem].Reset();
        _followed = _followed.With(stem);
        stems[stem].Read(start + SharedDelayFinder.AbsorbedLateSamples, _frame);
        TensorPrimitives.Add<float>(_frame.Left, _frame.Right, _frame.Left);
        _stft.Analyse(_frame, _spectrum);
        _watches[stem].Correlator.Remember(_spectrum.Left);
    }

    /// <summary>Takes the master's frame that the mixing estimator has just heard.</summary>
    public void Compare(MixEstimator mixing, int stem)
    {
        Watch watch = _watches[stem];
        mixing.Meter.Isolate(stem, mixing.Matrices[stem], watch.Phases, _isolated);
        watch.Correlator.Compare(_isolated);
        int known = 0;
        foreach (Complex phase in watch.Phases)
            known += phase.Power() > 1 ? 1 : 0;
        watch.FramesWithPhase = known > watch.Phases.Length / 2 ? Math.Min(watch.FramesWithPhase + 1, Reach) : 0;
    }

    /// <summary>
    /// Looks at the next stem in turn, and gives it with its lead if that is clearly not the one in use.
    /// </summary>
    public (int Stem, int LeadSamples)? Look(ReadOnlySpan<int> leads)
    {
        if (_followed.Count == 0)
            return null;
        do
            _turn = (_turn + 1) % MaxStems;
        while (!_followed.Contains(_turn));

        Watch watch = _watches[_turn];
        int inUse = leads[_turn] + SharedDelayFinder.AbsorbedLateSamples;
        if (watch.Correlator.Evidence < LeastFrames)
            return null;
        if (watch.Correlator.BetterThan(inUse, Bandwidth) is not var (lag, likeness) || lag is < 0 or > Reach)
            return null;
        int step = Math.Abs(lag - inUse);
        if (step <= PhaseSamples)
        {
            if (watch.FramesWithPhase < LeastFramesWithPhase || (step <= NoiseSamples && likeness < CleanLikeness))
                return null;

            // The others were measured against this stem, and would now take the same step the other way.
            Reset();
        }
        return (_turn, lag - SharedDelayFinder.AbsorbedLateSamples);
    }

    private sealed class Watch(int sampleRate)
    {
        public LagCorrelator Correlator { get; } =
            new(0, Reach, RunningMean.Memory(2.0 / MixEstimator.HopsPerFrame, sampleRate));

        public Complex[] Phases { get; } = new Complex[MixMeter.Rows];

        public int FramesWithPhase { get; set; }

        public void Reset()
        {
            Correlator.Reset();
            Array.Clear(Phases);
            FramesWithPhase = 0;
        }
    }
}

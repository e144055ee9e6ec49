using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match;

/// <summary>
/// Decides whether the stems have been through a chain at all, or lie in the master as they came, beside sounds that
/// are in no stem. It holds what the model misses against what the bare stems do. Where a stem is all but alone, even
/// a slight change shows.
/// </summary>
internal sealed class ChainProof(int sampleRate)
{
    private readonly double _memory = RunningMean.Memory(ProofMemorySeconds / 2, sampleRate);
    private readonly Stft _stft = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples);
    private readonly Spectrum _master = new(), _model = new(), _bare = new();

    /// <summary>The log likelihood that the model has gained over the bare stems. Most masters have a chain.</summary>
    public double Saving { get; set; } = 2 * ChainTest.Chance;

    /// <summary>The values of the master that have been heard, each counted by the stems' share of it.</summary>
    public double Values { get; set; }

    public bool IsProven => Saving > ChainTest.Needed(Values);

    public void Forget() => (Saving, Values) = (2 * ChainTest.Chance, 0);

    /// <summary>Takes every second frame.</summary>
    public void Update(History<float> master, History<float> model, long start, History<float> stems, long stemsStart)
    {
        Analyse(master, start, _master);
        Analyse(model, start, _model);
        Analyse(stems, stemsStart, _bare);
        double saving = 0, values = 0, floor = 1e-6 * _master.Power + PlainSumWatch.RoundingPower;
        for (int bin = 0; bin < HopSamples; bin += Lanes.Count)
        {
            ComplexLanes left = _master.Left[bin], right = _master.Right[bin];
            double energy = Vector256.Sum(left.Power + right.Power) + floor;
            double byModel = Vector256.Sum((left - _model.Left[bin]).Power + (right - _model.Right[bin]).Power);
            double byBare = Vector256.Sum((left - _bare.Left[bin]).Power + (right - _bare.Right[bin]).Power);
            double bare = Vector256.Sum(_bare.Left[bin].Power + _bare.Right[bin].Power);
            double least = LeastRowMisfit * energy + floor;
            saving += Math.Log((byBare + least) / (byModel + least));
            values += Math.Min(bare / energy, 1);
        }
        if (values < 1e-3)
            return;
        Values = Values * _memory + 2 * Lanes.Count * values;
        Saving = Saving * _memory + 2 * Lanes.Count * saving;
    }

    private void Analyse(History<float> samples, long start, Spectrum spectrum)
    {
        samples.Read(start, _frame);
        _stft.Analyse(_frame, spectrum);
    }
}

using System.Runtime.Intrinsics;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Filters;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>Takes the moving gains back out of the master, for those who learn what is steady.</summary>
/// <remarks>
/// The gains take up much of a filter's error, and would hide it for good. So what the shelves did is put back. It
/// also follows the music, which a filter must not learn, so what is still missed counts for more.
/// </remarks>
internal sealed class GainRemover
{
    private readonly StereoBuffer<float> _levelled = new(HopSamples), _target = new(HopSamples);
    private readonly StereoBuffer<float> _unlearnt = new(HopSamples), _missed = new(HopSamples);

    /// <summary>The master without the gain that all stems share.</summary>
    public History<float> Levelled { get; } = new(FrameSamples);

    /// <summary>What should come out of the filter that all stems share.</summary>
    public History<float> FilterTarget { get; } = new(FilterCells.TransformSamples);

    /// <summary>What the objects' filters lack, at the master's level.</summary>
    public History<float> Unlearnt { get; } = new(FilterCells.TransformSamples);

    /// <summary>The part of that which the shelves did not make up for.</summary>
    public History<float> Missed { get; } = new(FilterCells.TransformSamples);

    /// <summary>Whether several stems have filters of their own, and the shelves are making up for more.</summary>
    public bool IsStemMastered { get; set; }

    public void Reset()
    {
        Levelled.Clear();
        FilterTarget.Clear();
        Unlearnt.Clear();
        Missed.Clear();
    }

    public void Add(long start, FittedHop hop, double usualLevel, double misfit, double activity)
    {
        Floats usual = Vector256.Create((float)usualLevel);
        float trust = (float)(1 / (1 + Math.Pow(misfit / DoubtfulMisfit, 2)));
        float leftOut = (float)(trust * MostLeftOut * activity / (activity + HalfActivity));
        float leftOutOfOwn = IsStemMastered ? 0 : (float)(trust * activity / (activity + OwnHalfActivity));
        float missedGain = float.Lerp(1, MissedGain, trust);
        for (int channel = 0; channel < 2; channel++)
        {
            for (int n = 0; n < HopSamples; n += Lanes.Count)
            {
                Floats peakGain = Vector256.MaxNative(hop.PeakGains[channel].At(n), Vector256.Create(0.3f));
                Floats level = hop.Level.At(n) * peakGain;
                Floats size = Bounded(level, usual);
                Floats inverse = Floats.One / (usual + (size - usual) * trust);
                Floats master = hop.Master[channel].At(n), shelved = hop.Shelved[channel].At(n);
                Floats missed = (master - hop.Model[channel].At(n)) * missedGain, unlearnt = shelved + missed;
                Floats shared = Bounded(hop.Level.At(n) * MeanPeakGain(hop, n), usual);
                _levelled[channel].Put(n, master / (usual + (shared - usual) * trust));
                _target[channel].Put(
                    n, (hop.Filtered[channel].At(n) * level + unlearnt - shelved * leftOut) * inverse);
                _unlearnt[channel].Put(n, unlearnt - shelved * leftOutOfOwn);
                _missed[channel].Put(n, missed);
            }
        }
        Store(_levelled, Levelled, start);
        Store(_target, FilterTarget, start);
        Store(_unlearnt, Unlearnt, start);
        Store(_missed, Missed, start);
    }

    private static void Store(StereoBuffer<float> hop, History<float> history, long start)
    {
        Samples.Tame(hop.Left, hop.Left);
        Samples.Tame(hop.Right, hop.Right);
        history.Write(start, hop);
    }

    private static Floats Bounded(Floats level, Floats usual) =>
        Vector256.ClampNative(Vector256.Abs(level), usual / 4, usual * 4);

    /// <summary>Pans are learnt from the levelled master, so both its channels must get the same gain.</summary>
    private static Floats MeanPeakGain(FittedHop hop, int n) =>
        Vector256.MaxNative((hop.PeakGains.Left.At(n) + hop.PeakGains.Right.At(n)) / 2, Vector256.Create(0.3f));
}

/// <summary>One hop of the master, and of the stems' sum on its way there.</summary>
/// <param name="PeakGains">Each sample's own gain.</param>
internal sealed record FittedHop(StereoBuffer<float> PeakGains)
{
    public StereoBuffer<float> Master { get; } = new(HopSamples);

    /// <summary>The sum after the filter that all stems share.</summary>
    public StereoBuffer<float> Filtered { get; } = new(HopSamples);

    /// <summary>What the shelves add to it.</summary>
    public StereoBuffer<float> Shelved { get; } = new(HopSamples);

    /// <summary>The objects' sum.</summary>
    public StereoBuffer<float> Model { get; } = new(HopSamples);

    public float[] Level { get; } = new float[HopSamples];
}

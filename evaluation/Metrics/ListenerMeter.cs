using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Evaluation.Numerics;

namespace Ussr.Evaluation.Metrics;

/// <summary>
/// What a listener meets in one object, in dB. An object that is silent in the mix has no figures (NaN).
/// </summary>
/// <param name="Name">The object's name.</param>
/// <param name="Sdr">The stem as it sounds in the mix, against the decoded object's whole error.</param>
/// <param name="MatchSdr">The same before coding: an estimate, and infinite for an exact stem.</param>
/// <param name="MutedDb">What is left when it is muted, against its own level.</param>
/// <param name="MutedToMixDb">The same, against the music that goes on.</param>
public sealed record HeardScore(string Name, double Sdr, double MatchSdr, double MutedDb, double MutedToMixDb)
{
    /// <summary>The mean of each score that is finite.</summary>
    public static HeardScore Mean(IReadOnlyList<HeardScore> all)
    {
        double Of(Func<HeardScore, double> score) =>
            all.Select(score).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        return new HeardScore("mean", Of(o => o.Sdr), Of(o => o.MatchSdr), Of(o => o.MutedDb), Of(o => o.MutedToMixDb));
    }
}

/// <summary>
/// Measures decoded objects against the stems as the encoder matched them to the mix. What that match itself missed
/// cannot be measured without the mastering chain, so the encoder's estimate of it is added.
/// </summary>
internal sealed class ListenerMeter(IReadOnlyList<string> names, long length, int blockSamples)
{
    private readonly Sums[] _sums = new Sums[names.Count];
    private readonly float[] _scratch = new float[blockSamples];
    private readonly BusBlock _remix = new(1, blockSamples);
    private long _position;

    /// <summary>Takes the next samples, from the start of each block.</summary>
    /// <param name="matched">The stems as they sound in the mix, and Rest.</param>
    /// <param name="mix">The mix, before it was marked.</param>
    /// <param name="decoded">The objects.</param>
    /// <param name="count">How many.</param>
    public void Add(BusBlock matched, BusBlock mix, BusBlock decoded, int count)
    {
        int InBlock(long sample) => (int)Math.Clamp(sample - _position, 0, count);
        Range scored = InBlock(Scorer.EdgeSamples)..InBlock(length - Scorer.EdgeSamples);
        _position += count;
        SumRemix(matched, decoded);
        Span<float> difference = _scratch.AsSpan(scored);
        for (int channel = 0; channel < 2 * names.Count; channel++)
        {
            ReadOnlySpan<float> stem = matched.Channel(channel)[scored], whole = mix.Channel(channel % 2)[scored];
            ref Sums sums = ref _sums[channel / 2];
            sums.Stem += TensorPrimitives.SumOfSquares(stem);
            TensorPrimitives.Subtract(whole, stem, difference);
            sums.Others += TensorPrimitives.SumOfSquares<float>(difference);
            TensorPrimitives.Subtract(decoded.Channel(channel)[scored], stem, difference);
            sums.Error += TensorPrimitives.SumOfSquares<float>(difference);
            TensorPrimitives.Add(difference, whole, difference);
            TensorPrimitives.Subtract(difference, _remix.Channel(channel % 2)[scored], difference);
            sums.Left += TensorPrimitives.SumOfSquares<float>(difference);
        }
    }

    /// <summary>The scores, once the whole song has been added.</summary>
    /// <param name="matchDbs">Each stem's <see cref="StemFit.MatchDb"/>; NaN for one that is left out.</param>
    public IReadOnlyList<HeardScore> Finish(IReadOnlyList<double> matchDbs) => [.. _sums.Select((sums, index) =>
    {
        double missed = sums.Stem * Decibels.ToPower(-matchDbs[index]);
        double Over(double energy, double error) =>
            energy > 0 && missed >= 0 ? Decibels.Ratio(energy, error + missed) : double.NaN;
        return new HeardScore(
            names[index], Over(sums.Stem, sums.Error), matchDbs[index], -Over(sums.Stem, sums.Left),
            -Over(sums.Others, sums.Left));
    })];

    /// <summary>A remix that mutes an object is the sum of the others, and holds nothing of the mix itself.</summary>
    private void SumRemix(BusBlock matched, BusBlock decoded)
    {
        for (int side = 0; side < 2; side++)
        {
            matched.Channel(2 * Format.RestIndex + side).CopyTo(_remix.Channel(side));
            for (int index = 0; index < names.Count; index++)
                TensorPrimitives.Add(_remix.Channel(side), decoded.Channel(2 * index + side), _remix.Channel(side));
        }
    }

    private struct Sums
    {
        public double Stem, Others, Error, Left;
    }
}

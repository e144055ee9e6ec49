namespace Ussr.Dsp.Match;

/// <summary>How one object lies among the others and the remainder, in one channel of a tile.</summary>
/// <param name="Energy">The object's.</param>
/// <param name="UnderOthers">Its energy where other objects cover it.</param>
/// <param name="UnderRemainder">And where the remainder does.</param>
internal readonly record struct Overlaps(double Energy, double UnderOthers, double UnderRemainder);

/// <summary>
/// Estimates how far an object is from its stem as that sounds in the master, which nobody can measure without
/// the chain itself. The factors were fitted to songs that were mastered with a known truth.
/// </summary>
/// <param name="Activity">The <see cref="ChainModel.Activity"/>.</param>
/// <param name="OwnVariance">That of the stem's own <see cref="Dynamics.Freedom"/>.</param>
/// <param name="HasOwnFilter">Whether the stem has been given a filter of its own.</param>
internal readonly record struct MatchError(double Activity, double OwnVariance, bool HasOwnFilter)
{
    /// <param name="own">The object.</param>
    /// <param name="missedShare">The remainder's share of the whole tile.</param>
    /// <param name="chains">How much of it was taken for the chain's doing, from 0 to 1.</param>
    /// <param name="isBass">In the lowest tile a few cycles decide a gain, and more of its error is hidden.</param>
    /// <returns>A power, as in <see cref="Transforms.Spectrum.Power"/>.</returns>
    public double Estimate(Overlaps own, double missedShare, double chains, bool isBass)
    {
        // What the model misses of the chain is shared out again. That mends a band's gain where an object is alone,
        // but not a distortion, nor a filter of its own.
        double unmended = (isBass ? 1.1 : 0.75) / (1 + Math.Abs(Activity) / 0.05) + (HasOwnFilter ? 1.3 : 0);
        double missed = missedShare * (unmended * own.Energy + (isBass ? 3.5 : 0.55) * own.UnderOthers);

        // The gains will have followed a little of a sound that is in no stem.
        double followed = (0.08 + (isBass ? 18 : 6) * Math.Sqrt(Math.Abs(Activity))) * own.UnderRemainder;

        // Two basses can be wrong in opposite ways, and leave no remainder.
        double hidden = isBass ? (0.06 * Math.Abs(Activity) + 0.09 * Math.Sqrt(OwnVariance)) * own.UnderOthers : 0;
        return (double.Lerp(followed, missed, chains) + hidden) / Format.FrameSamples;
    }
}

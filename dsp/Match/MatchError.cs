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
/// <param name="BassVariance">How unsure the Kalman filter is of this stem's gain in the bass.</param>
/// <param name="OwnVariance">That of the steps in the stem's own gain.</param>
/// <param name="HasOwnFilter">Whether the stem has been given a filter of its own.</param>
internal readonly record struct MatchError(double Activity, double BassVariance, double OwnVariance, bool HasOwnFilter)
{
    /// <param name="own">The object.</param>
    /// <param name="missedShare">The remainder's share of the whole tile.</param>
    /// <param name="chains">How much of it was taken for the chain's doing, from 0 to 1.</param>
    /// <param name="isBass">In the lowest tile a few cycles decide a gain, and more of its error is hidden.</param>
    /// <returns>A power, as in <see cref="Transforms.Spectrum.Power"/>.</returns>
    public double Estimate(Overlaps own, double missedShare, double chains, bool isBass)
    {
        // What the model misses of the chain is shared out again. That mends a band's gain where an object is alone,
        // but not a distortion.
        double movement = Math.Sqrt(Math.Abs(Activity));
        double unmended = (isBass ? 0.26 : 1) / (1 + Math.Abs(Activity) / 0.05);
        double confused = isBass ? 5.2 * movement + (HasOwnFilter ? 19 : 0) : 0;
        double missed = missedShare * (unmended * own.Energy + confused * own.UnderOthers);

        // The gains will have followed a little of a sound that is in no stem.
        double followed = (0.07 + 2.9 * movement) * own.UnderRemainder;

        // Two objects can be wrong in opposite ways, and leave no remainder.
        double hidden = ((isBass ? 1.4 * BassVariance : 0) + 0.015 * Math.Sqrt(OwnVariance)) * own.UnderOthers;
        return (double.Lerp(followed, missed, chains) + hidden) / Format.FrameSamples;
    }
}

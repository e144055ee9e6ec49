using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Match;

/// <summary>How one object lies among the others and the remainder, in a tile. All are energies.</summary>
/// <param name="Energy">The object's.</param>
/// <param name="UnderOthers">Its energy where other objects cover it.</param>
/// <param name="UnderRemainder">Its energy where the remainder covers it.</param>
/// <param name="Remainder">Its share of the remainder.</param>
/// <param name="Contested">The part of that share to which other objects have a claim too.</param>
internal readonly record struct Overlaps(
    double Energy, double UnderOthers, double UnderRemainder, double Remainder, double Contested);

/// <summary>
/// Estimates how far an object is from its stem as that sounds in the master, which nobody can measure without
/// the chain itself. The factors were fitted to masters with a known truth; "./build.sh bench masters" judges them.
/// </summary>
internal readonly struct MatchError
{
    private readonly double _activity, _misfit, _shelved, _ownMove, _ownDoubt, _bassDoubt;
    private readonly bool _hasOwnFilters;

    public MatchError(ChainModel model, int slot, bool hasOwnFilters)
    {
        StemPath path = model.Paths[slot];
        (_activity, _misfit, _hasOwnFilters) = (Math.Abs(model.Activity), model.Misfit, hasOwnFilters);
        _shelved = Math.Min(path.Shelved.Energy() / (path.Moved.Energy() + 1e-9), 1);
        _ownMove = Math.Min(Math.Abs(path.ExpectedGain - path.UsualGain) / (path.UsualGain + 1e-3), 1);
        _ownDoubt = Math.Min(model.Gains.OwnVariance(slot) / (path.ExpectedGain * path.ExpectedGain + 1e-4), 1);
        _bassDoubt = model.BassVariance(slot);
    }

    /// <param name="own">The object.</param>
    /// <param name="missedShare">The remainder's share of the whole tile.</param>
    /// <param name="chains">How much of it was taken for the chain's doing, from 0 to 1.</param>
    /// <param name="isBass">In the lowest tile a few cycles decide a gain, and more of its error is hidden.</param>
    /// <returns>A power, as in <see cref="Spectrum.Power"/>.</returns>
    public double Estimate(in Overlaps own, double missedShare, double chains, bool isBass)
    {
        // Sharing out the remainder mends a band's gain, but neither a distortion nor a stem's own doubtful gain.
        double foreign = 1 - chains, calm = 1 / (1 + _activity / 0.05);
        double unmended = calm * (0.88 * chains * chains * own.UnderRemainder + 7.6e-4 * foreign * own.Energy)
            + 6.2 * _ownDoubt * own.Remainder;

        // What was shared out may have gone to the wrong object.
        double misshared = (!isBass ? 54 * _ownDoubt : _hasOwnFilters ? 5.7 : 0) * chains * chains * own.Contested;

        // Two objects can be wrong in opposite ways, and leave little remainder.
        double hidden = isBass
            ? 0.9 * chains * _bassDoubt * own.UnderOthers
            : 19 * missedShare * Math.Sqrt(_misfit * _activity) * own.UnderOthers + 0.0034 * _misfit * own.Remainder;

        // Whatever was free to move will have followed a little of a sound that is in no stem.
        double followed = isBass
            ? 6.1 * Math.Sqrt(_activity) * own.UnderRemainder + 1.4 * _shelved * own.UnderOthers
            : 9.5 * missedShare * Math.Sqrt(_shelved) * own.Energy
                + 11 * Math.Sqrt(missedShare) * _ownMove * own.UnderOthers;
        return (unmended + misshared + hidden + foreign * followed) / Format.FrameSamples;
    }
}

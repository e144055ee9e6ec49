using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Lets the shelves rest while a chain has no use for them, since they are most of the work. They rest when they have
/// long done next to nothing, and wake as soon as the model misses more than it did.
/// </summary>
internal sealed class ShelfWatch
{
    private int _hopsIdle;

    public bool IsAwake => _hopsIdle < HopsToRestShelves;

    public void Reset() => _hopsIdle = 0;

    public void Update(double shelvedShare, double misfit) =>
        _hopsIdle = shelvedShare < IdleShelfShare && misfit < WakingMisfit
            ? Math.Min(_hopsIdle + 1, HopsToRestShelves)
            : 0;
}

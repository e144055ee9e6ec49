namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// Lets the shelves rest while a chain has no use for them, since they are most of the work. They rest when they have
/// long done next to nothing, and wake as soon as the model misses more than it did.
/// </summary>
internal sealed class ShelfWatch
{
    /// <summary>Shares of the master: what is next to nothing, and a misfit that the shelves might take up.</summary>
    private const double IdleShare = 3e-5, WakingMisfit = 1e-4;

    private const int HopsToRest = 32;

    private int _hopsIdle;

    public bool IsAwake => _hopsIdle < HopsToRest;

    public void Reset() => _hopsIdle = 0;

    public void Update(double shelvedShare, double misfit) =>
        _hopsIdle = shelvedShare < IdleShare && misfit < WakingMisfit ? Math.Min(_hopsIdle + 1, HopsToRest) : 0;
}

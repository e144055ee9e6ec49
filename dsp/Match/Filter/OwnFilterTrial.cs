namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// Holds the stems' own filters to their promise. True ones leave the shelves little to do. If the shelves go on
/// working hard, the filters were only an echo of a compressor, and are given up for as long as the chain is the same.
/// </summary>
internal sealed class OwnFilterTrial
{
    private const double HardActivity = 0.09;

    /// <summary>About ten seconds.</summary>
    private const int HopsToFail = 430;

    /// <summary>The hops that have spoken against them, less those that have spoken for them.</summary>
    public int Doubt { get; set; }

    public bool HasFailed => Doubt >= HopsToFail;

    /// <summary>Takes each hop in which some stem has a filter of its own.</summary>
    public void Update(double activity) => Doubt = Math.Max(Doubt + (activity > HardActivity ? 1 : -1), 0);
}

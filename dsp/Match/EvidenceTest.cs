namespace Ussr.Dsp.Match;

/// <summary>
/// The one test by which a freer model takes over from a simpler one that lasts through a song: a stem's own place,
/// a filter's detail, a stem's own filter, and a chain at all. Freedom that the master does not use would be spent on
/// copying an unrouted sound into the objects.
/// </summary>
/// <remarks>
/// Every fit is weighted by what it misses, so each value of the master leaves a misfit of about one. What the freer
/// model saves of that must be more than chance would save, and more than a share of the values: a chain's own
/// imperfections follow the music, and so they do not average out however long the song is.
/// </remarks>
/// <param name="Chance">The saving that proves nothing, even of few values.</param>
/// <param name="Share">The saving for each value that proves nothing.</param>
internal readonly record struct EvidenceTest(double Chance, double Share)
{
    /// <summary>The saving that has to be passed.</summary>
    public double Needed(double values) => Chance + Share * values;

    /// <summary>How far the freer model is taken, from 0 to 1. It rises steeply once the test is passed.</summary>
    public double Support(double saving, double values) =>
        saving > Needed(values) ? 1 - Math.Pow(Needed(values) / saving, 3) : 0;
}

namespace Ussr.Songs.Align;

/// <summary>A point of the master that has been found in the stems, with a likeness from 0 to about 1.</summary>
internal readonly record struct Anchor(double InMaster, double InStems, double Likeness)
{
    /// <summary>Whether it is too like to have been found at a wrong speed.</summary>
    public bool IsClear => Likeness > 0.25;

    /// <summary>Whether it is too like to have been found in another song.</summary>
    public bool IsSure => Likeness > 1.5 * Correlator.Chance(1);

    /// <summary>As in a <see cref="Stretch"/>.</summary>
    public double Origin(double step = 1) => InStems - step * InMaster;
}

/// <summary>Finds first points that a master and its stems' sum have in common, with nothing known of either.</summary>
internal sealed class AnchorSearch(Trace master, Trace sum, Correlator correlator)
{
    private const int Tries = 3, FaintProbes = 16;

    /// <summary>How far stems that are only a faint part of the master are looked for: about ten seconds.</summary>
    private const int FaintReach = 15 * Probe.Length;

    /// <summary>A vocal alone is all in its master, and an excerpt is all in its stems, but not the reverse.</summary>
    private readonly bool _probesMaster = master.Energy < sum.Energy;

    private long[]? _starts;

    private Trace From => _probesMaster ? master : sum;

    private Trace Into => _probesMaster ? sum : master;

    /// <summary>Tries pieces until one is found clearly. The likest anchor is first.</summary>
    public Anchor[] Find(double step)
    {
        List<Anchor> anchors = [];
        double ratio = _probesMaster ? 1 / step : step;
        foreach (long start in _starts ??= Probe.Spread(From, Tries))
        {
            const int Centre = Probe.Length / 2;
            anchors.AddRange(correlator.Search([Probe.Of(From, start, ratio)], Into).Select(find =>
                Between(start + ratio * Centre, start + find.Shift + Centre, find.Likeness)));
            if (anchors.Exists(anchor => anchor.IsClear))
                break;
        }
        return [.. anchors.OrderByDescending(anchor => anchor.Likeness)];
    }

    /// <summary>Finds what is too faint for any one piece, by many at one offset.</summary>
    public IEnumerable<Anchor> FindFaint() => correlator
        .Search([.. Probe.Spread(From, FaintProbes).Select(start => Probe.Of(From, start))], Into, FaintReach)
        .Take(1).Select(find => Between(0, find.Shift, find.Likeness));

    private Anchor Between(double from, double into, double likeness) =>
        _probesMaster ? new Anchor(from, into, likeness) : new Anchor(into, from, likeness);
}

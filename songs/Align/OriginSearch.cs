namespace Ussr.Songs.Align;

/// <summary>Gathers the origins that a master's stretches may have. Nothing is chosen here.</summary>
internal sealed class OriginSearch(Judge judge, Correlator correlator)
{
    /// <summary>Each search reads all of the stems, so those that find nothing are limited.</summary>
    private const int MostMisses = 8;

    private const int SpreadProbes = 6;

    /// <summary>A piece of the master is unexplained under this share of the likeness that a good one has.</summary>
    private const double GapShare = 0.6;

    private readonly List<long> _origins = [];
    private readonly HashSet<long> _searched = [];

    public IReadOnlyList<long> Origins => _origins;

    /// <returns>Those that are new.</returns>
    public long[] Add(IEnumerable<double> origins)
    {
        long[] added = [.. origins.Select(origin => (long)Math.Round(origin)).Except(_origins)];
        _origins.AddRange(added);
        return added;
    }

    /// <summary>
    /// Adds more for a map with cuts. In loops each piece may fit some wrong origin, and so hide the right one. And a
    /// chain's phase may have shown one probe its origin a sample off.
    /// </summary>
    /// <returns>Whether any is new.</returns>
    public bool Widen(Trace blend, TimeMap map)
    {
        int before = _origins.Count;
        foreach (long start in Probe.Spread(judge.Master, SpreadProbes))
            Search(start, blend);
        Add(map.Stretches.SelectMany(stretch => new[] { stretch.Origin - 1, stretch.Origin + 1 }));
        return _origins.Count > before;
    }

    /// <summary>Looks for the parts of the master that no origin explains, the longest first.</summary>
    public void SearchGaps(Trace blend, TimeMap map)
    {
        Comparison[] pieces = [.. judge.AgainstMaster(blend, map)];
        double[] likenesses = [.. pieces.Select(piece => piece.Likeness).Where(each => each > 0).OrderDescending()];
        double least = GapShare * likenesses.ElementAtOrDefault(likenesses.Length / 8);
        bool IsGap(Comparison piece, long start)
        {
            // Where the stems pause, the master holds what is in no stem. Beyond their ends it may repeat them.
            double position = map.InStems(map.IndexAt(start), start);
            return piece.Likeness <= least && Probe.Sounds(piece.FirstEnergy, Judge.PieceSamples)
                && (Probe.Sounds(piece.SecondEnergy, Judge.PieceSamples) || position < 0 || position > blend.End);
        }
        bool Explains(long origin, long start) =>
            judge.CompareAt(start, judge.Master, TimeMap.Offset(0), blend, TimeMap.Offset(-origin)).Likeness > least;

        List<long> gaps = [.. pieces.Select((_, index) => (long)index * Judge.PieceSamples)
            .Where((start, index) => IsGap(pieces[index], start))];
        long[] untried = [.. _origins];
        for (int misses = 0; misses < MostMisses; misses += untried.Length == 0 ? 1 : 0)
        {
            gaps.RemoveAll(start => untried.Any(origin => Explains(origin, start)));
            if (MiddleOfLongest(gaps) is not { } middle)
                return;
            gaps.Remove(middle);
            untried = Search(middle, blend);
        }
    }

    /// <summary>Where a probe starts in the middle of the longest run of pieces, if one is long enough.</summary>
    private static long? MiddleOfLongest(List<long> starts) =>
        starts.Index().GroupBy(each => each.Item / Judge.PieceSamples - each.Index, each => each.Item)
            .MaxBy(run => run.Count())?.ToArray() is [_, _, ..] longest ? longest[longest.Length / 2 - 1] : null;

    private long[] Search(long start, Trace blend) => _origins.Count < Correlator.MostFinds && _searched.Add(start)
        ? Add(correlator.Search([Probe.Of(judge.Master, start)], blend)
            .Where(find => find.Likeness > Correlator.Chance(1)).Select(find => (double)find.Shift))
        : [];
}

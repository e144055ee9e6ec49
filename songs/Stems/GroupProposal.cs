using Ussr.Dsp;
using Ussr.Files.Stems;

namespace Ussr.Songs.Stems;

/// <summary>Finds groups that bring a song's stems down to what a mix can carry, and stops once they fit.</summary>
internal sealed class GroupProposal
{
    private readonly List<Stem> _loose;
    private readonly StemWords _words;
    private readonly HashSet<string> _takenNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly Stem[] _strangers;
    private readonly List<StemGroup> _groups = [];
    private string? _master;
    private int _excess;

    private GroupProposal(StemSet set)
    {
        _loose = [.. set.Stems.Where(stem => stem.Members.Count == 0)];
        _takenNames.UnionWith(set.Stems.Except(_loose).Select(group => group.Name));
        _excess = set.Stems.Count - Format.MaxStems;
        _words = new StemWords(set);
        _strangers = [.. _loose.Where(_words.MayBeMix)];
    }

    /// <summary>The refusal, with no proposal if the user's own groups are already too many.</summary>
    /// <param name="set">More stems than fit.</param>
    /// <param name="takesMaster">Whether a file whose name says that it is the mix may become the master.</param>
    public static TooManyStemsException For(StemSet set, bool takesMaster)
    {
        var proposal = new GroupProposal(set);
        if (takesMaster && set.Master is null)
            proposal.ProposeMaster();
        proposal.MergeBy(stem => Families.Of(proposal._words.Of(stem)));
        proposal.MergeBy(stem => proposal._words.Of(stem) is [string first, ..] ? (first, first) : null);
        proposal.MergeTheLast();
        return proposal._excess > 0
            ? new(set.Stems.Count)
            : new(set.Stems.Count) { Groups = proposal._groups, Master = proposal._master };
    }

    private void ProposeMaster()
    {
        if (_words.Mixes is not [Stem master])
            return;
        _master = master.Label;
        _loose.Remove(master);
        _excess--;
    }

    /// <summary>Merges the largest kinds first.</summary>
    private void MergeBy(Func<Stem, (string Kind, string Word)?> kindOf)
    {
        foreach (IGrouping<string?, Stem> kind in _loose.Except(_strangers).GroupBy(stem => kindOf(stem)?.Kind)
            .OrderByDescending(kind => kind.Count()).ToArray())
        {
            if (_excess > 0 && kind.Key is { } name && kind.Count() > 1)
                Merge(name, [.. kind], stem => kindOf(stem)?.Word);
        }
    }

    private void MergeTheLast()
    {
        Stem[] last = [.. _loose.OrderBy(stem => !_strangers.Contains(stem)).TakeLast(_excess + 1)];
        if (_excess > 0 && last.Length > 1)
            Merge("other", last, _ => null);
    }

    private void Merge(string kind, Stem[] members, Func<Stem, string?> wordOf)
    {
        List<string> patterns = [];
        foreach (Stem member in members)
        {
            if (patterns.Exists(pattern => Grouping.Matches(pattern, member)))
                continue;
            string? byWord = wordOf(member) is { } word ? $"*{word}*" : null;
            bool isSafe = byWord is not null && _loose.Except(members).All(other => !Grouping.Matches(byWord, other));
            patterns.Add(byWord is not null && isSafe ? byWord : Grouping.Exactly(member.Name));
        }
        _excess -= _loose.RemoveAll(stem => patterns.Exists(pattern => Grouping.Matches(pattern, stem))) - 1;
        string name = Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? kind : $"{kind} {number}")
            .First(free => !_loose.Exists(stem => stem.Name.Equals(free, StringComparison.OrdinalIgnoreCase))
                && _takenNames.Add(free));
        _groups.Add(new StemGroup(name, string.Join('|', patterns)));
    }
}

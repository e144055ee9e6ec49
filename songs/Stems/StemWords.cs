using Ussr.Files.Stems;

namespace Ussr.Songs.Stems;

/// <summary>What the names of a song's stems say, once the song's title is taken out of them.</summary>
internal sealed class StemWords
{
    private static readonly string[] MixWords = ["master", "mastered", "mix", "mixdown"];

    private readonly Stem[] _stems;
    private readonly string[] _title;

    /// <summary>Groups are passed over, since the user has said what those are.</summary>
    public StemWords(StemSet set)
    {
        _stems = [.. set.Stems.Where(stem => stem.Members.Count == 0)];
        // Words in nearly every name are the title.
        _title =
        [
            .. _stems.SelectMany(stem => Families.Words(stem.Name).Distinct()).CountBy(word => word)
                .Where(word => word.Value > 0.8 * _stems.Length).Select(word => word.Key),
        ];
    }

    /// <summary>The stereo files whose names say that they are the mix.</summary>
    public Stem[] Mixes => [.. _stems.Where(stem => IsMix(stem) && stem.Recordings is [{ Format.Channels: 2 }])];

    public string[] Of(Stem stem) => [.. Families.Words(stem.Name).Except(_title)];

    /// <summary>A file without the title may well be another mix of the song.</summary>
    public bool MayBeMix(Stem stem) => _title.Except(Families.Words(stem.Name)).Any() || IsMix(stem);

    private bool IsMix(Stem stem) => Of(stem).Intersect(MixWords).Any() && Families.Of(Of(stem)) is null;
}

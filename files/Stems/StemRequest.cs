namespace Ussr.Files.Stems;

/// <summary>Stems to be summed into one object.</summary>
/// <param name="Name">The object's name. Groups of one name are one group.</param>
/// <param name="Pattern">A folder or an archive, or wildcards for names or paths with | between them.</param>
public sealed record StemGroup(string Name, string Pattern)
{
    /// <summary>The pattern's alternatives.</summary>
    public string[] Patterns =>
        Pattern.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>One stem among the channels of a file, which are counted from 0.</summary>
/// <param name="Left">Its only channel, or its left.</param>
/// <param name="Right">Its right channel, if it is stereo.</param>
/// <param name="Name">Without one, it is named by its file and its channels.</param>
public sealed record ChannelPick(int Left, int? Right = null, string? Name = null)
{
    /// <summary>Its one or two channels.</summary>
    public int[] Channels => Right is { } right ? [Left, right] : [Left];

    /// <summary>Reads "pairs", "mono", or a list such as "drums=1-2,bass=3", in which channels count from 1.</summary>
    /// <returns>The stems in a file of so many channels.</returns>
    public static Func<int, IReadOnlyList<ChannelPick>> Parse(string text) => ChannelList.Parse(text);

    /// <summary>Each two channels as a stereo stem, and one that is left over as mono.</summary>
    public static IReadOnlyList<ChannelPick> Pairs(int channels) => InPairs(Enumerable.Range(0, channels));

    /// <summary>Each channel as a stem.</summary>
    public static IReadOnlyList<ChannelPick> Singles(int channels) =>
        [.. Enumerable.Range(0, channels).Select(channel => new ChannelPick(channel))];

    internal static ChannelPick[] InPairs(IEnumerable<int> channels) =>
        [.. channels.Chunk(2).Select(pair => new ChannelPick(pair[0], pair.Length == 2 ? pair[1] : null))];
}

/// <summary>The stems that a user has, and how they are to be taken.</summary>
/// <param name="Paths">Files, folders and archives.</param>
public sealed record StemRequest(IReadOnlyList<string> Paths)
{
    /// <summary>The finished mix. It is no stem, though a folder or a shell's * may bring it with them.</summary>
    public string? Master { get; init; }

    /// <summary>A stem goes to the first of these that matches it.</summary>
    public IReadOnlyList<StemGroup> Groups { get; init; } = [];

    /// <summary>Wildcards for the names of stems that are not to be taken.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>Whether a folder also stands for the folders inside it.</summary>
    public bool TakesSubfolders { get; init; }

    /// <summary>The stems in a file of so many channels, more than two. Without it, that is worked out.</summary>
    public Func<int, IReadOnlyList<ChannelPick>>? Channels { get; init; }

    /// <summary>Names of mono files that stay stems of their own, though they look like halves of a pair.</summary>
    public IReadOnlyList<string> Unpaired { get; init; } = [];

    /// <summary>Stops the unpacking of archives and channels.</summary>
    public CancellationToken Cancellation { get; init; }
}

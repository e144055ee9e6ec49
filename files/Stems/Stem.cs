namespace Ussr.Files.Stems;

/// <summary>One object's audio: a file, a pair of mono files for left and right, or a group of other stems.</summary>
/// <param name="Name">The object's name, as the stream will carry it.</param>
/// <param name="Recordings">Its own files. A group has none.</param>
public sealed record Stem(string Name, IReadOnlyList<Recording> Recordings)
{
    /// <summary>The stems that a group is the sum of.</summary>
    public IReadOnlyList<Stem> Members { get; init; } = [];

    /// <summary>Where the stem is put in the mix, from -1 (left) to 1 (right).</summary>
    public double Pan { get; init; }

    /// <summary>The one that its file gives it, if any.</summary>
    public Dsp.Colour? Colour { get; init; }

    /// <summary>What to call it in a message: its first file, or a group's name.</summary>
    public string Label => Recordings is [Recording first, ..] ? first.Input.Label : Name;

    /// <summary>Its own recordings and its members'.</summary>
    public IEnumerable<Recording> AllRecordings => Recordings.Concat(Members.SelectMany(stem => stem.AllRecordings));

    internal Stem WithEach(Func<Recording, Recording> change) => this with
    {
        Recordings = [.. Recordings.Select(change)],
        Members = [.. Members.Select(member => member.WithEach(change))],
    };
}

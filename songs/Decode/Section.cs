using Ussr.Dsp;
using Ussr.Files.Output;

namespace Ussr.Songs.Decode;

/// <summary>A stretch of a mix over which the objects stay the same: one song, usually the whole file.</summary>
/// <param name="start">Its first sample.</param>
internal sealed class Section(long start)
{
    public const string RestName = "rest";

    // Null for an object that is absent, and empty for one whose name has not come round.
    private readonly string?[] _names = new string?[Format.MaxStems];

    public long Start => start;

    public ArtistNotes Notes { get; private set; } = ArtistNotes.None;

    /// <summary>The stems, then Rest. No two names are alike, and a stem called "rest" keeps its name.</summary>
    public NamedObject[] Objects
    {
        get
        {
            int[] stems = [.. Enumerable.Range(0, Format.MaxStems).Where(index => _names[index] is not null)];
            string[] names = SafeNames.Distinct(stems.Select(NameOf).Append(RestName));
            return [.. stems.Append(Format.RestIndex).Zip(names, (index, name) => new NamedObject(index, name))];
        }
    }

    public NamedObject[] Stems => Objects[..^1];

    /// <summary>Whether a name that was known has gone or changed, as it does when another song starts.</summary>
    public bool HasEndedFor(Decoder decoder) => Enumerable.Range(0, Format.MaxStems)
        .Any(index => _names[index] is { Length: > 0 } known && known != NameIn(decoder, index));

    /// <summary>Whether every object, name and note that the decoder has heard of is here.</summary>
    public bool Covers(Decoder decoder) =>
        Enumerable.Range(0, Format.MaxStems).All(index => Fits(NameIn(decoder, index), _names[index]))
        && (decoder.Notes.Bytes.IsEmpty || decoder.Notes.Read().Equals(Notes));

    public bool Covers(Section other) => other._names.Zip(_names, Fits).All(fits => fits);

    public void Learn(Decoder decoder)
    {
        for (int index = 0; index < Format.MaxStems; index++)
            _names[index] = NameIn(decoder, index) ?? _names[index];
        if (!decoder.Notes.Bytes.IsEmpty)
            Notes = decoder.Notes.Read();
    }

    private string NameOf(int index) => _names[index] is { Length: > 0 } name ? name : ObjectNames.Display(index, []);

    private static bool Fits(string? heard, string? known) =>
        heard is null || heard == known || (heard.Length == 0 && known is not null);

    private static string? NameIn(Decoder decoder, int index) =>
        !decoder.Names.Utf8(index).IsEmpty ? decoder.Names.Display(index)
        : (decoder.Status.PresentObjects >> index & 1) == 1 ? ""
        : null;
}

using System.Collections.Immutable;
using Ussr.Dsp.Notes;

namespace Ussr.Dsp;

/// <summary>
/// What an artist sends with a song besides its objects: presets, colours, terms and a request not to export. It never
/// changes, so any thread may hold it.
/// </summary>
public sealed class ArtistNotes : IEquatable<ArtistNotes>
{
    /// <summary>The most presets that a song has.</summary>
    public const int MaxPresets = 8;

    /// <summary>The longest terms, in bytes of UTF-8.</summary>
    public const int MaxTermsBytes = 500;

    /// <summary>The most that <see cref="Bytes"/> may be, in this version or a later one.</summary>
    public const int MaxBytes = NotesPiece.MostPieces * NotesPiece.DataBytes;

    private readonly byte[] _bytes;

    /// <summary>Makes notes.</summary>
    /// <param name="presets">Up to <see cref="MaxPresets"/>, with titles that differ by more than their case.</param>
    /// <param name="colours">By object index.</param>
    /// <param name="terms">One line.</param>
    /// <param name="asksNotToExport">See <see cref="AsksNotToExport"/>.</param>
    /// <exception cref="ArgumentException">Something is out of range; the message says what.</exception>
    public ArtistNotes(
        IEnumerable<Preset>? presets = null, IReadOnlyDictionary<int, Colour>? colours = null, string terms = "",
        bool asksNotToExport = false)
    {
        Presets = [.. (presets ?? []).Take(MaxPresets + 1)];
        Colours = colours?.ToImmutableSortedDictionary() ?? ImmutableSortedDictionary<int, Colour>.Empty;
        Terms = PlainText.Checked(terms, "The terms", MaxTermsBytes);
        AsksNotToExport = asksNotToExport;
        if (Presets.Count > MaxPresets)
            throw new ArgumentException($"A song has at most {MaxPresets} presets.");
        if (Presets.CountBy(preset => FindPreset(preset.Title)!).FirstOrDefault(same => same.Value > 1).Key is { } twin)
            throw new ArgumentException($"Two presets are called '{twin.Title}'.");
        if (Colours.Keys.Any(index => (uint)index >= Format.MaxObjects))
            throw new ArgumentException($"Colours are for objects 0 to {Format.RestIndex}.");
        _bytes = NotesSyntax.Write(this);
    }

    /// <summary>Notes that say nothing, and take no room.</summary>
    public static ArtistNotes None { get; } = new();

    /// <summary>In the artist's order.</summary>
    public IReadOnlyList<Preset> Presets { get; }

    /// <summary>By object index, for the objects that have one.</summary>
    public IReadOnlyDictionary<int, Colour> Colours { get; }

    /// <summary>A line to show beside the song; empty for none. Safe as text, but not as markup.</summary>
    public string Terms { get; }

    /// <summary>Whether the objects are to be heard but not saved. It is a courtesy, and no protection.</summary>
    public bool AsksNotToExport { get; }

    /// <summary>The notes as a song carries them.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes;

    /// <summary>Reads what can be read of any bytes, and passes over the rest.</summary>
    public static ArtistNotes FromBytes(ReadOnlySpan<byte> bytes) =>
        NotesSyntax.Read(bytes[..Math.Min(bytes.Length, MaxBytes)]);

    /// <summary>The preset of a title, in any case; null if there is none.</summary>
    public Preset? FindPreset(string title) =>
        Presets.FirstOrDefault(preset => preset.Title.Equals(title.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether both say the same.</summary>
    public bool Equals(ArtistNotes? other) => other is not null && Bytes.SequenceEqual(other.Bytes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ArtistNotes);

    /// <inheritdoc/>
    public override int GetHashCode() => NotesPiece.TagOf(Bytes);
}

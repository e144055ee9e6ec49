using System.Text.Json;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>Shows what the artist has sent with a song.</summary>
internal static class NotesSummary
{
    public static void Print(ArtistNotes notes)
    {
        Terminal.Rows("Presets", notes.Presets.Select(preset => preset.Title));
        if (notes.Terms.Length > 0)
            Terminal.Row("Terms", notes.Terms);
        if (notes.AsksNotToExport)
            Terminal.Row("Export", "the artist asks that the objects be heard but not saved");
    }

    /// <summary>Writes the fields for one song, or for several in a row.</summary>
    public static void Write(Utf8JsonWriter json, params IReadOnlyList<MixSection> songs)
    {
        json.WriteStrings("presets", songs.SelectMany(song => song.Notes.Presets, (_, one) => one.Title).Distinct());
        json.WriteString("terms", string.Join(' ', songs.Select(song => song.Notes.Terms).Distinct()).Trim());
        json.WriteBoolean("asksNotToExport", songs.Any(song => song.Notes.AsksNotToExport));
        IEnumerable<(string Name, Colour Colour)> colours =
            from song in songs
            from item in song.Objects
            where song.Notes.Colours.ContainsKey(item.Index)
            select (item.Name, song.Notes.Colours[item.Index]);
        json.WriteStartObject("colours");
        foreach ((string name, Colour colour) in colours.DistinctBy(item => item.Name))
            json.WriteString(name, colour.ToString());
        json.WriteEndObject();
    }
}

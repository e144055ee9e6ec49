using Avalonia.Media;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Preview;
using Ussr.Studio.Shell;
using Ussr.Ui.Theme;

namespace Ussr.Studio.Stems;

/// <summary>One of a song's objects: a stem, or a group of them.</summary>
internal sealed class ObjectRow(SongPage page, SongEditor editor, int index) : Row
{
    /// <summary>The editors' own, in their order.</summary>
    private static readonly string[] ColourNames =
    [
        "Coral", "Blue", "Mint", "Pink", "Yellow", "Violet", "Cyan", "Lime", "Rose", "Indigo", "Sand", "Orchid",
        "Green", "Sky", "Orange", "Teal",
    ];

    public string Number => $"{index + 1}";

    public string Name
    {
        get => Stem?.Name ?? "";
        set => editor.EditObjects(objects => objects.Rename(index, value));
    }

    public string Source => Stem switch
    {
        null => "",
        { Members.Count: > 1 } =>
            $"{Stem.Members.Count} stems: {string.Join(", ", Stem.Members.Select(one => one.Name))}",
        _ => string.Join(", ", Stem.AllRecordings.Select(one => Path.GetFileName(one.Input.Label)).Distinct()),
    };

    public IBrush Colour => Stem is not null && Song?.Arrangement?.ColourOf(index) is { } chosen
        ? Palette.OfObject(0, new ArtistNotes(colours: new Dictionary<int, Colour> { [0] = chosen }))
        : Palette.OfObject(index % Format.MaxStems);

    public IReadOnlyList<Waveform> Waveforms => Stem is null ? [] : Song?.WaveformsOf(Stem) ?? [];

    public double Seconds => page.Seconds;

    public bool HasMaster => page.HasMaster;

    /// <summary>What a release will do to it, to make it fit the master.</summary>
    public string Correction => Words.Sentence(Song?.Fit?.Corrections.ElementAtOrDefault(index) ?? "");

    public IReadOnlyList<Warning> Warnings => Stem is null ? [] : [.. page.Warnings?.Of(index) ?? []];

    public IReadOnlyList<Choice> Colours =>
    [
        .. ColourNames.Select((name, place) => new Choice(name, () => Paint(Palette.OfObject(place).Color))
        {
            Swatch = Palette.OfObject(place),
        }),
        new Choice("Another…", () => editor.Messages.Run(AskColour)),
    ];

    public IReadOnlyList<Choice> Menu => Stem is not { } stem || Song is not { } song ? [] :
    [
        new Choice("Group with")
        {
            Submenu = [.. song.Objects.Index().Where(other => other.Index != index).Select(other =>
                new Choice(other.Item.Name, () => editor.EditObjects(objects => objects.Join(index, other.Index))))],
        },
        new Choice("Take out of the group")
        {
            Submenu = stem.Members.Count < 2 ? [] : [.. stem.Members.Select(part =>
                new Choice(part.Name, () => editor.EditObjects(objects => objects.Release(part))))],
        },
        new Choice("Leave out", () => editor.EditObjects(objects => objects.LeaveOut(index))),
        AsMaster(editor, stem),
    ];

    private Findings? Song => editor.Findings;

    private Stem? Stem => Song?.Objects.ElementAtOrDefault(index);

    /// <summary>Only a whole file can be one.</summary>
    public static Choice AsMaster(SongEditor editor, Stem stem) => new(
        "Use as the master",
        stem.AllRecordings.ToArray() is [{ Input.Label: var path }]
            ? () => editor.EditObjects(objects => objects.MakeMaster(stem, path))
            : null);

    private void Paint(Color colour) =>
        editor.EditObjects(objects => objects.SetColour(index, new Colour(colour.R, colour.G, colour.B)));

    private async Task AskColour()
    {
        string present = Song?.Arrangement?.ColourOf(index)?.ToString() ?? "#";
        string typed = await editor.Messages.AskText($"The colour of {Name}", "Such as #3366FF.", present, "Use it");
        if (!Dsp.Colour.TryParse(typed, out Colour colour))
            throw new InputException($"{typed} is no colour. Type # and six digits, such as #3366FF.");
        editor.EditObjects(objects => objects.SetColour(index, colour));
    }
}

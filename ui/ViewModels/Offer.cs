using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Link;

namespace Ussr.Ui.ViewModels;

/// <summary>What the encoder's user offers listeners besides the objects: presets, colours and terms.</summary>
internal sealed partial class Offer : ObservableObject
{
    private readonly EditorLink _link;
    private readonly IReadOnlyList<Stem> _stems;
    private ArtistNotes _notes = ArtistNotes.None;

    public Offer(EditorLink link, IReadOnlyList<Stem> stems)
    {
        (_link, _stems) = (link, stems);
        Presets = [.. Enumerable.Range(0, ArtistNotes.MaxPresets).Select(place => new PresetLine(place, this))];
        Show(link.ChosenNotes);
    }

    public IReadOnlyList<PresetLine> Presets { get; }

    /// <summary>Why what was last typed has been refused; null if it has not.</summary>
    [ObservableProperty]
    public partial Notice? Refusal { get; private set; }

    public string Terms
    {
        get => _notes.Terms;
        set => Choose(() => new ArtistNotes(_notes.Presets, _notes.Colours, value, AsksNotToExport));
    }

    public bool AsksNotToExport
    {
        get => _notes.AsksNotToExport;
        set => Choose(() => new ArtistNotes(_notes.Presets, _notes.Colours, Terms, value));
    }

    /// <summary>Follows a project that is loaded, and stems that are renamed.</summary>
    public void Refresh()
    {
        if (_link.IsSettled) Show(_link.ChosenNotes);
    }

    /// <summary>Empty text gives the stem back its track's colour.</summary>
    public void SetColour(int index, string text) => Choose(() =>
    {
        Dictionary<int, Colour> colours = _notes.Colours.ToDictionary();
        if (string.IsNullOrWhiteSpace(text)) colours.Remove(index);
        else if (Colour.TryParse(text.Trim(), out Colour colour)) colours[index] = colour;
        else throw new ArgumentException("A colour is written #RRGGBB, as in #FF8000.");
        return new ArtistNotes(_notes.Presets, colours, Terms, AsksNotToExport);
    });

    /// <summary>Empty text removes the preset. Returns whether the text was taken.</summary>
    public bool SetPreset(int place, string text) => Choose(() =>
    {
        Preset[] typed = string.IsNullOrWhiteSpace(text) ? [] : [Preset.Parse(text, ObjectsNamed)];
        return new ArtistNotes(
            [.. _notes.Presets.Take(place), .. typed, .. _notes.Presets.Skip(place + 1)], _notes.Colours, Terms,
            AsksNotToExport);
    });

    private bool Choose(Func<ArtistNotes> make)
    {
        try
        {
            ArtistNotes notes = make();
            _link.ChooseNotes(notes);
            Refusal = null;
            Show(notes);
        }
        catch (ArgumentException error)
        {
            Refusal = new Notice(Tone.Fault, "That was not taken", error.Message);
        }
        return Refusal is null;
    }

    private void Show(ArtistNotes notes)
    {
        _notes = notes;
        OnPropertyChanged(nameof(Terms));
        OnPropertyChanged(nameof(AsksNotToExport));
        foreach ((int place, PresetLine line) in Presets.Index())
            line.Show(notes.Presets.ElementAtOrDefault(place)?.ToText(NameOf), isOnShow: place <= notes.Presets.Count);
        foreach (Stem stem in _stems)
            stem.ShowChosenColour(notes.Colours.TryGetValue(stem.Index, out Colour colour) ? $"{colour}" : "");
    }

    /// <summary>A stem goes by its name, or else by its number.</summary>
    private IEnumerable<int> ObjectsNamed(string name)
    {
        IEnumerable<int> Called(Func<Stem, string> word) => _stems
            .Where(stem => word(stem).Equals(name, StringComparison.OrdinalIgnoreCase)).Select(stem => stem.Index);
        return Called(stem => stem.Label).Any() ? Called(stem => stem.Label) : Called(stem => stem.Number);
    }

    private string NameOf(int index) =>
        ObjectsNamed(_stems[index].Label).Count() == 1 ? _stems[index].Label : _stems[index].Number;
}

/// <summary>One preset as a line of text, or the empty line in which the next is typed.</summary>
internal sealed partial class PresetLine(int place, Offer offer) : ObservableObject
{
    private string _taken = "";
    private string? _refused;

    public string Label => $"Preset {place + 1}";

    [ObservableProperty]
    public partial bool IsOnShow { get; private set; }

    /// <summary>What has been refused stays, to be put right.</summary>
    public string Text
    {
        get => _refused ?? _taken;
        set => _refused = offer.SetPreset(place, value) ? null : value;
    }

    public void Show(string? text, bool isOnShow)
    {
        IsOnShow = isOnShow;
        if (_taken == (text ?? "")) return;
        (_taken, _refused) = (text ?? "", null);
        OnPropertyChanged(nameof(Text));
    }
}

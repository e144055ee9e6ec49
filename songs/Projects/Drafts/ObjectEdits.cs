using System.Text.Json.Nodes;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Songs.Decode;
using Ussr.Songs.Preview;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Projects.Drafts;

/// <summary>
/// Makes one change to a song's objects. A new name is a group of one. Colours, pans, qualities and presets go by the
/// objects' names, so they are carried over.
/// </summary>
internal sealed class ObjectEdits
{
    private readonly SongDraft _song;
    private readonly SongContents _contents;

    /// <summary>For each part that is taken, the name of its group, or null if it has none.</summary>
    private readonly Dictionary<Stem, string?> _homes;

    public ObjectEdits(SongDraft song, SongContents contents)
    {
        (_song, _contents) = (song, contents);
        Objects = contents.Objects(song.Song);
        _homes = HomesIn(Objects);
    }

    public IReadOnlyList<Stem> Objects { get; }

    public IEnumerable<Stem> LeftOut => Parts.All.Where(part => !_homes.ContainsKey(part));

    private StemParts Parts => _contents.Parts;

    private JsonObject Json => _song.Json;

    private NamedObject[] Named => NamesOf(Objects);

    public Colour? ColourOf(int index) =>
        _song.Song.Colours.Where(given => IndexOf(given.Name) == index).Select(given => (Colour?)given.Colour)
            .LastOrDefault() ?? Parts.Of(Objects[index]).Select(part => part.Colour).FirstOrDefault(own => own != null);

    public void SetColour(int index, Colour colour)
    {
        JsonObject colours = Json["colours"] as JsonObject ?? [];
        foreach (string name in colours.Select(given => given.Key).Where(name => IndexOf(name) == index).ToArray())
            colours.Remove(name);
        colours[Objects[index].Name] = colour.ToString();
        Json.Put("colours", colours.DeepClone());
    }

    public void Rename(int index, string name)
    {
        name = SafeNames.Printable(name).Trim();
        if (name.Length == 0 || System.Text.Encoding.UTF8.GetByteCount(name) > Format.MaxNameBytes)
            throw new InputException($"A name has 1 to {Format.MaxNameBytes} letters, and fewer if they have accents.");
        if (Objects.Where((_, other) => other != index).Any(other => NamesClash(other.Name, name)))
            throw new InputException($"Another object is called {name}. To make one of the two, group them.");
        Move(Parts.Of(Objects[index]), name);
    }

    /// <summary>Two stems of one family get its name.</summary>
    public void Join(int index, int other)
    {
        static string? FamilyOf(Stem stem) => Families.Of([.. Families.Words(stem.Name)])?.Family;
        string? family = FamilyOf(Objects[index]);
        bool takesFamily = Objects[other].Members.Count == 0 && family is not null && family == FamilyOf(Objects[other])
            && !Objects.Where((_, at) => at != index && at != other).Any(stem => NamesClash(stem.Name, family));
        string name = takesFamily && family is not null ? family : Objects[other].Name;
        Move([.. Parts.Of(Objects[index]), .. Parts.Of(Objects[other])], name);
    }

    /// <summary>Makes a part an object of its own, whether it was in a group or left out.</summary>
    public void Release(Stem part) => Move([part], group: null);

    public void LeaveOut(int index)
    {
        if (Objects.Count == 1)
            throw new InputException("A song needs at least one stem.");
        Write(_homes.Where(home => !Parts.Of(Objects[index]).Contains(home.Key)).ToDictionary());
    }

    /// <summary>For a master that lay among the stems. It is then no stem, so no group may ask for it.</summary>
    public void MakeMaster(Stem stem, string path)
    {
        if (Objects.Count == 1)
            throw new InputException("A song needs at least one stem.");
        Write(_homes.Where(home => !Parts.Of(stem).Contains(home.Key)).ToDictionary());
        Json.Put("leaveOut", LeftOut.Select(Parts.PatternOf));
        Json.Put("stems", Json.TextsAt("stems").Where(given => given != path));
        _song.SetMaster(path);
    }

    public void Take(TooManyStemsException proposal)
    {
        Song song = _song.Song;
        Write(HomesIn(_contents.Objects(song with { Groups = [.. song.Groups, .. proposal.Groups] })));
        if (proposal.Master is not null)
            _song.SetMaster(proposal.Master);
    }

    /// <summary>Replaces any preset of the same title.</summary>
    /// <param name="preset">By the objects of a release of this song.</param>
    /// <param name="released">Those objects.</param>
    public void AddPreset(Preset preset, IReadOnlyList<NamedObject> released)
    {
        if (preset.Title.Contains(':'))
            throw new InputException("A preset's title cannot have a colon.");
        if (!released.Where(one => one.Index != Format.RestIndex).SequenceEqual(Named[..^1]))
            throw new InputException("The song's objects have been changed since this release. Release it again.");
        string[] others = [.. Json.TextsAt("presets").Where(text => !NamesClash(TitleOf(text), preset.Title))];
        if (others.Length >= ArtistNotes.MaxPresets)
            throw new InputException($"A song has up to {ArtistNotes.MaxPresets} presets. Remove one first.");
        Json.Put("presets", [.. others, preset.ToText(index => Named.First(one => one.Index == index).Name)]);
    }

    public void RemovePreset(int place) => Json.Put("presets", Json.TextsAt("presets").Where((_, at) => at != place));

    public static string TitleOf(string preset) => preset.Split(':')[0].Trim();

    private static bool NamesClash(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static NamedObject[] NamesOf(IReadOnlyList<Stem> objects) =>
    [
        .. objects.Take(Format.MaxStems).Select((stem, index) => new NamedObject(index, stem.Name)),
        new NamedObject(Format.RestIndex, Section.RestName),
    ];

    private int? IndexOf(string name) => ObjectChoice.Find(name, Named) is [var found, ..] ? found.Index : null;

    private Dictionary<Stem, string?> HomesIn(IReadOnlyList<Stem> objects) => objects
        .SelectMany(Parts.Of, (stem, part) => (part, stem.Members.Count > 0 ? stem.Name : null)).ToDictionary();

    private void Move(IReadOnlyList<Stem> parts, string? group)
    {
        Dictionary<Stem, string?> homes = new(_homes);
        foreach (Stem part in parts)
            homes[part] = parts.Count == 1 && group == part.Name ? null : group;
        Write(homes);
    }

    private void Write(Dictionary<Stem, string?> homes)
    {
        JsonObject groups = [];
        foreach (IGrouping<string?, Stem> group in Parts.All.Where(homes.ContainsKey).GroupBy(part => homes[part]))
        {
            if (group.Key is { } name)
                groups[name] = string.Join('|', group.Select(Parts.PatternOf));
        }
        _song.AddStems(Parts.BroughtByGroups);
        Json.Put("groups", groups);
        Json.Put("leaveOut", Parts.All.Where(part => !homes.ContainsKey(part)).Select(Parts.PatternOf));
        CarryOver(_contents.Objects(_song.Song));
    }

    private void CarryOver(IReadOnlyList<Stem> after)
    {
        // An object lives on under its name, or else as the one with the same parts.
        string? NameAfter(int index) => index == Format.RestIndex ? Section.RestName : (
            after.FirstOrDefault(stem => stem.Name == Objects[index].Name)
            ?? after.FirstOrDefault(stem => Parts.Of(stem).SequenceEqual(Parts.Of(Objects[index]))))?.Name;
        string? Carried(string name) => IndexOf(name) is { } index ? NameAfter(index) : name;

        // A stem keeps its pan inside a group.
        bool IsMember(string name) => after.Any(stem => stem.Members.Any(part => NamesClash(part.Name, name)));
        Rekey("colours", Carried);
        Rekey("qualities", Carried);
        Rekey("pans", name => IsMember(name) ? name : Carried(name));
        Json.ChangeTexts("presets", text => CarryOver(text, NameAfter));
    }

    private string CarryOver(string presetText, Func<int, string?> nameAfter)
    {
        try
        {
            var preset = Preset.Parse(presetText, name => IndexOf(name) is { } index ? [index] : []);
            ObjectSetting[] kept = [.. preset.Settings.Select((setting, index) =>
                setting == default || nameAfter(index) is null ? default : setting)];
            return new Preset(preset.Title, kept).ToText(index => nameAfter(index) ?? "");
        }
        catch (ArgumentException)
        {
            // It was wrong before, and a release will say why.
            return presetText;
        }
    }

    private void Rekey(string key, Func<string, string?> nameAfter)
    {
        JsonObject table = [];
        foreach ((string name, JsonNode? value) in Json[key] as JsonObject ?? [])
        {
            if (nameAfter(name) is { } kept)
                table[kept] = value?.DeepClone();
        }
        Json.Put(key, table);
    }
}

using Ussr.Dsp;
using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Songs.Projects;

/// <summary>One of a project's songs.</summary>
/// <param name="Name">As it was written.</param>
/// <param name="Song">With its paths made relative to where the program runs.</param>
/// <param name="Qualities">Its stems' own figures, in every delivery.</param>
/// <param name="Source">What the file says of it.</param>
internal sealed record ProjectSong(string Name, Song Song, IReadOnlyList<ObjectValue> Qualities, Setting Source)
{
    public string FileName => SafeNames.ForFile(Name);

    public static ProjectSong Read(Setting given, string folder)
    {
        given.AllowOnly(
            "name", "stems", "mix", "offset", "groups", "leaveOut", "pans", "subfolders", "channels", "timeStamps",
            "qualities", "presets", "colours", "terms", "askNotToExport");
        IReadOnlyList<Setting> stems = given.Required("stems").Items;
        var song = new Song([.. stems.Select(path => Path.Combine(folder, path.Text))])
        {
            Master = given["mix"] is { } mix ? Path.Combine(folder, mix.Text) : null,
            OffsetSamples = given["offset"]?.Whole,
            Groups = [.. Fields(given["groups"]).SelectMany(group => Groups(group, folder))],
            LeftOut = [.. given["leaveOut"]?.Items.Select(pattern => pattern.Text) ?? []],
            Pans = [.. Fields(given["pans"]).Select(Pan)],
            TakesSubfolders = given["subfolders"]?.IsOn ?? false,
            Channels =
                given["channels"] is { } list ? OptionKeys.Checked(given, () => ChannelPick.Parse(list.Text)) : null,
            FollowsTimeStamps = given["timeStamps"]?.IsOn ?? false,
            Presets = [.. given["presets"]?.Items.Select(preset => preset.Text) ?? []],
            Colours = [.. Fields(given["colours"]).Select(ColourOf)],
            Terms = given["terms"]?.Text ?? "",
            AsksNotToExport = given["askNotToExport"]?.IsOn ?? false,
        };
        return stems.Count == 0
            ? throw given.Required("stems").Takes("one path or more")
            : new ProjectSong(given.Required("name").Text, song, QualitiesIn(given), given);
    }

    public static ObjectValue[] QualitiesIn(Setting owner) =>
        [.. Fields(owner["qualities"]).Select(own => new ObjectValue(own.Key, Quality(own)))];

    public static double Quality(Setting given) => given.Number is >= QualityTarget.MinDb and <= QualityTarget.MaxDb
        ? given.Number
        : throw given.Takes($"a quality from {QualityTarget.MinDb} to {QualityTarget.MaxDb} dB");

    private static IReadOnlyList<Setting> Fields(Setting? table) => table?.Fields ?? [];

    /// <summary>A pattern that is a path is relative to the project, as all paths are.</summary>
    private static IEnumerable<StemGroup> Groups(Setting named, string folder) =>
        from pattern in named.Items
        let path = Path.Combine(folder, pattern.Text)
        select new StemGroup(named.Key, Path.Exists(path) ? path : pattern.Text);

    private static ObjectValue Pan(Setting given) => Math.Abs(given.Number) <= 100
        ? new ObjectValue(given.Key, given.Number / 100)
        : throw given.Takes("a pan from -100 to 100");

    private static ObjectColour ColourOf(Setting given) => Colour.TryParse(given.Text, out Colour colour)
        ? new ObjectColour(given.Key, colour)
        : throw given.Takes("a colour such as \"#3366ff\"");
}

using Ussr.Dsp;
using Ussr.Songs.Decode;
using Ussr.Songs.Stems;

namespace Ussr.Songs;

/// <summary>A remix, by the objects' names or numbers. Where a name is given twice, the later wins.</summary>
public sealed record RemixSettings
{
    /// <summary>The title of one of the song's presets, to start from.</summary>
    public string? Preset { get; init; }

    /// <summary>In dB, up to <see cref="Remixer.MaxGainDb"/>. At <see cref="Remixer.OffDb"/> it is off.</summary>
    public IReadOnlyList<ObjectValue> Gains { get; init; } = [];

    /// <summary>From -1 (left) to 1 (right). At 0 an object is where it was mixed.</summary>
    public IReadOnlyList<ObjectValue> Pans { get; init; } = [];

    /// <summary>The objects to leave out.</summary>
    public IReadOnlyList<string> Mutes { get; init; } = [];

    /// <summary>If there are any, the only objects to be heard.</summary>
    public IReadOnlyList<string> Solos { get; init; } = [];

    /// <summary>Turns the whole remix up or down, within the range of a gain.</summary>
    public double OutputGainDb { get; init; }

    private IEnumerable<string> Names => Gains.Concat(Pans).Select(item => item.Name).Concat(Mutes).Concat(Solos);

    internal void Check()
    {
        WrongOption.CheckPans(Pans);
        string range = $"decibels up to +{Remixer.MaxGainDb}";
        WrongOption.Check(OutputGainDb <= Remixer.MaxGainDb, nameof(OutputGainDb), range, OutputGainDb);
        foreach (ObjectValue gain in Gains)
            WrongOption.Check(gain.Value <= Remixer.MaxGainDb, nameof(Gains), range, gain.Value);
    }

    /// <summary>Whether the preset and every object that is named are in what has been heard of a mix.</summary>
    internal bool AreAllIn(MixScan scan) =>
        (Preset is null || scan.Sections.Any(section => PresetIn(section) is not null))
        && Names.All(name => ObjectChoice.Find(name, scan.Objects).Length > 0);

    internal void RequireAllIn(MixScan scan, Work work)
    {
        foreach (string name in Names)
            ObjectChoice.Require(name, [.. scan.Objects], work);
        if (AreAllIn(scan))
            return;
        string[] titles = [.. scan.Sections.SelectMany(section => section.Notes.Presets, (_, one) => one.Title)];
        throw WrongOption.Of($"No preset is called '{Preset}'. " +
            (titles is [] ? "The song has none." : $"There are: {string.Join(", ", titles.Distinct())}."));
    }

    /// <summary>Sets every object's controls for one song.</summary>
    /// <param name="remixer">The decoder's.</param>
    /// <param name="song">The song.</param>
    /// <param name="everyObject">Those of all songs in the file, among which the names are looked up.</param>
    internal void Apply(Remixer remixer, Section song, NamedObject[] everyObject)
    {
        NamedObject[] objects = song.Objects;
        IReadOnlyList<ObjectSetting> preset = PresetIn(song)?.Settings ?? new ObjectSetting[Format.MaxObjects];
        bool hasSolo = Solos.Count > 0 || preset.Any(setting => setting.IsSoloed);
        foreach ((int index, ObjectSetting own) in preset.Index())
        {
            bool Means(string name) =>
                ObjectChoice.Find(name, everyObject).Any(found => found.Index == index && objects.Contains(found));
            double Given(IEnumerable<ObjectValue> values, double otherwise) =>
                values.Where(item => Means(item.Name)).Select(item => item.Value).LastOrDefault(otherwise);
            remixer.SetGain(index, Given(Gains, own.GainDb));
            remixer.SetPan(index, Given(Pans, own.Pan));
            // A solo is spelt as mutes, so that a song without the soloed object is silent.
            bool isSoloed = own.IsSoloed || Solos.Any(Means);
            remixer.SetMute(index, own.IsMuted || Mutes.Any(Means) || (hasSolo && !isSoloed));
        }
    }

    private Preset? PresetIn(Section song) => Preset is null ? null : song.Notes.FindPreset(Preset);
}

using Ussr.Dsp;
using Ussr.Songs.Stems;

namespace Ussr.Songs;

/// <summary>A remix, by the objects' names or numbers. Where a name is given twice, the later wins.</summary>
public sealed record RemixSettings
{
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

    internal IEnumerable<string> Names => Gains.Concat(Pans).Select(item => item.Name).Concat(Mutes).Concat(Solos);

    internal void Check()
    {
        WrongOption.CheckPans(Pans);
        string range = $"decibels up to +{Remixer.MaxGainDb}";
        WrongOption.Check(OutputGainDb <= Remixer.MaxGainDb, nameof(OutputGainDb), range, OutputGainDb);
        foreach (ObjectValue gain in Gains)
            WrongOption.Check(gain.Value <= Remixer.MaxGainDb, nameof(Gains), range, gain.Value);
    }

    /// <summary>Sets every object's controls for one song.</summary>
    /// <param name="remixer">The decoder's.</param>
    /// <param name="objects">The song's objects.</param>
    /// <param name="everyObject">Those of all songs in the file, among which the names are looked up.</param>
    internal void Apply(Remixer remixer, NamedObject[] objects, NamedObject[] everyObject)
    {
        for (int index = 0; index < Format.MaxObjects; index++)
        {
            bool Means(string name) =>
                ObjectChoice.Find(name, everyObject).Any(found => found.Index == index && objects.Contains(found));
            remixer.SetGain(index, Gains.LastOrDefault(gain => Means(gain.Name)).Value);
            remixer.SetPan(index, Pans.LastOrDefault(pan => Means(pan.Name)).Value);
            // A solo is spelt as mutes, so that a song without the soloed object is silent.
            remixer.SetMute(index, Mutes.Any(Means) || (Solos.Count > 0 && !Solos.Any(Means)));
        }
    }
}

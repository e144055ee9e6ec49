using Ussr.Dsp.Notes;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp;

/// <summary>One object's controls in a <see cref="Preset"/>. The default leaves it as it was mixed.</summary>
/// <param name="GainDb">From <see cref="Remixer.OffDb"/> to <see cref="Remixer.MaxGainDb"/>, kept to a tenth.</param>
/// <param name="Pan">From -1 (left) to 1 (right), kept to a hundredth.</param>
/// <param name="IsMuted">Whether it is left out.</param>
/// <param name="IsSoloed">Whether it is among the only ones to be heard.</param>
public readonly record struct ObjectSetting(
    double GainDb = 0, double Pan = 0, bool IsMuted = false, bool IsSoloed = false);

/// <summary>A remix that the artist has named. It never changes.</summary>
public sealed class Preset
{
    /// <summary>The longest title, in bytes of UTF-8.</summary>
    public const int MaxTitleBytes = MaxNameBytes;

    /// <summary>Makes a preset.</summary>
    /// <param name="title">One line, not empty.</param>
    /// <param name="settings">By object index. Objects past its end stay as they were mixed.</param>
    /// <exception cref="ArgumentException">Something is out of range; the message says what.</exception>
    public Preset(string title, IReadOnlyList<ObjectSetting> settings)
    {
        Title = PlainText.Checked(title, "A preset's title", MaxTitleBytes);
        if (Title.Length == 0)
            throw new ArgumentException("A preset needs a title.");
        if (settings.Count > MaxObjects)
            throw new ArgumentException($"A preset sets at most {MaxObjects} objects.");
        Settings = [.. Enumerable.Range(0, MaxObjects).Select(index => Rounded(settings.ElementAtOrDefault(index)))];
    }

    /// <summary>Safe to show as text, but not as a path or as markup.</summary>
    public string Title { get; }

    /// <summary>One for each object index, with Rest last.</summary>
    public IReadOnlyList<ObjectSetting> Settings { get; }

    /// <summary>
    /// Reads <c>TITLE:NAME=SETTING,...</c>. A setting is <c>mute</c>, <c>solo</c>, a gain in dB, or a pan from
    /// <c>L100</c> to <c>R100</c>. An object that is named again takes both: <c>Wide:guitar=-3,guitar=L40</c>.
    /// </summary>
    /// <param name="text">The title ends at its first colon.</param>
    /// <param name="objectsNamed">Gives the indices of the objects that a name means.</param>
    /// <exception cref="ArgumentException">It cannot be read or a name is unknown; the message says why.</exception>
    public static Preset Parse(string text, Func<string, IEnumerable<int>> objectsNamed) =>
        PresetText.Parse(text, objectsNamed);

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    /// <param name="nameOf">Gives the name of an object, by its index.</param>
    public string ToText(Func<int, string> nameOf) => PresetText.Write(this, nameOf);

    /// <summary>Sets every object's gain, pan, mute and solo. The output's gain stays.</summary>
    public void ApplyTo(Remixer remixer)
    {
        for (int index = 0; index < MaxObjects; index++)
        {
            remixer.SetGain(index, Settings[index].GainDb);
            remixer.SetPan(index, Settings[index].Pan);
            remixer.SetMute(index, Settings[index].IsMuted);
            remixer.SetSolo(index, Settings[index].IsSoloed);
        }
    }

    private static ObjectSetting Rounded(ObjectSetting setting) => setting switch
    {
        { GainDb: not <= Remixer.MaxGainDb } =>
            throw new ArgumentException($"A preset's gains go up to +{Remixer.MaxGainDb} dB."),
        { Pan: not (>= -1 and <= 1) } => throw new ArgumentException("A preset's pans go from L100 to R100."),
        _ => setting with
        {
            GainDb = Math.Round(Math.Max(setting.GainDb, Remixer.OffDb) * NotesSyntax.StepsPerDb)
                / NotesSyntax.StepsPerDb,
            Pan = Math.Round(setting.Pan * NotesSyntax.StepsPerSide) / NotesSyntax.StepsPerSide,
        },
    };
}

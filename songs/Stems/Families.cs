using System.Text.RegularExpressions;

namespace Ussr.Songs.Stems;

/// <summary>Tells a stem's family of instruments from the words that producers use in its name.</summary>
internal static partial class Families
{
    // The first family that has one of a name's words takes it, so a bass drum is drums and a synth bass is bass.
    private static readonly (string Name, string[] Words)[] All =
    [
        Family("backing", "bgvox bgv bv bvox backing backingvox backingvocal choir harmony adlib"),
        Family("vocals", "vox vocal voc voice leadvox leadvocal rap singer"),
        Family(
            "drums",
            "drum drumkit kit kick kik bd snare snr sn sd hat hihat hh tom floortom overhead oh cymbal crash ride " +
            "clap rim beat breakbeat"),
        Family("percussion", "perc percussion prc shaker tamb tambourine conga bongo cowbell clave snap triangle"),
        Family("bass", "bass sub subbass bassdi bassamp"),
        Family("guitars", "guitar gtr git elecgtr acgtr acoustic banjo mandolin ukulele"),
        Family("keys", "key keyboard piano pno rhodes wurlitzer wurli organ hammond clav mallet"),
        Family("strings", "string violin vln viola cello celli fiddle harp"),
        Family("winds", "brass horn trumpet trombone tuba sax saxophone flute clarinet oboe bassoon"),
        Family("synths", "synth syn pad arp pluck stab lead chord melody sine beep"),
        // These words mean drums only where no instrument is named: a piano plays fills too.
        Family("drums", "break top fill"),
        Family("effects", "fx sfx effect sweep rise riser impact noise texture ambience reverb delay build"),
    ];

    /// <summary>A name's words, which also end before a capital or a digit: "LeadVox2" is "lead", "vox".</summary>
    public static IEnumerable<string> Words(string name) =>
        Word().Matches(name).Select(word => word.Value.ToLowerInvariant());

    /// <summary>The family, and the word that shows it.</summary>
    public static (string Family, string Word)? Of(IReadOnlyList<string> words) => All
        .SelectMany(family => family.Words.Where(known => words.Contains(known) || words.Contains(known + "s"))
            .Select(known => ((string, string)?)(family.Name, known)))
        .FirstOrDefault();

    private static (string, string[]) Family(string name, string words) => (name, words.Split(' '));

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|(?:\p{Lu}\p{M}*)+(?!\p{Ll})")]
    private static partial Regex Word();
}

using Ussr.Files;
using static Ussr.RoundTrip.MasteringChain;

namespace Ussr.RoundTrip;

/// <summary>What a user brings, and what should come back.</summary>
/// <param name="Stems">The stems as they were exported.</param>
/// <param name="Master">The finished master.</param>
/// <param name="Heard">Each of those stems as it sounds in the master.</param>
public sealed record MasterCase(Song Stems, AudioClip Master, Song Heard)
{
    public const string Ducked = "ducked", Ridden = "ridden", Muted = "muted for a while";
    public const string ExportedLimited = "exported through the limiter", StemMastered = "stem mastered";
    public const string VocalAlone = "vocal alone", LimitedVocalAlone = "vocal alone, behind a limiter";

    private static readonly Dictionary<string, Func<Song, MasterCase>> WithoutPlugins = new()
    {
        [Ducked] = song => Summed(song, Limited(song.Ducked())),
        [Ridden] = song => Summed(song, Limited(song.Ridden())),
        [Muted] = song => Summed(song, Limited(song.MutedForAWhile())),
        [ExportedLimited] = song => Summed(song.EachLimitedAlone(), Limited(song)),
        [StemMastered] = song => Summed(song, Limited(song.StemMastered())),
        [VocalAlone] = song => Summed(song, song).WithOnlyTheVocal(),
        [LimitedVocalAlone] = song => Summed(song, Limited(song)).WithOnlyTheVocal(),
    };

    /// <param name="song">The stems as they were mixed.</param>
    /// <param name="recipe">One of the constants here, or stages of a <see cref="PluginChain"/>.</param>
    /// <param name="cache">For what plugins make.</param>
    public static MasterCase Of(Song song, string recipe, MasterCache cache) =>
        WithoutPlugins.GetValueOrDefault(recipe)?.Invoke(song) ?? Summed(song, song.ThroughPlugins(recipe, cache));

    public static IEnumerable<StudioPlugin> PluginsOf(string recipe) =>
        WithoutPlugins.ContainsKey(recipe) ? [] : PluginChain.PluginsOf(recipe);

    /// <summary>Writes the user's files into a folder, and returns the arguments that give them to "encode".</summary>
    public string[] Write(string folder)
    {
        string stems = Directory.CreateDirectory(Path.Join(folder, "stems")).FullName;
        string master = Path.Join(folder, "master.wav");
        string[] files = [.. Stems.Names.Select(name => Path.Join(stems, name + ".wav"))];
        foreach ((string file, AudioClip stem) in files.Zip(Stems.Stems))
            stem.Write(file);
        Master.Write(master);
        return [.. files, "--mix", master];
    }

    /// <summary>The stems' objects, from a folder that "split" wrote.</summary>
    public AudioClip[] ReadObjects(string folder) =>
        [.. Heard.Names.Select(name => AudioClip.Read(Path.Join(folder, name + ".wav")))];

    public double[] Sdrs(IEnumerable<AudioClip> objects) =>
        [.. Heard.Stems.Zip(objects, (truth, estimate) => truth.SdrOf(estimate))];

    /// <summary>A figure for each object, as a line for a log.</summary>
    public string Listed(IEnumerable<double> decibels) =>
        string.Join(", ", Heard.Names.Zip(decibels, (name, figure) => $"{name} {figure:0.0}"));

    private static MasterCase Summed(Song stems, Song heard) => new(stems, heard.Sum(), heard);

    /// <summary>All that a karaoke release needs. The vocal is the last stem of every song.</summary>
    private MasterCase WithOnlyTheVocal()
    {
        Song Only(Song song) => new([song.Names[^1]], [song.Stems[^1]]);
        return this with { Stems = Only(Stems), Heard = Only(Heard) };
    }
}

using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs;

namespace Ussr.Evaluation.Demo;

/// <summary>The built-in song: its stems, their encoded mix, and three remixes of that.</summary>
public static class DemoSong
{
    /// <summary>The encoded mix's file.</summary>
    public const string MixName = "mix.wav";

    /// <summary>The stems, each of which has a file in the folder "stems".</summary>
    public static IEnumerable<string> StemNames => Part.All.Select(part => part.Name);

    /// <summary>Each remix's file, and what it is.</summary>
    public static IReadOnlyList<(string Name, string Description, RemixSettings Settings)> Remixes { get; } =
    [
        ("remix-no-flute.wav", "the melody muted", new() { Mutes = ["flute"] }),
        ("remix-drums-and-bass.wav", "the rhythm section soloed", new() { Solos = ["drums", "bass"] }),
        ("remix-guitar-up.wav", "the guitar louder and on the left, the keys on the right", new()
        {
            Gains = [new("guitar", 6), new("drums", -3)],
            Pans = [new("guitar", -0.9), new("keys", 0.9)],
        }),
    ];

    /// <summary>Writes them all in a folder.</summary>
    public static void Write(
        string folder, bool mayReplace, IProgress<SongProgress>? progress, CancellationToken cancellation)
    {
        const int Bits = 24;
        var mix = new Mix(Path.Join(folder, MixName));
        var song = new Song([.. StemNames.Select(name => Path.Join(folder, "stems", name + ".wav"))]);
        using (var early = new OutputFiles([], mayReplace))
        {
            foreach (string path in song.Stems.Append(mix.Path).Concat(Remixes.Select(r => Path.Join(folder, r.Name))))
                early.Check(path);
        }

        var track = new Track();
        foreach ((Part part, string path) in Part.All.Zip(song.Stems))
        {
            using var outputs = new OutputFiles([], mayReplace);
            part.Record(track, AudioWriter.Wav(outputs.Create(path), AudioFormat.Stereo(Track.SampleRate, Bits)));
            cancellation.ThrowIfCancellationRequested();
            outputs.Commit();
        }
        song.Release(mix.Path, new() { MayReplace = mayReplace, NoCheck = true }, progress, cancellation);
        var options = new ExportOptions { Bits = Bits, MayReplace = mayReplace };
        foreach ((string name, _, RemixSettings remix) in Remixes)
            mix.Remix(Path.Join(folder, name), remix, options, progress, cancellation);
    }
}

using Ussr.Files;

namespace Ussr.EditorBench;

/// <summary>A song as raw samples for the native host: a stereo pair for each bus.</summary>
public sealed record Take(string Path, int Buses, int SampleRate);

/// <summary>The built-in song, in the forms that the native host plays.</summary>
public sealed class Takes
{
    private readonly string _folder;
    private readonly AudioClip[] _stems;

    /// <param name="folder">Where to keep the files.</param>
    public Takes(string folder)
    {
        _folder = folder;
        Command.Run(Ussr, "demo", "-o", PathOf("demo")).Succeeded();
        string[] files = [.. Directory.GetFiles(PathOf("demo/stems")).Order(StringComparer.Ordinal)];
        _stems = [.. files.Select(AudioClip.Read)];
        Names = [.. files.Select(file => Path.GetFileNameWithoutExtension(file))];
        Mix = Interleave("mix", [AudioClip.Read(PathOf("demo/mix.wav"))]);
        Stems = Interleave("stems", [Sum(_stems), .. _stems]);
        Bass = Encode("bass", PathOf("demo/stems/bass.wav"));
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The encoded mix, for a decoder.</summary>
    public Take Mix { get; }

    /// <summary>The stems' sum and then the stems, for an encoder.</summary>
    public Take Stems { get; }

    /// <summary>The bass alone, encoded. A band's pucks shift as their places are learnt, but this one stays.</summary>
    public Take Bass { get; }

    private static string Ussr => Checkout.Artifact("linux-x64/ussr");

    /// <summary>A mix of sixteen shifted copies of the song's stems, and one more for Rest.</summary>
    public Take EncodeSeventeen()
    {
        string stems = Directory.CreateDirectory(PathOf("sixteen")).FullName;
        AudioClip[] copies = [.. Enumerable.Range(0, 17).Select(index => Shift(_stems[index % _stems.Length], index))];
        foreach ((int index, AudioClip copy) in copies[..16].Index())
            copy.Write(Path.Join(stems, $"{index + 1:00}.wav"));
        Sum(copies).Write(PathOf("master.wav"));
        return Encode("seventeen", stems, "--mix", PathOf("master.wav"));
    }

    private static AudioClip Shift(AudioClip clip, int steps)
    {
        int by = steps * clip.Length / 23;
        double[] Turn(double[] samples) => [.. samples[by..].Concat(samples[..by]).Select(sample => sample / 2)];
        return clip with { Left = Turn(clip.Left), Right = Turn(clip.Right) };
    }

    private static AudioClip Sum(AudioClip[] clips) => clips.Aggregate((sum, clip) => sum with
    {
        Left = [.. sum.Left.Zip(clip.Left, (a, b) => a + b)],
        Right = [.. sum.Right.Zip(clip.Right, (a, b) => a + b)],
    });

    private string PathOf(string name) => Path.Join(_folder, name);

    private Take Encode(string name, params string[] arguments)
    {
        string mix = PathOf(name + ".wav");
        Command.Run(Ussr, ["encode", .. arguments, "-o", mix]).Succeeded();
        return Interleave(name, [AudioClip.Read(mix)]);
    }

    private Take Interleave(string name, AudioClip[] buses)
    {
        string path = PathOf(name + ".f32");
        using var file = new BinaryWriter(new BufferedStream(File.Create(path)));
        for (int at = 0; at < buses[0].Length; at++)
        {
            foreach (AudioClip bus in buses)
            {
                file.Write((float)bus.Left[at]);
                file.Write((float)bus.Right[at]);
            }
        }
        return new Take(path, buses.Length, buses[0].SampleRate);
    }
}

using System.Runtime.InteropServices;

namespace Ussr.Studio.Tests;

/// <summary>Pieces of real songs, cut, mastered and read by ffmpeg.</summary>
internal static class Sounds
{
    public const int Rate = 44_100;

    private static readonly Dictionary<(string, int), string> Cuts = [];

    /// <summary>
    /// Puts stems/ and master.wav in a folder. The master is the stems' sum, 1000 samples late and limited.
    /// </summary>
    public static string Song(string folder, string name = "reggae", int seconds = 5)
    {
        string cut = Cuts.GetValueOrDefault((name, seconds)) ?? (Cuts[(name, seconds)] = Cut(name, seconds));
        Directory.CreateDirectory(Path.Join(folder, "stems"));
        foreach (string file in Directory.GetFiles(cut, "*", SearchOption.AllDirectories))
            File.Copy(file, Path.Join(folder, Path.GetRelativePath(cut, file)));
        return folder;
    }

    /// <summary>Interleaved.</summary>
    public static float[] Read(string path)
    {
        using var scratch = new ScratchFolder();
        Ffmpeg("-i", path, "-ac", "2", "-f", "f32le", scratch["raw"]);
        return [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(scratch["raw"]))];
    }

    /// <summary>How far the difference lies under what is wanted.</summary>
    public static double MatchDb(ReadOnlySpan<float> wanted, ReadOnlySpan<float> heard)
    {
        double signal = 0, error = 0;
        for (int i = 0; i < heard.Length; i++)
            (signal, error) = (signal + Math.Pow(wanted[i], 2), error + Math.Pow(wanted[i] - heard[i], 2));
        return 10 * Math.Log10(signal / error);
    }

    public static void Ffmpeg(params string[] arguments) =>
        Command.Run(Checkout.Tool("ffmpeg", "ffmpeg"), ["-v", "error", "-y", .. arguments]).Succeeded();

    private static string Cut(string name, int seconds)
    {
        string folder = Path.Join(Checkout.Root, "artifacts", "cuts", $"{name}-{seconds}");
        if (File.Exists(Path.Join(folder, "master.wav"))) return folder;
        string[] stems = [.. Directory.GetFiles(Checkout.Shared($"songs/{name}")).Order()];
        string Stem(string path) => Path.Join(folder, "stems", Path.GetFileNameWithoutExtension(path) + ".wav");
        Directory.CreateDirectory(Path.Join(folder, "stems"));
        foreach (string stem in stems)
            Ffmpeg("-i", stem, "-t", $"{seconds}", "-ar", $"{Rate}", "-ac", "2", "-c:a", "pcm_s24le", Stem(stem));
        Ffmpeg(
        [
            .. stems.SelectMany(stem => (string[])["-i", Stem(stem)]), "-filter_complex",
            $"amix={stems.Length}:normalize=0,alimiter=limit=0.8:level=0:latency=1,adelay=1000S:all=1",
            "-c:a", "pcm_s24le", Path.Join(folder, "master.wav"),
        ]);
        return folder;
    }
}

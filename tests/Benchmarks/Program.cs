using System.ComponentModel;
using Ussr.Benchmarks;

// Started by "./build.sh bench" with the build's folder, the folder of songs, and the parts to run.
string[] known = ["quality", "releases", "masters", "commands", "fft", "plugin", "neighbours", "growth", "studio"];
string[] parts = args.Length > 2 ? args[2..] : known;
if (args.Length < 2 || parts.Except(known).Any())
{
    Console.Error.WriteLine($"usage: ./build.sh bench [SONGS_FOLDER] [{string.Join(" | ", known)}]...");
    return 2;
}

DirectoryInfo scratch = Directory.CreateTempSubdirectory("ussr-bench-");
try
{
    string ussr = Path.Combine(args[0], "ussr"), bundle = Path.Combine(args[0], "USSR.vst3");
    string[] songs = [.. Directory.GetDirectories(args[1]).Order(StringComparer.Ordinal)];
    var material = new Material(songs, scratch.FullName, new MasterCache(Path.Combine(args[0], "..", "masters")));
    foreach (string part in parts)
    {
        Console.WriteLine();
        Action run = part switch
        {
            "quality" => () => QualityBenchmark.Run(songs),
            "releases" => () => new ReleaseBenchmark(ussr, material).Run(songs),
            "masters" => () => new MasterBenchmark(ussr, material).Run(songs),
            "commands" => () => CommandBenchmark.AgainstOpus(ussr, material),
            "growth" => () => CommandBenchmark.Growth(ussr, material),
            "neighbours" => () => NeighbourBenchmark.Run(bundle, material),
            "studio" => new StudioBenchmark(args[0], material).Run,
            "fft" => FftBenchmark.Run,
            _ => () => PluginBenchmark.Run(bundle, material),
        };
        run();
    }
    return 0;
}
catch (Exception error) when (error is IOException or InvalidDataException or DllNotFoundException or Win32Exception)
{
    Console.Error.WriteLine(
        $"{error.Message}\nThe peers and the timer are in Debian's ffmpeg, opus-tools, libfftw3-dev and time."
        + "\nThe mastering plugins are in lsp-plugins-lv2, x42-plugins, calf-plugins and zam-plugins.");
    return 1;
}
finally
{
    scratch.Delete(recursive: true);
}

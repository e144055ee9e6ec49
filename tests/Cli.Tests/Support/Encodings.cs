[assembly: AssemblyFixture(typeof(Encodings))]

namespace Ussr.Cli.Tests.Support;

/// <summary>Real songs that several tests want encoded in the same way. The files must not be changed.</summary>
public sealed class Encodings : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly Once<string, Encoding> _made = new();

    /// <summary>The stems' sum, with a watermark.</summary>
    public Encoding Marked(string song, int bits = 24) => Get(song, $"{bits}", _ => ["--bits", $"{bits}"]);

    /// <summary>The stems' sum as it is, and a sidecar.</summary>
    public Encoding WithSidecar(string song) =>
        Get(song, "sidecar", files => ["--no-watermark", "--sidecar", files.SidecarPath]);

    /// <summary>A master, which is known by the name of its chain.</summary>
    public Encoding Mastered(string song, string chain, AudioClip master) =>
        Get(song, chain, files => ["--mix", master.Save(files.MasterPath)]);

    public void Dispose() => _scratch.Dispose();

    private Encoding Get(string song, string way, Func<Encoding, string[]> options) => _made.Get($"{song} {way}", () =>
    {
        var files = new Encoding(_scratch[$"{song} {way}"]);
        string stems = Checkout.Shared($"songs/{song}");
        return files with { Report = RunUssr(["encode", stems, "-o", files.MixPath, .. options(files)]) };
    });

    public sealed record Encoding(string Name, Command Report = null)
    {
        public string MixPath => Name + ".wav";

        public string SidecarPath => Name + ".ussr";

        public string MasterPath => Name + " master.wav";
    }
}

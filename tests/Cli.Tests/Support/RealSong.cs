namespace Ussr.Cli.Tests.Support;

/// <summary>One of the real multitracks. Each is read once for all tests, so its samples must not be changed.</summary>
internal sealed record RealSong(string Name, string Folder, IReadOnlyDictionary<string, AudioClip> Stems)
{
    private static readonly Once<string, RealSong> Read = new();

    public static IEnumerable<RealSong> All =>
        Directory.GetDirectories(Checkout.Shared("songs")).Order().Select(folder => Of(Path.GetFileName(folder)));

    public double Seconds => (double)Stems.Values.First().Length / Stems.Values.First().SampleRate;

    public static RealSong Of(string name)
    {
        string folder = Checkout.Shared($"songs/{name}");
        return Read.Get(name, () => new RealSong(name, folder, ReadAll(folder)));
    }

    /// <summary>The SDR of the worst second of any object in a folder of separated ones.</summary>
    public double WorstSecondDb(string separated) =>
        Stems.Min(stem => stem.Value.WorstSecondDb(AudioClip.Read(Path.Join(separated, stem.Key + ".wav"))));

    /// <summary>The mean SDR of a folder of separated objects, which is then deleted.</summary>
    public double Score(string separated)
    {
        double sdr = MeanSdr(Stems, separated);
        Directory.Delete(separated, recursive: true);
        Log($"{Name}: {sdr:0.0} dB");
        return sdr;
    }
}

using Ussr.Files;
using static Ussr.RoundTrip.StudioPlugin;

namespace Ussr.RoundTrip;

/// <summary>
/// Mastering chains of other people's plugins, with a known truth. Each stem goes through a plugin alone, with the
/// stems' sum on the sidechain, so it gets the very gains and filters that the sum would. No model of ours is involved.
/// </summary>
public static class PluginChain
{
    public const string Usual = "eq glue shelves limit";

    /// <summary>Calf's split-band de-esser, then its compressor.</summary>
    public const string ByCalf = "deess squeeze";

    /// <summary>Zam's dynamic bell, then its compressor.</summary>
    public const string ByZam = "dip pump";

    private const string CalfPeaks = "sc_route=1|detection=1|stereo_link=1|ratio=4";

    private static readonly string FourBands = string.Join('|', Enumerable.Range(0, 4).Select(index => 2 * index)
        .Select(band => $"sce_{band}=1|al_{band}=0.04|cr_{band}=2.5|at_{band}=15|rt_{band}=100"));

    private static readonly Dictionary<string, Stage> Known = new()
    {
        // A low cut, two bells and air.
        ["eq"] = new(X42("fil4"), Sidechain.None, "HighPass=1|HPfreq=28|HSsec=1|HSfreq=9000|HSgain=2|" +
            "sec2=1|freq2=180|gain2=-2|q2=0.8|sec3=1|freq3=2800|gain3=1.5|q3=1.2"),
        ["glue"] = new(Lsp("sc_compressor_stereo"), Sidechain.Stereo, "sct=2|al=0.08|cr=3|at=10|rt=150"),

        // One compressor, with crossovers and then in its default mode, which moves shelves as a dynamic EQ does.
        ["bands"] = new(Lsp("sc_mb_compressor_stereo"), Sidechain.Stereo, $"mode=0|{FourBands}"),
        ["shelves"] = new(Lsp("sc_mb_compressor_stereo"), Sidechain.Stereo, $"mode=1|{FourBands}"),

        // Each stem keeps its own share of the tail.
        ["room"] = new(Calf("Reverb"), Sidechain.None, "amount=0.06|decay_time=1.2"),

        // Pushed by 5 dB, and oversampled. It delays the master, and the truth with it.
        ["limit"] = new(Lsp("sc_limiter_stereo"), Sidechain.Stereo, "extsc=1|th=0.28117066|ovs=3"),
        ["deess"] = new(Calf("SidechainCompressor"), Sidechain.Stereo,
            $"{CalfPeaks}|sc_mode=2|f2_freq=4000|threshold=0.016|attack=1|release=50"),
        ["squeeze"] = new(Calf("SidechainCompressor"), Sidechain.Stereo,
            $"{CalfPeaks}|threshold=0.06|attack=5|release=100"),

        // Controls 0 and 1 are attack and release, 3 is the ratio and 4 the threshold. The bell is at 500 Hz.
        ["dip"] = new(Zam("ZamDynamicEQ"), Sidechain.MonoForEachSide,
            "c0=10|c1=80|c3=2|c4=-18|c7=1|c9=1|c11=500|c12=500|c13=2|c14=0"),
        ["pump"] = new(Zam("ZamCompX2"), Sidechain.Mono, "c0=3|c1=80|c3=4|c4=-24|c8=1"),
    };

    private enum Sidechain
    {
        None,
        Stereo,
        Mono,

        /// <summary>For a mono plugin, which is run twice.</summary>
        MonoForEachSide,
    }

    public static IEnumerable<StudioPlugin> PluginsOf(string stages) => Parse(stages).Select(stage => stage.Plugin);

    /// <summary>Runs the stages named, and brings the sum's peak to -0.3 dBFS.</summary>
    public static Song ThroughPlugins(this Song song, string stages, MasterCache cache) => cache.Get(
        song, string.Join('\n', Parse(stages)),
        () => MasteringChain.Normalised(Parse(stages).Aggregate(song, (input, stage) => stage.Apply(input))));

    private static IEnumerable<Stage> Parse(string stages) => stages.Split(' ').Select(name =>
        Known.GetValueOrDefault(name) ?? throw new ArgumentException($"There is no stage {name}.", nameof(stages)));

    private sealed record Stage(StudioPlugin Plugin, Sidechain Sidechain, string Controls)
    {
        public Song Apply(Song song)
        {
            // Thresholds are against a sum whose loud samples are at 0.5.
            double gain = Sidechain == Sidechain.None ? 1 : 0.5 / MasteringChain.Loud(song.Sum());
            AudioClip sum = song.Sum().Scaled(gain);
            double[] mid = [.. sum.Left.Zip(sum.Right, (left, right) => (left + right) / 2)];
            return song.Each(stem => Play(stem.Scaled(gain), sum, mid));
        }

        private AudioClip Play(AudioClip stem, AudioClip sum, double[] mid)
        {
            double[][] Run(params double[][] inputs) => Plugin.Play(Controls, stem.SampleRate, inputs);
            double[][] sides = Sidechain switch
            {
                Sidechain.None => Run(stem.Left, stem.Right),
                Sidechain.Stereo => Run(stem.Left, stem.Right, sum.Left, sum.Right),
                Sidechain.Mono => Run(stem.Left, stem.Right, mid),
                _ => [.. Run(stem.Left, mid), .. Run(stem.Right, mid)],
            };
            return new AudioClip(stem.SampleRate, sides[0], sides[1]);
        }
    }
}

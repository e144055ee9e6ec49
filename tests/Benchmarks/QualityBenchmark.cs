using Ussr.Dsp;

namespace Ussr.Benchmarks;

/// <summary>Every delivery on every song, through real streams.</summary>
internal static class QualityBenchmark
{
    private static readonly (string Label, EncoderSettings Settings, Separator Separator)[] Deliveries =
    [
        ("24-bit", new(), Separator.Pcmv),
        ("16-bit, then dithered", new() { Delivery = Delivery.Bits16 }, Separator.Pcmv),
        ("Sidecar, 64 kbit/s", new() { Delivery = Delivery.SidecarOnly, SidecarKbpsPerObject = 64 }, Separator.Pcmv),
        ("Sidecar, 32 kbit/s", new() { Delivery = Delivery.SidecarOnly, SidecarKbpsPerObject = 32 }, Separator.Pcmv),
        ("Description alone, PCMV", new() { Residual = false }, Separator.Pcmv),
        ("Description alone, Wiener", new() { Residual = false }, Separator.Wiener),
    ];

    public static void Run(string[] songFolders)
    {
        Result[][] bySong = [.. songFolders.Select(Song.Read)
            .Select(song => Deliveries.Select(each => Measure(song, each.Settings, each.Separator)).ToArray())];
        Table.Head([
            "Delivery", "Mean SDR, dB", .. songFolders.Select(folder => Path.GetFileName(folder)),
            "Worst second", "kbit/s per object", "Mix to noise, worst song"]);
        for (int row = 0; row < Deliveries.Length; row++)
        {
            bool isMarked = Deliveries[row].Settings.Delivery != Delivery.SidecarOnly;
            Print(Deliveries[row].Label, [.. bySong.Select(song => song[row])], isMarked);
        }
    }

    private static void Print(string label, Result[] results, bool isMarked) => Table.Row([
        label, $"**{results.Average(result => result.SdrDb):F1}**",
        .. results.Select(result => $"{result.SdrDb:F1}"), $"{results.Min(result => result.WorstSecondDb):F1}",
        $"{results.Average(result => result.Kbps):F1}",
        isMarked ? $"{results.Min(result => result.MixToNoiseDb):F1} dB" : "untouched"]);

    private static Result Measure(Song song, EncoderSettings settings, Separator separator)
    {
        Encoded encoded = Encoded.From(song, settings);
        bool hasSidecar = settings.Delivery == Delivery.SidecarOnly;
        AudioClip mix = settings.Delivery == Delivery.Bits16
            ? encoded.Mix.Exported(16, dither: true) : encoded.Mix.Exported(24);
        Decoded decoded = Decoded.From(mix, hasSidecar ? encoded.Sidecar : null, separator);
        double bytes = hasSidecar ? encoded.Sidecar.Length : decoded.Frames.Sum(frame => frame.Bytes);
        return Score(song, mix, decoded, bytes);
    }

    private static Result Score(Song song, AudioClip mix, Decoded decoded, double bytes) => new(
        decoded.Sdrs(song).Where(double.IsFinite).Average(),
        song.Stems.Zip(decoded.Objects, (stem, found) => stem.WorstSecondDb(found)).Where(double.IsFinite).Min(),
        bytes * 8e-3 * song.SampleRate / song.Length / song.Stems.Length,
        song.Sum().SdrOf(mix));

    private sealed record Result(double SdrDb, double WorstSecondDb, double Kbps, double MixToNoiseDb);
}

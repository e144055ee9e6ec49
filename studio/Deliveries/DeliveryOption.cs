using Ussr.Songs.Projects;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Deliveries;

/// <summary>A key of a delivery, and the values that are offered for it. A null leaves the key out.</summary>
internal sealed record DeliveryOption(
    string Key, string Title, string Hint, Func<DeliveryDraft, IEnumerable<(string Label, string? Json)>> Values)
{
    public static IReadOnlyList<DeliveryOption> All { get; } =
    [
        new("format", "Format", "M4A, MP3 and Opus need ffmpeg.",
            _ => ProjectDelivery.Formats.Select(format => (NameOf(format), (string?)$"\"{format}\""))),
        new("bits", "Depth", "16 bits leave less room for the objects.",
            _ => Numbers("Automatic", bits => $"{bits} bits", 24, 16))
        {
            Applies = delivery => delivery.Codec is null,
        },
        new("audioKbps", "Sound's rate", "The size of the sound alone, without the objects.",
            delivery => Numbers(
                $"Usual, {delivery.Codec?.UsualKbps} kbit/s", kbps => $"{kbps} kbit/s", 96, 128, 160, 192, 256, 320))
        {
            Applies = delivery => delivery.Codec is not null,
        },
        new("rate", "Sample rate", "The song is converted first, so that the objects survive.",
            delivery =>
                Numbers("As the song", hertz => Words.Rate((int)hertz), [.. new[] { 44_100, 48_000, 88_200, 96_000 }
                .Where(rate => delivery.Codec?.SampleRates.Contains(rate) ?? true)])),
        new("ceiling", "True peak", "A release that would pass it is turned down by just enough.",
            _ => Numbers("As it comes", dbtp => $"At most {dbtp:0.#;−0.#} dBTP", -0.1, -0.3, -1, -2)),
        new("embed", "Objects", "Hidden, they survive editing. Beside the sound, they leave every sample untouched.",
            _ => [("Hidden in the sound", null), ("Beside the sound", "true")])
        {
            Applies = delivery => delivery.Codec is null,
        },
        new("kbps", "Data for each stem", "More gives cleaner objects and larger files.",
            _ => Numbers("Usual, 64 kbit/s", kbps => $"{kbps} kbit/s a stem", 16, 24, 32, 48, 96, 128))
        {
            Applies = delivery => delivery.Codec is not null || delivery.Options.Embeds
                || delivery.Options.SidecarPath is not null,
        },
        new("quality", "Objects' quality", "At 30 dB a solo is clean. At 12 dB it is a preview.",
            _ => Numbers("The best that fits", decibels => $"Objects at {decibels} dB", 40, 30, 20, 12)),
        new("sidecar", "Sidecar", "A .ussr file that gives the objects back to a converted copy.", Switch)
        {
            IsSummed = false,
        },
        new("report", "Report", "A page beside each file, with its check's findings.", Switch) { IsSummed = false },
    ];

    public Func<DeliveryDraft, bool> Applies { get; init; } = _ => true;

    public bool IsSummed { get; init; } = true;

    private static string NameOf(string format) => format == "opus" ? "Opus" : format.ToUpperInvariant();

    private static (string, string?)[] Switch(DeliveryDraft _) => [("None", null), ("Beside each file", "true")];

    private static (string, string?)[] Numbers(string unset, Func<double, string> label, params double[] values) =>
        [(unset, null), .. values.Select(value => (label(value), (string?)$"{value}"))];
}

using System.Text.Json.Nodes;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Songs.Encode;

namespace Ussr.Songs.Projects.Drafts;

/// <summary>One delivery of a <see cref="ProjectDraft"/>, until that is given another state.</summary>
internal sealed class DeliveryDraft(JsonObject json)
{
    /// <summary>Of a WAV file's size. A watermark fills the low bits, which FLAC then cannot shrink.</summary>
    private const double FlacShare = 0.72;

    private static readonly ProjectSong AnySong = new SongDraft(SongDraft.Write("song", new Song("stems"))).Read();

    public string Folder => json.TextsAt("folder")[0];

    public string Format => json.TextsAt("format")[0].ToLowerInvariant();

    public LossyCodec? Codec => LossyCodec.For($".{Format}");

    public ReleaseOptions Options => Read("").OptionsFor(AnySong);

    /// <summary>The one that its settings come nearest to.</summary>
    public Purpose Purpose => Options switch
    {
        _ when Read("").HasPlayer => Purpose.Player,
        _ when Codec is not null => Purpose.Web,
        { Embeds: true } or { NoWatermark: true } => Purpose.Untouched,
        { Bits: 16 } => Purpose.Cd,
        _ => Purpose.Download,
    };

    /// <summary>Why it cannot be written on this machine or with these settings; null if it can.</summary>
    public InputException? Obstacle
    {
        get
        {
            try
            {
                ReleaseKind.Of($"song.{Format}", Options);
                return null;
            }
            catch (InputException refusal)
            {
                return refusal;
            }
        }
    }

    public string PathOf(SongDraft song, string projectFolder) => Read(projectFolder).PathOf(song.Read());

    /// <summary>The file, with its sidecar if the data is nowhere else.</summary>
    public Mix MixOf(SongDraft song, string projectFolder) => new(PathOf(song, projectFolder))
    {
        SidecarPath = Options.NoWatermark ? Read(projectFolder).OptionsFor(song.Read()).SidecarPath : null,
    };

    /// <summary>Roughly, with any sidecar.</summary>
    public long EstimateBytes(double seconds, int sampleRate, int objects)
    {
        var kind = new ReleaseKind($"song.{Format}", Options, Codec);
        double audioKbps = kind.AudioKbps
            ?? kind.SampleRateFor(sampleRate) * 2e-3 * (kind.Options.Bits ?? 24) * (Format == "flac" ? FlacShare : 1);
        int copies = (kind.Embeds ? 1 : 0) + (kind.Options.SidecarPath is null ? 0 : 1);
        double dataKbps = copies * objects * (kind.Options.KbpsPerObject ?? new EncoderSettings().SidecarKbpsPerObject);
        return (long)((audioKbps + dataKbps) * 125 * seconds);
    }

    /// <summary>As JSON; null if the key is left out.</summary>
    public string? ValueOf(string key) => json[key]?.ToJsonString();

    /// <summary>Null leaves the key out.</summary>
    /// <exception cref="InputException">The value is refused. The caller undoes the change.</exception>
    public void Set(string key, JsonNode? value)
    {
        bool wasSound = Obstacle?.Trouble != Trouble.Option;
        json.Put(key, value);
        DropWhatCannotApply(changed: key);
        if (Obstacle is { Trouble: Trouble.Option } refusal && wasSound)
            throw refusal;
    }

    private void DropWhatCannotApply(string changed)
    {
        if (changed == "format")
        {
            Drop(Codec is null ? ["audioKbps"] : ["audioKbps", "bits", "embed"]);
            if (Options.SampleRate is { } rate && Codec?.SampleRates.Contains(rate) == false)
                json.Remove("rate");
        }
        if (changed != "kbps" && Codec is null && Options is { Embeds: false, SidecarPath: null })
            Drop("kbps", "noWatermark");
    }

    private void Drop(params string[] keys) => Array.ForEach(keys, key => json.Remove(key));

    private ProjectDelivery Read(string projectFolder) =>
        new(Setting.Parse(json.ToJsonString(), file: null), projectFolder);
}

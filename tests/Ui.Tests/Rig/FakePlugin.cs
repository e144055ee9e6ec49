using System.Text;
using Ussr.Dsp;
using Ussr.Link;

namespace Ussr.Ui.Tests;

/// <summary>The plugin's end of a real link. It reports what a test says, and records requests.</summary>
internal sealed class FakePlugin : IEditorRequests
{
    private readonly Dictionary<uint, ParameterSpec> _specs;

    public FakePlugin(EffectSpec effect)
    {
        Link = new PluginLink(effect);
        Link.SetSampleRate(44_100);
        _specs = effect.Parameters.ToDictionary(spec => spec.Id);
    }

    public PluginLink Link { get; }

    /// <summary>Such as "begin Object 1 Gain" and "Object 1 Gain = -6.0".</summary>
    public List<string> Calls { get; } = [];

    public bool IsPlaying { get; set; }

    public float[] Peaks { get; } = new float[Format.MaxObjects];

    public float OutputPeak { get; set; }

    public double this[ParameterSpec spec]
    {
        get => spec.ToPlain(new EditorLink(Link.Address).Value(spec.Id));
        set => Link.SetValue(spec.Id, spec.ToNormalized(value));
    }

    /// <summary>A decoder that is locked to a song. An object called Rest takes Rest's place.</summary>
    public static FakePlugin Decoding(params (string Name, double Pan)[] objects)
    {
        var plugin = new FakePlugin(EffectSpec.Decoder) { IsPlaying = true, OutputPeak = 0.7f };
        var report = default(DecoderReport);
        int present = 0;
        foreach ((int place, (string name, double pan)) in objects.Index())
        {
            int index = plugin.Add(place, name);
            report.SetOriginalPan(index, pan);
            present |= 1 << index;
        }
        report.Status = new DecoderStatus
        {
            State = DecoderState.Locked,
            Source = DataSource.Watermark24,
            Kbps = 512,
            PresentObjects = present,
        };
        plugin.Link.Publish(report);
        return plugin;
    }

    /// <summary>An encoder that is being fed these stems, with nothing amiss.</summary>
    public static FakePlugin Encoding(params string[] names)
    {
        var plugin = new FakePlugin(EffectSpec.Encoder) { IsPlaying = true, OutputPeak = 0.7f };
        var report = new EncoderReport
        {
            Status = new EncoderStatus { CapacityKbps = 560, UsedKbps = 480, MixToWatermarkDb = 46, RestToMixDb = -40 },
        };
        foreach ((int place, string name) in names.Index())
        {
            int quality = 38 - place * 7 % 31;
            report[plugin.Add(place, name)] = new() { Present = true, QualityDb = quality, MutedDb = -quality - 9 };
        }
        plugin.Link.Publish(report);
        return plugin;
    }

    /// <summary>A send on a track that is playing.</summary>
    public static FakePlugin Sending(string name, SendReport report)
    {
        var plugin = new FakePlugin(EffectSpec.Send) { IsPlaying = true, OutputPeak = 0.4f };
        plugin.Link.SetName(0, System.Text.Encoding.UTF8.GetBytes(name));
        plugin.Link.Publish(report);
        return plugin;
    }

    public void Report(Func<DecoderStatus, DecoderStatus> change)
    {
        DecoderReport report = new EditorLink(Link.Address).DecoderReport;
        Link.Publish(report with { Status = change(report.Status) });
    }

    public void ReportEncoding(Func<EncoderStatus, EncoderStatus> change)
    {
        EncoderReport report = new EditorLink(Link.Address).EncoderReport;
        Link.Publish(report with { Status = change(report.Status) });
    }

    /// <summary>The encoder's host has stopped, and goes on feeding it silence.</summary>
    public void Rest()
    {
        Array.Clear(Peaks);
        OutputPeak = 0;
        Link.Publish(new EditorLink(Link.Address).EncoderReport with { IsAtRest = true });
    }

    public void ProcessBlock()
    {
        if (!IsPlaying) return;
        foreach ((int index, float peak) in Peaks.Index()) Link.AddPeak(index, peak);
        Link.EndBlock(OutputPeak, 0.9f * OutputPeak);
    }

    public void BeginEdit(uint id) => Calls.Add($"begin {_specs[id].Title}");

    public void PerformEdit(uint id, double normalized) =>
        Calls.Add($"{_specs[id].Title} = {_specs[id].ToText(_specs[id].ToPlain(normalized))}");

    public void EndEdit(uint id) => Calls.Add($"end {_specs[id].Title}");

    public void Rename(int index, ReadOnlySpan<byte> utf8)
    {
        Calls.Add($"name {index} = {new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(utf8)}");
        Link.SetName(index, utf8);
    }

    public void ChooseSidecar(string path)
    {
        Calls.Add($"sidecar = {path}");
        Link.SetSidecar(path.Length > 0 ? SidecarState.Ready : SidecarState.None, path);
    }

    public void ChooseNotes(ArtistNotes notes)
    {
        Link.SetChosenNotes(notes.Bytes);
        Link.SetNotes(notes.Bytes);
    }

    private int Add(int place, string name)
    {
        int index = name == "Rest" ? Format.RestIndex : place;
        if (index != Format.RestIndex) Link.SetName(index, System.Text.Encoding.UTF8.GetBytes(name));
        Peaks[index] = 0.6f / (1 + place * 3 % 5);
        return index;
    }
}

using System.Numerics.Tensors;
using System.Text;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Songs;
using Ussr.Songs.Listening;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Listen;

/// <summary>
/// The decoder's own stage and strips. This stands where the plugin would, at the other end of their link.
/// </summary>
internal sealed class Desk : IEditorRequests
{
    private readonly PluginLink _link = new(EffectSpec.Decoder);
    private readonly NamedObject[] _objects;

    public Desk(DecodedSound release)
    {
        _objects = release.Song.Objects;
        foreach (NamedObject stem in release.Song.Stems) _link.SetName(stem.Index, Encoding.UTF8.GetBytes(stem.Name));
        _link.SetNotes(release.Song.Notes.Bytes);
        _link.SetSampleRate(release.SampleRate);
        _link.Publish(release.Decoder, placeSeconds: null);
        Editor = new DecoderEditor(new EditorLink(_link.Address)) { HasExport = false };
    }

    /// <summary>A control has been moved.</summary>
    public event Action? Changed;

    public DecoderEditor Editor { get; }

    public double OutputGain =>
        Editor.OutputGain.Value <= Remixer.OffDb ? 0 : Math.Pow(10, Editor.OutputGain.Value / 20);

    /// <summary>The first of the stems that is soloed.</summary>
    public NamedObject? Soloed =>
        _objects[..^1].Cast<NamedObject?>().FirstOrDefault(one => SoloOf(one?.Index ?? 0).IsOn);

    public RemixSettings Settings
    {
        get
        {
            (string Name, ObjectSetting Setting)[] all =
                [.. _objects.Select(one => (one.Name, AsPreset("remix").Settings[one.Index]))];
            return new RemixSettings
            {
                Gains = [.. all.Select(one => new ObjectValue(one.Name, one.Setting.GainDb))],
                Pans = [.. all.Select(one => new ObjectValue(one.Name, one.Setting.Pan))],
                Mutes = [.. all.Where(one => one.Setting.IsMuted).Select(one => one.Name)],
                Solos = [.. all.Where(one => one.Setting.IsSoloed).Select(one => one.Name)],
                OutputGainDb = Editor.OutputGain.Value,
            };
        }
    }

    public Preset AsPreset(string title) => new(title, [.. DecoderParameters.Objects.Select(controls =>
        new ObjectSetting(
            Editor[controls.Gain].Value, Editor[controls.Pan].Value / 100, Editor[controls.Mute].IsOn,
            Editor[controls.Solo].IsOn))]);

    public void SoloAlone(int index)
    {
        foreach (NamedObject one in _objects) SoloOf(one.Index).IsOn = one.Index == index;
    }

    /// <summary>For each frame of the window.</summary>
    public void Refresh(TimeSpan elapsed)
    {
        _link.Deliver(this);
        Editor.Refresh(elapsed);
    }

    /// <summary>For each block, on the playing thread.</summary>
    public void Meter(ISound sound, int count, (float Left, float Right) peaks)
    {
        if (sound is DecodedSound { Objects: var buses } release)
        {
            _link.Publish(release.Decoder, placeSeconds: null);
            for (int index = 0; index < Format.MaxObjects; index++)
                _link.AddPeak(index, Math.Max(PeakOf(buses.Left(index)[..count]), PeakOf(buses.Right(index)[..count])));
        }
        _link.EndBlock(peaks.Left, peaks.Right);
    }

    void IEditorRequests.PerformEdit(uint id, double normalized) => Changed?.Invoke();

    // The rest are for a host to record, or for the encoder.
    void IEditorRequests.BeginEdit(uint id) { }

    void IEditorRequests.EndEdit(uint id) { }

    void IEditorRequests.Rename(int index, ReadOnlySpan<byte> utf8) { }

    void IEditorRequests.ChooseSidecar(string path) { }

    void IEditorRequests.ChooseNotes(ArtistNotes notes) { }

    private static float PeakOf(ReadOnlySpan<float> samples) => Math.Abs(TensorPrimitives.MaxMagnitude(samples));

    private Parameter SoloOf(int index) => Editor[DecoderParameters.Objects[index].Solo];
}

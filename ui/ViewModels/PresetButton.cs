using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;

namespace Ussr.Ui.ViewModels;

/// <summary>
/// One of the song's presets. It only sets the ordinary parameters, so a host can record and undo it.
/// </summary>
internal sealed partial class PresetButton(Preset preset, IReadOnlyList<MixObject> objects) : ObservableObject
{
    public string Title => preset.Title;

    /// <summary>Whether the controls stand where it puts them.</summary>
    [ObservableProperty]
    public partial bool IsChosen { get; private set; }

    /// <summary>Takes the preset, or goes back to the original mix if it is there already.</summary>
    public void Toggle()
    {
        (Parameter Parameter, double Value)[] changes = [.. Changes(isBack: IsChosen)];

        // Edits that overlap are one gesture to a host.
        foreach ((Parameter parameter, _) in changes) parameter.BeginEdit();
        foreach ((Parameter parameter, double value) in changes) parameter.Edit(value);
        foreach ((Parameter parameter, _) in changes) parameter.EndEdit();
        Refresh();
    }

    public void Refresh() => IsChosen = !Changes(isBack: false).Any();

    private static (Parameter Parameter, double Value)[] ValuesOf(MixObject item, ObjectSetting setting) =>
    [
        (item.Gain, setting.GainDb), (item.Pan, setting.Pan * item.Pan.Spec.Max),
        (item.Mute, setting.IsMuted ? 1 : 0), (item.Solo, setting.IsSoloed ? 1 : 0),
    ];

    // A host rounds what it stores.
    private IEnumerable<(Parameter Parameter, double Value)> Changes(bool isBack) => objects
        .SelectMany(item => ValuesOf(item, isBack ? default : preset.Settings[item.Index]))
        .Where(change => Math.Abs(change.Parameter.Value - change.Value) > 1e-3);
}

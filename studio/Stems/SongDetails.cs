using Ussr.Files;
using Ussr.Songs;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Stems;

/// <summary>A song's settings that few need: what travels with it, and how its files are read.</summary>
internal sealed class SongDetails(SongEditor editor) : Row
{
    public string Terms
    {
        get => Song?.Terms ?? "";
        set => editor.Edit(song => song.SetTerms(value));
    }

    public bool AsksNotToExport
    {
        get => Song?.AsksNotToExport ?? false;
        set => editor.Edit(song => song.AskNotToExport(value));
    }

    /// <summary>Each removes its preset.</summary>
    public IReadOnlyList<Choice> Presets => [.. Song?.Presets.Select((preset, place) =>
        new Choice(ObjectEdits.TitleOf(preset), () => editor.EditObjects(objects => objects.RemovePreset(place))))
            ?? []];

    public string Offset
    {
        get => $"{Song?.OffsetSamples}";
        set => editor.Edit(song => song.SetOffset(
            value.Trim() is "" ? null
            : int.TryParse(value, out int samples) ? samples
            : throw new InputException($"The master's delay is a whole number of samples, not {value}.")));
    }

    public bool HasMaster => (editor.Findings?.Contents?.Master ?? Song?.Master) is not null;

    public string Channels
    {
        get => editor.Findings?.Draft.Json.TextsAt("channels").FirstOrDefault() ?? "";
        set => editor.Edit(song => song.SetChannels(value.Trim()));
    }

    public bool FollowsTimeStamps
    {
        get => Song?.FollowsTimeStamps ?? false;
        set => editor.Edit(song => song.FollowTimeStamps(value));
    }

    private Song? Song => editor.Findings?.Song;
}

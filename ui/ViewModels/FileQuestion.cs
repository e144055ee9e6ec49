namespace Ussr.Ui.ViewModels;

internal enum FileAction { Open, Save, ChooseFolder }

/// <summary>What a file dialog asks for.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Verb">What its button says.</param>
/// <param name="Action">What kind of answer it takes.</param>
/// <param name="Extensions">Those of the files that it lists, with their dots.</param>
internal sealed record FileQuestion(string Title, string Verb, FileAction Action, IReadOnlyList<string> Extensions)
{
    public static FileQuestion Data { get; } =
        new("Load a song or its sidecar", "Load", FileAction.Open, SidecarFile.Loadable);

    public static FileQuestion NewSidecar { get; } =
        new("Save the sidecar as", "Save", FileAction.Save, [SidecarFile.Extension]);

    public static FileQuestion Song { get; } = new(
        "Choose the song's own file", "Choose", FileAction.Open,
        [.. SidecarFile.Loadable.Except([SidecarFile.Extension])]);

    public static FileQuestion Bounce { get; } = Song with { Title = "Choose the bounced file", Verb = "Check" };

    public static FileQuestion Folder { get; } =
        new("Choose where to save the objects", "Save here", FileAction.ChooseFolder, []);
}

using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Stems;

/// <summary>The way to the song that is on show, for whatever shows or changes it.</summary>
internal sealed class SongEditor(Document document, Surveyor surveyor, Messages messages, IDesktop desktop)
{
    public Document Document => document;

    public Messages Messages => messages;

    public IDesktop Desktop => desktop;

    public int Index => Math.Clamp(surveyor.ShownSong, 0, Math.Max(0, surveyor.Songs.Count - 1));

    /// <summary>Null if the project has no song.</summary>
    public Findings? Findings => surveyor.Songs.ElementAtOrDefault(Index);

    public bool Edit(Action<SongDraft> change) => document.Edit(project => change(project.Songs[Index]));

    public bool EditObjects(Action<ObjectEdits> change) => Edit(song => change(
        new ObjectEdits(song, Findings?.Contents ?? throw new InputException("The song's stems are not read yet."))));

    /// <summary>It stays on show.</summary>
    public void Move(int places) => document.Edit(project =>
    {
        project.MoveSong(Index, Index + places);
        surveyor.ShownSong = Index + places;
    });

    public void ChooseMaster() => messages.Run(async () =>
    {
        if (await desktop.PickFiles("Choose the master", FileFilter.Any) is [string path])
            Edit(song => song.SetMaster(path));
    });

    public void ChooseStems() => messages.Run(async () =>
    {
        string[] paths = await desktop.PickFiles("Add stems", FileFilter.Any, allowsMany: true);
        Edit(song => song.AddStems(paths));
    });

    public void Find(string missing) => messages.Run(async () =>
    {
        string title = $"Where is {Path.GetFileName(missing)}?";
        string extension = Path.GetExtension(missing);
        bool isFile = FileKinds.IsAudio(missing) || FileKinds.IsArchive(missing);
        string? found = isFile
            ? (await desktop.PickFiles(title, new FileFilter($"{extension} files", extension[1..]))).FirstOrDefault()
            : await desktop.PickFolder(title);
        if (found is not null) document.Edit(project => project.Relocate(missing, found));
    });
}

using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs;
using Ussr.Songs.Preview;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Listen;
using Ussr.Studio.Stems;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Shell;

/// <summary>Decides what dropped or chosen files are: a project, a released song, a master, or stems.</summary>
/// <param name="editor">The project, and its song on show.</param>
/// <param name="activities">For the searches.</param>
/// <param name="listen">Takes a released song.</param>
/// <param name="show">Turns to a page, and perhaps to a song.</param>
internal sealed class Intake(SongEditor editor, Activities activities, ListenPage listen, Action<Page, int?> show)
{
    /// <summary>One that came before its stems.</summary>
    private string? _waitingMaster;

    public async Task Take(string[] given)
    {
        string[] paths = [.. given.Select(Path.GetFullPath)];
        if (Array.Find(paths, path => !Path.Exists(path)) is { } absent)
            throw new InputException($"{absent}: there is no such file or folder.");
        string[] sidecars = [.. paths.Where(path => HasExtension(path, ".ussr"))], others = [.. paths.Except(sidecars)];
        bool areLoose =
            others.All(path => File.Exists(path) && !FileKinds.IsArchive(path) && !FileKinds.IsBundle(path));
        switch (others)
        {
            case []:
                if (sidecars is [string alone, ..])
                    throw new InputException($"{alone}: it is a sidecar.") { Trouble = Trouble.Sidecar };
                break;
            case [string project] when HasExtension(project, ".json"):
                await Open(ProjectDraft.Open(project));
                break;
            case [string file] when areLoose:
                await TakeOne(new Mix(file) { SidecarPath = sidecars.FirstOrDefault() });
                break;
            case [_, ..] when areLoose && editor.Findings is { Draft.Name: var song }
                && await editor.Messages.Ask(
                    $"What are these {others.Length} files?", "", "A new song", $"More stems of {song}") == 1:
                Change(draft => draft.AddStems(others));
                break;
            default:
                await AddSongs(others);
                break;
        }
    }

    public async Task Open(ProjectDraft project)
    {
        await activities.AskToStop(editor.Messages);
        await editor.Document.Replace(project);
        show(Page.Songs, 0);
    }

    private static bool HasExtension(string path, string extension) =>
        File.Exists(path) && path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private async Task TakeOne(Mix mix)
    {
        try
        {
            await listen.OpenGuest(mix, opened: () => show(Page.Listen, null));
        }
        catch (InputException bare) when (bare is { Trouble: Trouble.NoData, Values: [string beside] })
        {
            await TakeOne(mix with { SidecarPath = beside });
        }
        catch (InputException several) when (several.Trouble is Trouble.Channels or Trouble.Tracks)
        {
            await AddSongs([mix.Path]);
        }
        catch (InputException plain) when (plain.Trouble is Trouble.NoData or Trouble.DataStripped)
        {
            await TakePlain(mix.Path, Warning.Of(plain).Within([mix.Path]).Text);
        }
    }

    private async Task TakePlain(string path, string finding)
    {
        if (editor.Findings is not { Draft.Name: var song })
        {
            _waitingMaster = path;
            editor.Messages.Tell(
                new Notice(Tone.Caution, finding, "If it is a master to release, drop its stems now."));
            return;
        }
        int answer = await editor.Messages.Ask(
            $"What is {Path.GetFileName(path)}?", finding, $"The master of {song}", $"A stem of {song}");
        Change(answer == 0 ? draft => draft.SetMaster(path) : draft => draft.AddStems([path]));
    }

    private void Change(Action<SongDraft> change)
    {
        editor.Edit(change);
        show(Page.Songs, null);
    }

    private async Task AddSongs(string[] paths)
    {
        FoundSongs found = await activities.Run("Looking for songs", (_, stop) => AlbumSearch.Run(paths, stop));
        int first = editor.Document.Draft.Songs.Count;
        string? waiting = found.Songs.Count == 1 ? _waitingMaster : null;
        _waitingMaster = null;
        bool isTaken = editor.Document.Edit(project =>
        {
            foreach ((string name, Song song) in found.Songs)
                project.AddSong(name, song with { Master = song.Master ?? waiting });
        });
        show(Page.Songs, first);
        if (isTaken && found.LoneMasters.Count > 0)
        {
            editor.Messages.Tell(new Notice(
                Tone.Caution,
                $"No stems were found for {Words.Some([.. found.LoneMasters.Select(one => Path.GetFileName(one))])}",
                "If a song lacks its master, choose it there."));
        }
    }
}

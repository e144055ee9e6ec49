using Ussr.Files;
using Ussr.Songs.Projects.Drafts;

namespace Ussr.Studio.Shell;

/// <summary>The open project: every change to it, its history, and its file.</summary>
internal sealed class Document(Messages messages, IDesktop desktop)
{
    private readonly Stack<string> _past = [], _future = [];

    public event Action? Changed;

    public ProjectDraft Draft { get; private set; } = ProjectDraft.New();

    public string Name => Path.GetFileNameWithoutExtension(Draft.FilePath) ?? "Untitled";

    /// <summary>Where the deliveries go; null until it is saved.</summary>
    public string? Folder => Path.GetDirectoryName(Draft.FilePath);

    public bool CanUndo => _past.Count > 0;

    public bool CanRedo => _future.Count > 0;

    /// <summary>Makes one step of the history. A change that is refused leaves no trace but the reason.</summary>
    public bool Edit(Action<ProjectDraft> change)
    {
        string before = Draft.State;
        bool isTaken = true;
        messages.Dismiss();
        try
        {
            change(Draft);
        }
        catch (InputException refusal)
        {
            (Draft.State, isTaken) = (before, false);
            messages.Tell(refusal);
        }
        if (Draft.State != before)
        {
            _past.Push(before);
            _future.Clear();
        }
        Changed?.Invoke();
        return isTaken;
    }

    public void Undo() => Step(_past, _future);

    public void Redo() => Step(_future, _past);

    public async Task Replace(ProjectDraft draft)
    {
        await AskToSave();
        Draft = draft;
        _past.Clear();
        _future.Clear();
        Changed?.Invoke();
    }

    public async Task AskToSave()
    {
        if (!Draft.IsChanged) return;
        if (await messages.Ask($"Save {Name}?", "It has changes that are not saved.", "Save", "Discard them") == 0)
            await Save();
    }

    public async Task Save()
    {
        if (Draft.FilePath is { } path && !Draft.IsChanged && File.Exists(path)) return;
        bool keepsFile = Draft.FilePath is not null && (Draft.LossBySaving is not { } loss
            || await messages.Ask($"Save over {Name}?", loss, "Save under another name", "Save over it") == 1);
        if (keepsFile && Draft.FilePath is { } own) SaveAt(own);
        else await SaveAs();
    }

    public async Task SaveAs() => SaveAt(await messages.AskNewFile(
        desktop, "Save the project. Its releases will go beside it", Draft.FilePath ?? Draft.SuggestedPath,
        FileFilter.Project));

    private void SaveAt(string path)
    {
        Draft.Save(path);
        Changed?.Invoke();
    }

    private void Step(Stack<string> from, Stack<string> to)
    {
        if (!from.TryPop(out string? state)) return;
        to.Push(Draft.State);
        Draft.State = state;
        Changed?.Invoke();
    }
}

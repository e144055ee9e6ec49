using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Files;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Shell;

/// <summary>What the window tells the user, and what it asks.</summary>
internal sealed partial class Messages : ObservableObject, IDisposable
{
    // Work that ends can raise a question while another is open.
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>It stays until it is dismissed, or the user has done something else.</summary>
    [ObservableProperty]
    public partial Notice? Notice { get; private set; }

    /// <summary>Nothing else can be done until it is answered.</summary>
    [ObservableProperty]
    public partial Question? Question { get; private set; }

    public void Tell(Notice notice) => Notice = notice;

    public void Tell(Exception error)
    {
        var warning = Warning.Of(error);
        Notice = new Notice(Tone.Fault, "That could not be done", $"{warning.Text} {warning.Cure}".Trim());
    }

    public void Dismiss() => Notice = null;

    public void Dispose() => _turn.Dispose();

    /// <summary>Runs a request, and shows any failure.</summary>
    /// <param name="request">What to do.</param>
    /// <param name="keeps">Whether the present notice stays, since it was not the user who asked.</param>
    public async void Run(Func<Task> request, bool keeps = false)
    {
        try
        {
            if (!keeps) Dismiss();
            await request();
        }
        catch (OperationCanceledException)
        {
            // The user knows.
        }
        catch (Exception error)
        {
            Tell(error);
        }
    }

    /// <summary>Returns the place of the answer among them. Cancel ends the request that asked.</summary>
    public Task<int> Ask(string title, string detail, params string[] answers) =>
        Ask(new Question(title, detail, answers));

    public async Task<string> AskText(string title, string detail, string text, string answer)
    {
        var question = new Question(title, detail, [answer]) { Text = text };
        await Ask(question);
        return question.Text.Trim();
    }

    /// <summary>
    /// Asks for the path of a new file, and makes sure that the user has agreed to replace any old one.
    /// </summary>
    public async Task<string> AskNewFile(IDesktop desktop, string title, string suggestedPath, FileFilter filter)
    {
        string picked =
            await desktop.PickNewFile(title, suggestedPath, filter) ?? throw new OperationCanceledException();
        string path = filter.Completed(picked);
        if (path != picked && File.Exists(path))
            await Ask($"Replace {Path.GetFileName(path)}?", "A file of that name is there already.", "Replace it");
        return path;
    }

    /// <summary>Tries something that writes files, and asks before it tries again and replaces some.</summary>
    public async Task<T> AskToReplace<T>(Func<bool, Task<T>> write)
    {
        try
        {
            return await write(false);
        }
        catch (InputException inTheWay) when (inTheWay.Trouble == Trouble.OutputExists)
        {
            await Ask("Replace the files that are there?", inTheWay.Message, "Replace them");
            return await write(true);
        }
    }

    private async Task<int> Ask(Question question)
    {
        await _turn.WaitAsync();
        Question = question;
        try
        {
            return await question.Answered;
        }
        finally
        {
            Question = null;
            _turn.Release();
        }
    }
}

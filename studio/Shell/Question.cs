namespace Ussr.Studio.Shell;

/// <summary>
/// A question in the window. Its first answer is the likeliest, and Cancel always stands beside them.
/// </summary>
internal sealed class Question
{
    private readonly TaskCompletionSource<int> _answer = new();

    public Question(string title, string detail, string[] answers)
    {
        (Title, Detail) = (title, detail);
        Answers =
        [
            .. answers.Select((answer, place) =>
                new Choice(answer, () => _answer.TrySetResult(place)) { IsChosen = place == 0 }),
            new Choice("Cancel", Cancel),
        ];
    }

    public string Title { get; }

    public string Detail { get; }

    public IReadOnlyList<Choice> Answers { get; }

    /// <summary>What the user has typed; null if it asks for no text.</summary>
    public string? Text { get; set; }

    public bool AsksForText => Text is not null;

    public Task<int> Answered => _answer.Task;

    public void Cancel() => _answer.TrySetCanceled();
}

using Avalonia.Input;
using Avalonia.Media;

namespace Ussr.Studio.Shell;

/// <summary>Something that the user can pick: a menu's item, or a button.</summary>
/// <param name="Title">Shown as it is.</param>
/// <param name="Action">Null if it cannot be done now.</param>
internal sealed record Choice(string Title, Action? Action = null)
{
    public IReadOnlyList<Choice> Submenu { get; init; } = [];

    public bool IsChosen { get; init; }

    public IBrush? Swatch { get; init; }

    public KeyGesture? Keys { get; init; }

    public void Run() => Action?.Invoke();
}

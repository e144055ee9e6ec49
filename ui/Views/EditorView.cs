using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media;
using Avalonia.Platform.Storage;
using Ussr.Link;
using Ussr.Ui.Theme;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Views;

/// <summary>All that an editor's window shows. It knows nothing of the window that it is in.</summary>
internal sealed class EditorView : Panel
{
    public EditorView(EditorLink link)
    {
        var spec = EditorSpec.Of(link.Effect);
        Editor = spec.MakeEditor(link);
        DataContext = Editor;
        PickFile = Browse;
        Background = Palette.Window;
        TextElement.SetForeground(this, Palette.Text);
        TextElement.SetFontFamily(this, new FontFamily(Lettering.FontName));
        TextElement.SetFontSize(this, 12);
        TextOptions.SetTextRenderingMode(this, TextRenderingMode.Antialias);
        KeyboardNavigation.SetTabNavigation(this, KeyboardNavigationMode.Cycle);
        Children.Add(spec.MakeView());

        DragDrop.SetAllowDrop(this, Editor.TakesFiles);
        AddHandler(DragDrop.DragEnterEvent, WelcomeFiles);
        AddHandler(DragDrop.DragOverEvent, WelcomeFiles);
        AddHandler(DragDrop.DropEvent, TakeDroppedFiles);
        AddHandler(KeyDownEvent, KeepSpaceFromButtons, RoutingStrategies.Tunnel);
        AddHandler(KeyUpEvent, KeepSpaceFromButtons, RoutingStrategies.Tunnel);
    }

    /// <summary>A key was pressed that belongs to the host.</summary>
    public event Action<KeyEventArgs>? HostKeyPressed;

    public Editor Editor { get; }

    /// <summary>Asks for a file, starting at the present one. Null means cancelled.</summary>
    public Func<string, FileQuestion, Task<string?>> PickFile { get; set; }

    /// <summary>Drags files to another program. It offers only a copy, since projects must find them again.</summary>
    public Action<PointerPressedEventArgs, IReadOnlyList<string>> DragOut { get; set; } = DraggedFiles.Drag;

    /// <summary>Whether keys are going into text.</summary>
    public bool IsTyping => IsKeyboardFocusWithin && Keyboard?.GetFocusedElement() is TextBox;

    private IFocusManager? Keyboard => TopLevel.GetTopLevel(this)?.FocusManager;

    public async void Ask(FileQuestion question, string presentPath, Action<string> take)
    {
        string? path = await PickFile(presentPath, question);

        // The host may have closed the editor, and removed the plugin, while the dialog was up.
        if (path is not null && TopLevel.GetTopLevel(this) is not null) take(path);
    }

    /// <summary>Commits what is being typed, and ends every edit and audition.</summary>
    public void LetGo()
    {
        if (IsKeyboardFocusWithin) Keyboard?.Focus(null);
        Editor.LetGo();
    }

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);

        // Keys go to the window itself while no control has the focus.
        TopLevel.GetTopLevel(this)?.KeyDown += PassOnUnusedKey;
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        if (e.Source is not InputElement { Focusable: true } && IsTyping) Keyboard?.Focus(null);
    }

    private static void WelcomeFiles(object? sender, DragEventArgs e) =>
        e.DragEffects &= e.DataTransfer.Contains(DataFormat.File) ? DragDropEffects.Copy : DragDropEffects.None;

    private void TakeDroppedFiles(object? sender, DragEventArgs e)
    {
        // A source that was told of a move would delete the song.
        WelcomeFiles(sender, e);
        IStorageItem[] files = e.DataTransfer.TryGetFiles() ?? [];
        Editor.TakeFiles([.. files.Select(file => file.TryGetLocalPath()).OfType<string>()]);
    }

    private async Task<string?> Browse(string presentPath, FileQuestion question)
    {
        var browser = new FileBrowser(presentPath, question);
        var dialog = new FileBrowserView(browser);
        Children.Add(dialog);
        string? path = await browser.Choice;
        Children.Remove(dialog);
        return path;
    }

    // The space bar is the host's transport, whichever button was last clicked.
    private void KeepSpaceFromButtons(object? sender, KeyEventArgs e)
    {
        if (e.Key != Key.Space || IsTyping) return;
        e.Handled = true;
        if (e.RoutedEvent == KeyDownEvent) HostKeyPressed?.Invoke(e);
    }

    private void PassOnUnusedKey(object? sender, KeyEventArgs e)
    {
        if (!IsTyping && e.Key != Key.Tab) HostKeyPressed?.Invoke(e);
    }
}

using System.Diagnostics;
using Avalonia.Controls;
using Avalonia.Controls.Templates;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media;
using Avalonia.Threading;
using Ussr.Studio.Audio;
using Ussr.Studio.Deliveries;
using Ussr.Studio.Listen;
using Ussr.Studio.Releases;
using Ussr.Studio.Stems;
using Ussr.Ui.Controls;
using Ussr.Ui.Theme;

namespace Ussr.Studio.Shell;

/// <summary>The window: its keys, what is dropped on it, its frames and its closing.</summary>
internal sealed partial class StudioWindow : Window
{
    private const double TitleBar = 40;

    private readonly DispatcherTimer _frames = new(DispatcherPriority.Render) { Interval = TimeSpan.FromSeconds(0.04) };
    private long _lastFrame = Stopwatch.GetTimestamp();
    private IInputElement? _beforeQuestion;
    private bool _mayClose, _isAskingToClose;

    public StudioWindow(ISpeaker speaker, IDesktop? desktop = null)
    {
        DataContext = Workspace = new Workspace(desktop ?? new SystemDesktop(this), speaker);
        InitializeComponent();
        TextOptions.SetTextRenderingMode(this, TextRenderingMode.Antialias);
        if (Screens.Primary is { } screen)
            Height = Math.Min(Height, screen.WorkingArea.Height / screen.Scaling - TitleBar);

        // The base theme draws submenus with these.
        (Resources["ThemeBackgroundBrush"], Resources["ThemeBorderMidBrush"]) = (Palette.Raised, Palette.Selected);
        Pages.DataTemplates.AddRange(
        [
            new FuncDataTemplate<SongPage>((_, _) => new SongView()),
            new FuncDataTemplate<DeliveriesPage>((_, _) => new DeliveriesView()),
            new FuncDataTemplate<FilesPage>((_, _) => new FilesView()),
            new FuncDataTemplate<ListenPage>((_, _) => new ListenView()),
        ]);
        AddHandler(KeyDownEvent, TakeKey, RoutingStrategies.Tunnel);
        AddHandler(KeyUpEvent, (_, e) => e.Handled = IsPlayKey(e), RoutingStrategies.Tunnel);
        AddHandler(DragDrop.DragEnterEvent, Welcome);
        AddHandler(DragDrop.DragOverEvent, Welcome);
        AddHandler(DragDrop.DragLeaveEvent, (_, _) => DropFrame.IsVisible = false);
        AddHandler(DragDrop.DropEvent, Drop);
        Activated += (_, _) => Workspace.Recheck();
        Workspace.PropertyChanged += (_, _) => _frames.IsEnabled = Workspace.Page == Page.Listen;
        Workspace.Messages.PropertyChanging += (_, _) => _beforeQuestion = IsAsking ? _beforeQuestion : Focused;
        Workspace.Messages.PropertyChanged += (_, e) =>
        {
            if (e.PropertyName == nameof(Messages.Question) && !IsAsking) _beforeQuestion?.Focus();
        };
        _frames.Tick += (_, _) => NextFrame();
    }

    public Workspace Workspace { get; }

    private IInputElement? Focused => FocusManager.GetFocusedElement();

    private bool IsAsking => Workspace.Messages.Question is not null;

    protected override void OnClosing(WindowClosingEventArgs e)
    {
        base.OnClosing(e);
        CommitTyping();

        // A refusal, however brief, would hold up the system's shutdown.
        e.Cancel = !_mayClose && (IsAsking || !Workspace.IsIdle || Workspace.Document.Draft.IsChanged);
        if (!e.Cancel || _isAskingToClose) return;
        Workspace.Messages.Question?.Cancel();
        _isAskingToClose = true;
        Dispatcher.UIThread.Post(() => Workspace.Messages.Run(AskToClose));
    }

    protected override void OnClosed(EventArgs e)
    {
        _frames.Stop();
        Workspace.Dispose();
        base.OnClosed(e);
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        if (e.Source is not InputElement { Focusable: true } && Focused is Field) FocusManager.Focus(null);
    }

    private async Task AskToClose()
    {
        try
        {
            await Workspace.AskToClose();
            _mayClose = true;
            Close();
        }
        finally
        {
            _isAskingToClose = false;
        }
    }

    private void NextFrame()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(_lastFrame);
        _lastFrame = Stopwatch.GetTimestamp();
        Workspace.ListenPage.Hearing?.Refresh(elapsed);
    }

    private bool IsPlayKey(KeyEventArgs e) =>
        e.Key == Key.Space && Workspace is { Page: Page.Listen, ListenPage.Hearing: not null } && !IsAsking
        && Focused is not (TextBox or MenuItem);

    private void TakeKey(object? sender, KeyEventArgs e)
    {
        if (IsAsking) return;
        bool isTextsOwn = Focused is TextBox && e.Key == Key.Z;
        bool isTabKey = e is { KeyModifiers: KeyModifiers.Control, Key: >= Key.D1 and <= Key.D4 };
        Action? action =
            IsPlayKey(e) ? () => Workspace.ListenPage.Hearing?.PlayOrPause()
            : e is { Key: Key.Enter } && Focused is Field && Workspace.Page != Page.Listen ? CommitTyping
            : isTabKey ? () => Workspace.Tabs[e.Key - Key.D1].IsShown = true
            : Workspace.ProjectMenu.Any(Matches) && !isTextsOwn ? () => Workspace.ProjectMenu.First(Matches).Run()
            : null;
        if (action is null) return;
        e.Handled = true;
        CommitTyping();
        action();

        bool Matches(Choice choice) => choice.Keys?.Matches(e) == true;
    }

    /// <summary>A field gives up its text as it loses the focus, which then goes back to it.</summary>
    private void CommitTyping()
    {
        if (Focused is not Field field) return;
        FocusManager.Focus(null);
        field.Focus();
    }

    // A source that was told of a move would delete the files.
    private void Welcome(object? sender, DragEventArgs e)
    {
        DropFrame.IsVisible = e.DataTransfer.Contains(DataFormat.File) && !IsAsking;
        e.DragEffects &= DropFrame.IsVisible ? DragDropEffects.Copy : DragDropEffects.None;
    }

    private void Drop(object? sender, DragEventArgs e)
    {
        Welcome(sender, e);
        if (DropFrame.IsVisible) Workspace.Take(SystemDesktop.PathsOf(e.DataTransfer.TryGetFiles()));
        DropFrame.IsVisible = false;
    }
}

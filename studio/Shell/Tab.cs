namespace Ussr.Studio.Shell;

/// <summary>A page's place in the top bar.</summary>
internal sealed class Tab(Workspace workspace, Page page) : Row
{
    public string Title => $"{page}";

    public string Hint => $"Ctrl+{(int)page + 1}";

    public bool IsEnabled =>
        workspace.HasSongs || page == Page.Songs || (page == Page.Listen && workspace.ListenPage.HasGuest);

    public bool IsShown
    {
        get => page == (workspace.ShownPage is null ? Page.Songs : workspace.Page);
        set
        {
            if (value && !IsShown && IsEnabled) workspace.Show(page, song: null);
        }
    }
}

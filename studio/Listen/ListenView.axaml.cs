using System.ComponentModel;
using Avalonia;
using Avalonia.Controls;

namespace Ussr.Studio.Listen;

internal sealed partial class ListenView : UserControl
{
    private ListenPage? _page;

    public ListenView() => InitializeComponent();

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _page = DataContext as ListenPage;
        _page?.PropertyChanged += ShowHearing;
        ShowHearing(this, null);
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        _page?.PropertyChanged -= ShowHearing;
        base.OnDetachedFromVisualTree(e);
    }

    // Controls that were handed another file would write the last one's values into it.
    private void ShowHearing(object? sender, PropertyChangedEventArgs? e)
    {
        if (_page?.Hearing != (Heard.Content as Control)?.DataContext)
            Heard.Content = _page?.Hearing is { } hearing ? new HearingView { DataContext = hearing } : null;
    }
}

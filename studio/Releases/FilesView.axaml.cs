using Avalonia.Controls;

namespace Ussr.Studio.Releases;

internal sealed partial class FilesView : UserControl
{
    public FilesView() => InitializeComponent();
}

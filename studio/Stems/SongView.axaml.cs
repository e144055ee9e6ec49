using Avalonia.Controls;

namespace Ussr.Studio.Stems;

internal sealed partial class SongView : UserControl
{
    public SongView() => InitializeComponent();
}

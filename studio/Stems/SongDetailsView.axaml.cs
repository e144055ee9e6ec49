using Avalonia.Controls;

namespace Ussr.Studio.Stems;

internal sealed partial class SongDetailsView : UserControl
{
    public SongDetailsView() => InitializeComponent();
}

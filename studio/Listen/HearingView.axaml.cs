using Avalonia.Controls;

namespace Ussr.Studio.Listen;

internal sealed partial class HearingView : UserControl
{
    public HearingView() => InitializeComponent();
}

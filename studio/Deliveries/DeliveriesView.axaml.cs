using Avalonia.Controls;

namespace Ussr.Studio.Deliveries;

internal sealed partial class DeliveriesView : UserControl
{
    public DeliveriesView() => InitializeComponent();
}

using Avalonia.Controls;

namespace Ussr.Ui.Views;

internal sealed partial class OfferView : UserControl
{
    public OfferView() => InitializeComponent();
}

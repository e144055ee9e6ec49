using Avalonia.Controls;

namespace Ussr.Studio.Shell;

internal sealed partial class WelcomeView : UserControl
{
    public WelcomeView() => InitializeComponent();
}

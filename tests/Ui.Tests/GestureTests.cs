using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Automation.Provider;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Headless;
using Avalonia.Input;
using Ussr.Link;
using Ussr.Ui.Controls;

namespace Ussr.Ui.Tests;

public sealed class GestureTests
{
    [Fact]
    public void Dragging_a_puck_is_one_edit_each_of_gain_and_pan() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Puck puck = screen.Puck("drums");
        Point start = screen.Centre(puck), home = puck.Home;

        screen.Drag(puck, -150, 40);

        List<string> calls = screen.Plugin.Calls;
        Assert.Equal(["begin Object 1 Gain", "begin Object 1 Pan"], calls[..2]);
        Assert.Equal(["end Object 1 Gain", "end Object 1 Pan"], calls[^2..]);
        Assert.All(calls[2..^2], call => Assert.Matches("^Object 1 (Gain|Pan) = -", call));
        Assert.InRange(((Vector)(screen.Centre(puck) - start) - new Vector(-150, 40)).Length, 0, 3);
        Assert.Equal(home, puck.Home);
    });

    [Fact]
    public void A_puck_dragged_off_the_stage_stops_at_the_limits() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Drag(screen.Puck("guitar"), 2000, 2000);
        Assert.Equal((-60, 100), (screen.Plugin[Songs.Guitar.Gain], screen.Plugin[Songs.Guitar.Pan]));
    });

    [Fact]
    public void A_shaky_upward_drag_leaves_the_pan_alone() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Drag(screen.Puck("guitar"), 3, -30);
        Assert.True(screen.Plugin[Songs.Guitar.Gain] > 3);
        Assert.Equal(0, screen.Plugin[Songs.Guitar.Pan]);
    });

    [Fact]
    public void A_click_moves_nothing() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin[Songs.Drums.Gain] = -20;
        screen.Click(screen.Find<Fader>("drums gain"));
        Assert.Equal(["begin Object 1 Gain", "end Object 1 Gain"], screen.Plugin.Calls);
    });

    [Theory]
    [InlineData(RawInputModifiers.None, 50)]
    [InlineData(RawInputModifiers.Shift, 5)]
    [InlineData(RawInputModifiers.Control, 5)]
    public void A_modifier_is_fine(RawInputModifiers held, double pan) => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Drag(screen.Find<PanKnob>("drums pan"), 0, -50, held);
        Assert.Equal(pan, screen.Plugin[Songs.Drums.Pan], 6);
    });

    [Fact]
    public void A_double_click_puts_a_puck_back() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Drag(screen.Puck("vocals"), 90, 50);
        screen.DoubleClick(screen.Puck("vocals"));
        Assert.Equal((0, 0), (screen.Plugin[Songs.Vocals.Gain], screen.Plugin[Songs.Vocals.Pan]));
    });

    [Fact]
    public void Turns_of_the_wheel_are_undone_together() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Point fader = screen.Centre(screen.Find<Fader>("Output Gain"));
        screen.Window.MouseWheel(fader, new Vector(0, -1));
        screen.Wait(0.2);
        screen.Window.MouseWheel(fader, new Vector(0, -1), RawInputModifiers.Shift);
        screen.Wait(1);
        Assert.Equal(
            ["begin Output Gain", "Output Gain = -1.0", "Output Gain = -1.1", "end Output Gain"], screen.Plugin.Calls);
    });

    [Theory]
    [InlineData("drums gain", "-3,5 dB", "−3.5")]
    [InlineData("drums gain", "off", "Off")]
    [InlineData("drums gain", "99", "+12.0")]
    [InlineData("drums gain", "loud", "0.0")]
    [InlineData("drums gain", "NaN", "0.0")]
    [InlineData("drums pan", "40 l", "L40")]
    [InlineData("drums pan", "25", "R25")]
    [Slow]
    public void Typing_sets(string name, string typed, string shown) => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Field field = screen.Find<Field>(name);
        screen.Type(field, typed);
        Assert.Equal(shown, field.Text);
        Assert.Equal(shown == "0.0" ? 0 : 3, screen.Plugin.Calls.Count);

        screen.Plugin[Songs.Drums.Gain] = screen.Plugin[Songs.Drums.Pan] = 7;
        screen.Wait();
        Assert.Contains("7", field.Text);
    });

    [Fact]
    public void Escape_abandons_what_was_typed() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Type(screen.Find<Field>("drums gain"), "-20", then: PhysicalKey.Escape);
        Assert.Empty(screen.Plugin.Calls);
        Assert.Equal("0.0", screen.Find<Field>("drums gain").Text);
    });

    [Fact]
    public void Automation_moves_the_controls_and_is_not_echoed() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Point before = screen.Centre(screen.Puck("drums"));
        screen.Plugin[Songs.Drums.Gain] = -12;
        screen.Plugin[Songs.Drums.Mute] = 1;
        screen.Plugin[DecoderParameters.Separator] = 1;
        screen.Wait();

        Assert.True(screen.Centre(screen.Puck("drums")).Y > before.Y + 20);
        Assert.Equal("−12.0", screen.Find<Field>("drums gain").Text);
        Assert.True(screen.Find<ToggleButton>("drums mute").IsChecked);
        Assert.True(screen.Find<RadioButton>("Separator: Wiener").IsChecked);
        Assert.Empty(screen.Plugin.Calls);
    });

    [Fact]
    public void A_figure_under_automation_can_be_read_and_ends_right() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Field figure = screen.Find<Field>("drums gain");
        HashSet<string> shown = [];
        for (int frame = 1; frame <= 20; frame++)
        {
            screen.Plugin[Songs.Drums.Gain] = -frame;
            screen.Wait();
            shown.Add(figure.Text);
        }
        screen.Wait(0.25);
        Assert.Equal((4, "−20.0"), (shown.Count, figure.Text));
    });

    [Fact]
    public void Automation_does_not_pull_a_control_from_the_hand() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Point point = screen.Press(screen.Find<Fader>("drums gain"));
        screen.Plugin[Songs.Drums.Gain] = -30;
        screen.Wait();
        Assert.Equal("0.0", screen.Find<Field>("drums gain").Text);
        screen.Release(point);
        Assert.Equal("−30.0", screen.Find<Field>("drums gain").Text);
    });

    [Fact]
    public void Closing_in_the_middle_of_a_drag_ends_the_edit() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Press(screen.Find<Fader>("drums gain"));
        screen.View.LetGo();
        screen.Wait();
        Assert.Equal(["begin Object 1 Gain", "end Object 1 Gain"], screen.Plugin.Calls);
    });

    [Fact]
    public void A_screen_reader_can_read_and_set_a_fader() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        AutomationPeer peer = ControlAutomationPeer.CreatePeerForElement(screen.Find<Fader>("vocals gain"));
        IRangeValueProvider range = peer.GetProvider<IRangeValueProvider>()!;
        range.SetValue(-6);
        screen.Wait();
        Assert.Equal((-60, 12, -6), (range.Minimum, range.Maximum, screen.Plugin[Songs.Vocals.Gain]));
    });
}

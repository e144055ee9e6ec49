using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Ussr.Link;
using Ussr.Ui.Controls;
using Ussr.Ui.Hosting;

namespace Ussr.Ui.Tests;

public sealed class KeyboardTests
{
    [Fact]
    [Slow]
    public void Tab_reaches_every_control() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        HashSet<Control> unvisited = [.. screen.All<Control>().Where(control =>
            control is Button or TextBox or DragControl && control.IsEffectivelyEnabled)];
        for (int presses = unvisited.Count; presses > 0; presses--)
        {
            screen.Key(PhysicalKey.Tab);
            unvisited.Remove((Control)screen.Window.FocusManager.GetFocusedElement());
        }
        Assert.Empty(unvisited);
        Assert.Empty(screen.Plugin.Calls);
    });

    [Fact]
    public void A_puck_can_be_worked_without_the_pointer() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Puck("drums").Focus(NavigationMethod.Tab);
        PhysicalKey[] keys = [PhysicalKey.PageDown, PhysicalKey.ArrowUp, PhysicalKey.ArrowLeft, PhysicalKey.S];
        foreach (PhysicalKey key in keys) screen.Key(key);
        Assert.Equal(-5, screen.Plugin[Songs.Drums.Gain], 6);
        Assert.Equal(-5, screen.Plugin[Songs.Drums.Pan], 6);
        Assert.Equal(1, screen.Plugin[Songs.Drums.Solo]);

        screen.Key(PhysicalKey.Delete);
        Assert.Equal((0, 0), (screen.Plugin[Songs.Drums.Gain], screen.Plugin[Songs.Drums.Pan]));
    });

    [Fact]
    public void Arrow_keys_step_through_a_choice() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Find<RadioButton>("Delivery: 24-bit").Focus(NavigationMethod.Tab);
        screen.Key(PhysicalKey.ArrowRight);
        Assert.Equal(["begin Delivery", "Delivery = 16-bit", "end Delivery"], screen.Plugin.Calls);
    });

    [Fact]
    public void Space_and_unused_keys_go_to_the_host_even_after_a_button_is_clicked() =>
        Screen.Open(Songs.DecodingBand(), screen =>
        {
            List<Key> passedOn = [];
            screen.View.HostKeyPressed += e => passedOn.Add(e.Key);

            screen.Key(PhysicalKey.Space);
            screen.Click(screen.Find<ToggleButton>("drums mute"));
            screen.Key(PhysicalKey.Space);
            screen.Key(PhysicalKey.Z, RawInputModifiers.Control);

            Assert.Equal([Key.Space, Key.Space, Key.Z], passedOn);
            Assert.Equal(1, screen.Plugin[Songs.Drums.Mute]);
        });

    [Fact]
    public void Space_stays_in_a_name_until_it_is_entered() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        List<Key> passedOn = [];
        screen.View.HostKeyPressed += e => passedOn.Add(e.Key);
        screen.Click(screen.Find<Field>("Name of Stem 1"));
        screen.Key(PhysicalKey.Space);
        Assert.Empty(passedOn);

        screen.Key(PhysicalKey.Enter);
        screen.Key(PhysicalKey.Space);
        Assert.Equal([Key.Space], passedOn);
    });

    [Fact]
    public void A_host_that_offers_keys_gets_space_back_unless_a_name_is_being_typed() =>
        Screen.Open(Songs.EncodingBand(), screen =>
        {
            HostKey space = new(0, Code: 7, 0, IsDown: 1), enter = new(0, Code: 4, 0, IsDown: 1);
            screen.Click(screen.Find<RadioButton>("Delivery: 16-bit"));
            Assert.False(HostKeys.Deliver(space, screen.View));

            screen.Click(screen.Find<Button>("All 16 inputs"));
            screen.Click(screen.Find<Field>("Name of Stem 7"));
            HostKey[] keys = [new('a', 0, Modifiers: 1, 1), space, new('b', 0, 0, 1), new(0, Code: 26, 0, 1), enter];
            Assert.All(keys, key => Assert.True(HostKeys.Deliver(key, screen.View)));
            screen.Wait();
            Assert.Equal("name 6 = A b2", screen.Plugin.Calls[^1]);
        });
}

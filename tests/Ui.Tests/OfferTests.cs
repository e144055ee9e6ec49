using Avalonia.Controls;
using Avalonia.Media;
using Ussr.Dsp;
using Ussr.Link;

namespace Ussr.Ui.Tests;

/// <summary>What an artist offers: made in the encoder's editor, and shown in the decoder's.</summary>
public sealed class OfferTests
{
    [Fact]
    public void A_preset_is_one_click_and_one_gesture_on_the_ordinary_parameters() => OpenDecoder(screen =>
    {
        screen.Plugin[Songs.Guitar.Solo] = 1;
        screen.Wait();

        screen.Click(screen.Find<Button>("Preset Instrumental"));

        Assert.Equal(
            [
                "begin Object 3 Solo", "begin Object 5 Mute", "Object 3 Solo = Off", "Object 5 Mute = On",
                "end Object 3 Solo", "end Object 5 Mute",
            ],
            screen.Plugin.Calls);
    });

    [Fact]
    public void A_second_click_on_a_preset_brings_back_the_original() => OpenDecoder(screen =>
    {
        screen.Click(screen.Find<Button>("Preset Practice"));
        Assert.Equal(3, screen.Plugin[Songs.Drums.Gain], 1e-6);
        Assert.Equal(-40, screen.Plugin[Songs.Drums.Pan], 1e-6);

        screen.Click(screen.Find<Button>("Preset Practice"));
        Assert.All(DecoderParameters.All, spec => Assert.Equal(spec.Default, screen.Plugin[spec]));
    });

    [Fact]
    public void The_artists_text_stays_text_and_a_dark_colour_is_made_legible() => OpenDecoder(screen =>
    {
        Assert.Contains("<b>_Solo_</b>", screen.Texts);
        Assert.Contains($"The artist asks that this song is not exported. {Songs.Notes.Terms}", screen.Texts);
        Assert.Equal(Colors.White, ((ISolidColorBrush)screen.Puck("drums").Colour).Color);
        Assert.True(((ISolidColorBrush)screen.Puck("bass").Colour).Color is { R: > 100 } blue && blue.B > blue.R);
    });

    [Fact]
    public void What_is_typed_in_the_encoder_reaches_the_plugin() => OpenEncoder(screen =>
    {
        screen.Type(screen.Find<TextBox>("Preset 1"), "Karaoke:VOCALS=mute,2=-6,5,bass=l40");
        screen.Type(screen.Find<TextBox>("Terms"), "All rights reserved.");
        screen.Click(screen.Find<Button>("Ask not to export"));
        screen.Type(screen.Find<TextBox>("Colour of Stem 2"), "#ff8000");
        screen.Type(screen.Find<TextBox>("Quality"), "20");
        screen.Type(screen.Find<TextBox>("Quality of Stem 5"), "12 dB");

        Assert.Equal(
            new ArtistNotes(
                [new Preset("Karaoke", [default, new(-6.5, -0.4), default, default, new(IsMuted: true)])],
                new Dictionary<int, Colour> { [1] = new(255, 128, 0) }, "All rights reserved.", asksNotToExport: true),
            Chosen(screen));
        Assert.Equal("Karaoke: bass=-6.5, bass=L40, vocals=mute", screen.Find<TextBox>("Preset 1").Text);
        Assert.Superset(new HashSet<string> { "Quality = 20", "Stem 5 Quality = 12" }, screen.Plugin.Calls.ToHashSet());
    });

    [Fact]
    public void A_wrong_preset_is_explained_and_stays_to_be_put_right() => OpenEncoder(screen =>
    {
        screen.Type(screen.Find<TextBox>("Preset 1"), "Karaoke:voice=mute");
        screen.Wait(0.5);

        Assert.Contains(screen.Texts, text => text.Contains("No object is called 'voice'", StringComparison.Ordinal));
        Assert.Equal("Karaoke:voice=mute", screen.Find<TextBox>("Preset 1").Text);
        Assert.Empty(Chosen(screen).Presets);
    });

    private static ArtistNotes Chosen(Screen screen) => new EditorLink(screen.Plugin.Link.Address).ChosenNotes;

    private static void OpenDecoder(Action<Screen> test)
    {
        FakePlugin plugin = Songs.DecodingBand();
        plugin.ChooseNotes(Songs.Notes);
        Screen.Open(plugin, test);
    }

    private static void OpenEncoder(Action<Screen> test) => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Click(screen.Find<Button>("For listeners"));
        test(screen);
    });
}

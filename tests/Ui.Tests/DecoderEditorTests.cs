using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.VisualTree;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Ui.Controls;
using Ussr.Ui.ViewModels;
using Ussr.Ui.Views;

namespace Ussr.Ui.Tests;

public sealed class DecoderEditorTests
{
    [Fact]
    public void Objects_stand_where_they_were_mixed() => Screen.Open(Songs.DecodingBand(), screen => Assert.Equal(
        ["guitar", "drums", "bass", "vocals", "Rest", "keys"],
        screen.All<Puck>().OrderBy(puck => puck.Position.X).Select(puck => puck.Item.Name)));

    [Fact]
    public void A_puck_stands_still_unless_its_object_moves_for_good() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Wait(3);
        Point home = screen.Puck("drums").Home;
        DecoderReport report = new EditorLink(screen.Plugin.Link.Address).DecoderReport;
        report.SetOriginalPan(0, 0.9);
        screen.Plugin.Link.Publish(report);

        screen.Wait(3);
        Assert.Equal(home, screen.Puck("drums").Home);
        screen.Wait(3);
        Assert.True(screen.Puck("drums").Home.X > home.X + 300);
    });

    [Fact]
    public void A_swap_is_mentioned_and_an_edit_that_spoils_the_objects_is_named() =>
        Screen.Open(Songs.DecodingBand(), screen =>
        {
            screen.Plugin.Report(status => status with { Swapped = true, Inverted = true, GainDb = -11.5 });
            screen.Wait(3);
            screen.Save("decoder-swapped");
            Assert.Contains(screen.Texts, text => text.EndsWith("· swapped", StringComparison.Ordinal));

            screen.Plugin.Report(status => status with { Change = MixChange.Balance });
            screen.Wait(3);
            screen.Save("decoder-changed");
            Assert.Contains("a change of balance between left and right", screen.Texts);
            Assert.DoesNotContain("Remixing", screen.Texts);
        });

    [Fact]
    public void A_short_change_of_tone_is_an_edit_and_a_long_one_is_EQ() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Wait(3);
        screen.Plugin.Report(status => status with { Change = MixChange.Tone });
        screen.Wait(2);
        Assert.Contains("an edit to one part, such as a muted word", screen.Texts);
        screen.Wait(4);
        Assert.Contains("EQ or a filter", screen.Texts);
    });

    [Fact]
    public void Strips_show_their_numbers_and_stay_put_when_Rest_appears() =>
        Screen.Open(FakePlugin.Decoding(("bass", 0), ("vocals", 0)), screen =>
        {
            Point[] Places() => [.. screen.All<Strip>().Select(screen.Centre)];
            Point[] before = Places();
            screen.Save("decoder-no-rest");
            Assert.Equal(["1", "2", "R"], screen.All<Strip>().Select(strip =>
                strip.GetVisualDescendants().OfType<TextBlock>().First().Text));

            screen.Plugin.Report(status => status with { PresentObjects = 0b11 | 1 << Format.RestIndex });
            screen.Wait(0.5);
            Assert.False(screen.Puck("Rest").Item.IsAbsent);
            Assert.Equal(before, Places());
        });

    [Fact]
    public void The_output_meter_ends_at_the_mark_for_its_level() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.OutputPeak = (float)Math.Pow(10, -6 / 20.0);
        screen.Wait(1);
        MeterScale scale = screen.All<MeterScale>().Last();
        Bar left = ((Panel)scale.Parent).Children.OfType<Bar>().First();
        Assert.Equal(scale.Bounds.Top + scale.Y(-6), left.Bounds.Bottom - left.Fraction * left.Bounds.Height, 1.0);
    });

    [Fact]
    public void The_strips_outlast_a_stop() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Point[] before = [.. screen.All<Puck>().Select(puck => puck.Position)];
        screen.Plugin.Link.Publish(default(DecoderReport));
        screen.Plugin.IsPlaying = false;
        screen.Wait(3);

        Assert.Equal(6, screen.All<Strip>().Count());
        Assert.Equal(before, screen.All<Puck>().Select(puck => puck.Position));
        Assert.Contains("Waiting for audio", screen.Texts);
        Assert.All(screen.All<Bar>(), meter => Assert.Equal(0, meter.Fraction));
    });

    [Theory]
    [InlineData(DecoderState.Searching)]
    [InlineData(DecoderState.TooQuiet)]
    public void Silence_means_waiting_for_audio(DecoderState state) => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.Report(status => status with { State = state });
        screen.Plugin.OutputPeak = 1e-5f;
        screen.Wait(1);
        Assert.Contains(DecoderStateText.Summary(state), screen.Texts);

        screen.Plugin.OutputPeak = 0;
        screen.Wait(1);
        Assert.Contains("Waiting for audio", screen.Texts);
    });

    [Fact]
    public void A_solo_left_on_an_absent_object_is_shown() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin[DecoderParameters.Objects[11].Solo] = 1;
        screen.Wait(0.5);
        Assert.True(screen.Puck("drums").Item.IsSilenced);

        screen.Click(screen.Find<ToggleButton>("Object 12 solo"));
        screen.Wait(0.5);
        Assert.Equal(6, screen.All<Strip>().Count());
        Assert.False(screen.Puck("drums").Item.IsSilenced);
    });

    [Theory]
    [InlineData(DecoderState.NoData, " Press Export objects to get them.")]
    [InlineData(DecoderState.Damaged, "")]
    [InlineData(DecoderState.NewerVersion, "")]
    [InlineData(DecoderState.SidecarMismatch, " Press Export objects to get them.")]
    [InlineData(DecoderState.SidecarWrongRate, "")]
    public void Trouble_has_its_cure(DecoderState state, string more) => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.Report(status => status with { State = state });
        screen.Wait(1);
        Assert.Contains(DecoderStateText.Advice(state) + more, screen.Texts);

        // Then there is no export to point to.
        screen.Plugin.ChooseNotes(Songs.Notes);
        screen.Wait(0.5);
        Assert.Contains(DecoderStateText.Advice(state), screen.Texts);

        screen.Plugin.Report(status => status with { State = DecoderState.Locked });
        screen.Wait(0.5);
        Assert.DoesNotContain(DecoderStateText.Advice(state), screen.Texts);
    });

    [Fact]
    public void An_unsupported_sample_rate_is_named() => Screen.Open(FakePlugin.Decoding(), screen =>
    {
        screen.Plugin.Link.SetSampleRate(22_050);
        screen.Wait(0.5);
        Assert.Contains("USSR does not run at 22.05 kHz", screen.Texts);
    });

    [Fact]
    public void A_sidecar_that_fails_says_why_and_can_be_unloaded() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.Link.SetSidecar(SidecarState.Failed, "/music/song.ussr", "It is cut short.");
        screen.Wait(0.5);
        Assert.Contains("It is cut short.", screen.Texts);

        screen.Click(screen.Find<Button>("Unload the file"));
        screen.Wait(0.5);
        Assert.Equal(["sidecar = "], screen.Plugin.Calls);
        Assert.DoesNotContain("It is cut short.", screen.Texts);
    });

    [Fact]
    public void Meters_follow_the_fader_and_the_mute() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Level level = screen.Puck("drums").Item.Level;
        double atUnity = level.Fraction;
        screen.Plugin[Songs.Drums.Gain] = -12;
        screen.Wait(1);
        Assert.InRange(level.Fraction, 0.1, atUnity - 0.1);

        screen.Click(screen.Find<ToggleButton>("drums mute"));
        screen.Wait(2);
        Assert.Equal(0, level.Fraction);
    });

    [Fact]
    public void The_clip_light_stays_on_until_it_is_clicked() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Button light = screen.Find<Button>("Clear the clip light");
        screen.Plugin.Link.EndBlock(1, 1);
        screen.Wait();
        Assert.DoesNotContain("clipped", light.Classes);

        screen.Plugin.Link.EndBlock(0, 1.01f);
        screen.Wait(10);
        Assert.Contains("clipped", light.Classes);

        screen.Click(light);
        Assert.DoesNotContain("clipped", light.Classes);
    });

    [Fact]
    public void Reset_all_undoes_the_remix_and_keeps_the_settings() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin[Songs.Guitar.Mute] = 1;
        screen.Plugin[DecoderParameters.OutputGain] = -3;
        screen.Plugin[DecoderParameters.Separator] = 1;
        screen.Wait();
        screen.Click(screen.Find<Button>("Reset all"));

        Assert.Equal(
            ["Object 3 Mute = Off", "Output Gain = 0.0"], screen.Plugin.Calls.Where(call => call.Contains('=')));
        Assert.False(screen.Find<Button>("Reset all").IsEnabled);
    });

    [Fact]
    public void Comparing_with_the_original_changes_no_parameter() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Point point = screen.Press(screen.Find<HoldButton>("Hold to hear the original mix"));
        Assert.Equal(Audition.OriginalMix, screen.Audition);
        Assert.Contains("Playing the original mix", screen.Texts);

        screen.Release(point);
        Assert.Equal(Audition.None, screen.Audition);
        Assert.Empty(screen.Plugin.Calls);
    });

    [Theory]
    [InlineData("<b>{Binding}</b> _x &amp; {0}", "<b>{Binding}</b> _x &amp; {0}")]
    [InlineData("two\nlines\u202E", "two lines")]
    [InlineData("ボーカル 🎤", "ボーカル 🎤")]
    public void A_name_from_a_file_is_only_text(string name, string shown) =>
        Screen.Open(FakePlugin.Decoding((name, 0)), screen =>
        {
            Assert.Contains(shown, screen.Texts);
            screen.Save("decoder-odd-name");
        });

    [Fact]
    public void A_name_that_is_not_unicode_is_still_shown() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.Link.SetName(0, [(byte)'a', 0xFF, 0xC0]);
        screen.Wait(0.5);
        Assert.Contains("a\uFFFD\uFFFD", screen.Texts);
    });
}

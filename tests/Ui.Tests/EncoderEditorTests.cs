using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Headless;
using Avalonia.Input;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Ui.Controls;
using Ussr.Ui.ViewModels;
using Ussr.Ui.Views;

namespace Ussr.Ui.Tests;

public sealed class EncoderEditorTests
{
    [Fact]
    public void The_routing_guide_gives_way_to_the_first_stem() => Screen.Open(FakePlugin.Encoding(), screen =>
    {
        Assert.Contains("In Reaper", screen.Texts);
        Assert.Contains("In Ardour", screen.Texts);

        screen.Plugin.Link.Publish(new EncoderReport { [2] = new StemStatus { Present = true, QualityDb = 31.2 } });
        screen.Wait(0.5);
        Assert.Empty(screen.All<RoutingGuide>());
        Assert.Equal(["3", "R"], screen.All<StemRow>().Select(row => ((Stem)row.DataContext).Number));
        Assert.Contains("31 dB", screen.Texts);
        screen.Click(screen.Find<ToggleButton>("All 16 inputs"));
        Assert.Equal(Format.MaxObjects, screen.All<StemRow>().Count());
        screen.Save("encoder-all-inputs");

        screen.Click(screen.Find<ToggleButton>("How to route"));
        screen.Wait(1);
        Assert.Single(screen.All<RoutingGuide>());
    });

    [Fact]
    public void Closing_the_guide_with_nothing_routed_leaves_a_warning() => Screen.Open(FakePlugin.Encoding(), screen =>
    {
        screen.Click(screen.Find<ToggleButton>("How to route"));
        screen.Wait(0.5);
        Assert.Equal(["No stems heard yet"], Warnings(screen));
    });

    [Fact]
    public void It_says_while_the_master_is_being_learnt() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Plugin.ReportEncoding(status => status with { Match = MatchState.Learning });
        screen.Wait(0.5);
        Assert.Contains("Learning your master", screen.Texts);
        screen.Save("encoder-learning");

        screen.Plugin.ReportEncoding(status => status with { Match = MatchState.Learnt });
        screen.Wait(0.5);
        Assert.Contains(screen.Texts, text => text.EndsWith("master learnt", StringComparison.Ordinal));
    });

    [Fact]
    public void A_row_tells_what_muting_leaves_or_that_its_stem_is_not_in_the_mix() =>
        Screen.Open(FakePlugin.Encoding(), screen =>
        {
            screen.Plugin.Link.Publish(new EncoderReport
            {
                [0] = new StemStatus { Present = true, QualityDb = 28, MutedDb = -34.4 },
                [1] = new StemStatus { IsMissing = true, QualityDb = double.NaN },
            });
            screen.Wait(4);
            Assert.Contains("−34 dB", screen.Texts);
            Assert.Contains("Not in mix", screen.Texts);
            Assert.Equal(["Stem 2 is not in the mix"], Warnings(screen));
            screen.Save("encoder-stem-missing");
        });

    [Fact]
    public void A_typed_name_reaches_the_plugin_once() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Type(screen.Find<Field>("Name of Stem 2"), " Moog bass ");
        screen.Wait(1);
        Assert.Equal(["name 1 = Moog bass"], screen.Plugin.Calls);
        Assert.Equal("Moog bass", screen.Find<Field>("Name of Stem 2").Text);
    });

    [Fact]
    public void A_long_name_is_cut_between_characters_and_shown_as_cut() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Type(screen.Find<Field>("Name of Stem 1"), new string('é', 40));
        screen.Wait(0.5);
        Assert.Equal(new string('é', 31), screen.Find<Field>("Name of Stem 1").Text);
    });

    [Fact]
    public void A_name_being_typed_is_kept_when_the_window_closes() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Type(screen.Find<Field>("Name of Stem 1"), "kit", then: PhysicalKey.End);
        screen.View.LetGo();
        screen.Wait();
        Assert.Equal(["name 0 = kit"], screen.Plugin.Calls);
    });

    [Fact]
    public void An_audition_lasts_only_while_its_button_is_held() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        Point point = screen.Press(screen.Find<HoldButton>("Hear bass"));
        Assert.Equal(1, screen.Audition.ObjectIndex);
        Assert.Contains("Auditioning bass", screen.Texts);
        screen.Release(point + new Vector(300, 300));
        Assert.Equal(Audition.None, screen.Audition);

        screen.Find<HoldButton>("Hold to hear the watermark").Focus();
        screen.Window.KeyPressQwerty(PhysicalKey.Enter, default);
        Assert.Equal(Audition.Watermark, screen.Audition);
        screen.Window.KeyReleaseQwerty(PhysicalKey.Enter, default);
        Assert.Equal(Audition.None, screen.Audition);
    });

    [Fact]
    public void A_latched_audition_lasts_until_another_click_or_a_start() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Click(screen.Find<ToggleButton>("Latch auditions"));
        HoldButton without = screen.Find<HoldButton>("Hear the mix without bass");
        screen.Click(screen.Find<HoldButton>("Hear drums"));
        screen.Click(without);
        screen.Wait(3);
        screen.Save("encoder-latched");
        Assert.Equal(Audition.WithoutObject(1), screen.Audition);
        Assert.Contains("Auditioning the mix without bass", screen.Texts);
        Assert.Equal([without], screen.All<HoldButton>().Where(button => button.Classes.Contains("latched")));
        screen.Click(without);
        Assert.Equal(Audition.None, screen.Audition);

        screen.Click(without);
        screen.Plugin.Link.BeginRun();
        Assert.Equal(Audition.None, screen.Plugin.Link.Audition);
        Assert.Equal(Audition.None, screen.Audition);
        Assert.DoesNotContain("latched", without.Classes);
        Assert.Empty(screen.Plugin.Calls);
    });

    [Fact]
    public void An_audition_of_a_send_goes_by_its_track_s_name() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Plugin.Link.SetName(1, []);
        screen.Plugin.Link.Publish(new SendRoster { [1] = new SendEntry("Moog"u8, SendFault.None) });
        screen.Wait(0.5);
        screen.Press(screen.Find<HoldButton>("Hear Moog"));
        Assert.Contains("Auditioning Moog", screen.Texts);
    });

    [Fact]
    public void The_click_that_activates_the_host_s_window_counts() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        Point point = screen.Press(screen.Find<RadioButton>("Delivery: 16-bit"));
        screen.Window.FocusManager.Focus(null);
        screen.Release(point);
        Assert.Equal(1, screen.Plugin[EncoderParameters.Delivery]);

        screen.Press(screen.Find<HoldButton>("Hear drums"));
        screen.Window.FocusManager.Focus(null);
        Assert.Equal(0, screen.Audition.ObjectIndex);
    });

    [Fact]
    public void Closing_the_window_ends_an_audition() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Press(screen.Find<HoldButton>("Hear Rest"));
        Assert.Equal(Format.RestIndex, screen.Audition.ObjectIndex);
        screen.View.LetGo();
        Assert.Equal(Audition.None, screen.Audition);
    });

    [Theory]
    [InlineData(441, -40, 0, "The stems arrive 10 ms late")]
    [InlineData(441, -3, 0, "The stems arrive 10 ms late")]
    [InlineData(0, -6, 0, "Much of the mix is in no stem")]
    [InlineData(0, -40, 0.5, "Too quiet to carry data")]
    public void A_warning_comes_and_goes_with_its_cause(int late, double restDb, double empty, string title) =>
        Screen.Open(Songs.EncodingBand(), screen =>
        {
            screen.Plugin.ReportEncoding(now =>
                now with { StemsLateSamples = late, RestToMixDb = restDb, EmptyShare = empty });
            screen.Wait(3);
            Assert.Equal([title], Warnings(screen));

            screen.Plugin.ReportEncoding(now => now with { StemsLateSamples = 0, RestToMixDb = -40, EmptyShare = 0 });
            screen.Wait(4);
            Assert.Empty(Warnings(screen));
        });

    [Fact]
    public void A_fade_out_leaves_no_warning_once_the_host_has_stopped() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Plugin.ReportEncoding(status => status with { EmptyShare = 0.5 });
        screen.Plugin.OutputPeak = 1e-5f;
        screen.Wait(3);
        Assert.Equal(["Too quiet to carry data"], Warnings(screen));

        screen.Plugin.OutputPeak = 0;
        screen.Wait(4);
        Assert.Empty(Warnings(screen));
    });

    [Fact]
    public void A_moment_of_large_rest_raises_no_warning() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Plugin.ReportEncoding(status => status with { RestToMixDb = -3 });
        screen.Wait(1);
        Assert.Empty(Warnings(screen));
    });

    [Fact]
    public void Sidecar_only_warns_until_a_sidecar_is_written() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Click(screen.Find<RadioButton>("Delivery: Sidecar only"));
        screen.Wait(0.5);
        Assert.Equal(["Nothing is being stored"], Warnings(screen));
        Assert.False(screen.Find<HoldButton>("Hold to hear the watermark").IsEnabled);

        screen.Click(screen.Find<ToggleButton>("Write Sidecar"));
        screen.Wait(0.5);
        Assert.Equal(["The sidecar has no file"], Warnings(screen));

        // Arming it with no file has opened the dialog.
        using var folder = new ScratchFolder();
        screen.Type(screen.Find<TextBox>("File name"), folder["mix"]);
        screen.Wait(0.5);
        Assert.Equal($"sidecar = {folder["mix.ussr"]}", screen.Plugin.Calls[^1]);
        Assert.Empty(Warnings(screen));
    });

    [Fact]
    public void Figures_are_shown_only_while_they_are_live() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        Assert.Contains("480 of 560 kbit/s", screen.Texts);
        Assert.Contains("46 dB", screen.Texts);
        screen.Plugin.IsPlaying = false;
        screen.Wait(2);
        Assert.DoesNotContain(screen.Texts, text => text.EndsWith(" dB", StringComparison.Ordinal));
    });

    private static string[] Warnings(Screen screen) =>
        [.. screen.All<NoticeBanner>().Select(banner => ((Notice)banner.DataContext).Title)];
}

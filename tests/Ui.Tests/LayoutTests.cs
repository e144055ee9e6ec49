using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.VisualTree;
using SkiaSharp;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Ui.Controls;

namespace Ussr.Ui.Tests;

/// <summary>Every state, at the initial and the least size. Each leaves a picture in artifacts/screens.</summary>
public sealed class LayoutTests
{
    private static readonly Dictionary<string, (Func<FakePlugin> Plugin, Action<Screen> Arrange)> States = new()
    {
        ["decoder-waiting"] = (() => new FakePlugin(EffectSpec.Decoder), AsItOpens),
        ["decoder-no-data"] = (() => FakePlugin.Decoding(), Reporting(DecoderState.NoData)),
        ["decoder-stretched"] = (Songs.DecodingBand, Reporting(DecoderState.SidecarMismatch)),
        ["decoder-export"] = (Songs.DecodingBand, s => s.Click(s.Find<Button>("Export objects"))),
        ["decoder-remix"] = (Songs.DecodingBand, Remix),
        ["decoder-seventeen"] = (Songs.DecodingSeventeen, Remix),
        ["decoder-two"] = (() => FakePlugin.Decoding(("vocals", 0), ("Rest", 0)), s => s.Plugin.OutputPeak = 1.2f),
        ["decoder-damaged"] = (Songs.DecodingBand, Reporting(DecoderState.Damaged)),
        ["decoder-newer-state"] = (Songs.DecodingBand, RefuseNewerState),
        ["decoder-dialog"] = (Songs.DecodingBand, s => s.Click(s.Find<Button>("Load a song or its sidecar"))),
        ["decoder-presets"] = (Songs.DecodingBand, ChoosePreset),
        ["decoder-longest-notes"] = (Songs.DecodingSeventeen, ShowLongestNotes),
        ["encoder-offer"] = (Songs.EncodingBand, ShowOffer),
        ["encoder-guide"] = (() => FakePlugin.Encoding(), AsItOpens),
        ["encoder-band"] = (Songs.EncodingBand, PlayOn),
        ["encoder-audition"] = (Songs.EncodingBand, s => s.Press(s.Find<HoldButton>("Hear bass"))),
        ["encoder-rendered"] = (Songs.EncodingSeventeen, EndRender),
        ["encoder-newer-state"] = (() => FakePlugin.Encoding(), RefuseNewerState),
        ["encoder-warnings"] = (Songs.EncodingSeventeen, Trouble),
        ["send-heard"] = (() => FakePlugin.Sending("Lead vocal", new(SendHearing.Heard, 3, default)), AsItOpens),
        ["send-alone"] = (() => FakePlugin.Sending("", default), AsItOpens),
        ["send-unfit"] = (() => FakePlugin.Sending("Drums", new(SendHearing.Heard, 16, SendFault.Unfit)), AsItOpens),
    };

    public static TheoryData<string> StateNames => [.. States.Keys];

    [Theory]
    [MemberData(nameof(StateNames))]
    [Slow]
    public void Every_control_is_named_and_within_reach(string state) => Screen.Open(States[state].Plugin(), screen =>
    {
        States[state].Arrange(screen);
        screen.Wait(3);
        screen.Save(state);
        AssertUsable(screen);

        screen.Resize(screen.Plugin.Link.Effect.EditorSizes.Least);
        screen.Save(state + "-least");
        AssertUsable(screen);
    });

    [Fact]
    public void Seventeen_objects_in_the_centre_can_each_be_grabbed() => Screen.Open(
        FakePlugin.Decoding([.. Enumerable.Range(1, Format.MaxObjects).Select(number => ($"Track {number}", 0.0))]),
        screen =>
        {
            screen.Resize(EffectSpec.Decoder.EditorSizes.Least);
            screen.Save("decoder-all-centred");
            Assert.Equal(Format.MaxObjects, screen.All<Puck>().Count());
            Assert.All(screen.All<Puck>(), puck => Assert.Same(puck, screen.Window.InputHitTest(screen.Centre(puck))));
        });

    [Theory]
    [InlineData(0.05)]
    [InlineData(2)]
    [Slow]
    public void After_automation_the_window_looks_as_it_would_if_just_opened(double secondsLater)
    {
        FakePlugin plugin = Songs.DecodingSeventeen();
        SKColor[] followed = [], fresh = [];
        Screen.Open(plugin, screen =>
        {
            screen.Picture();
            plugin[Songs.Guitar.Mute] = 1;
            screen.Wait(2);
            for (int step = 1; step <= 4; step++)
            {
                (plugin[Songs.Vocals.Gain], plugin[Songs.Vocals.Pan]) = (1.5 * step, 7 * step);
                screen.Wait(0.25);
                screen.Picture();
            }
            screen.Wait(secondsLater);
            followed = Pixels(screen);
            screen.Save("decoder-automated");
        });
        Screen.Open(plugin, screen =>
        {
            fresh = Pixels(screen);
            screen.Save("decoder-reopened");
        });

        // Skia smooths the edge of a curve a little differently when it redraws a part of it.
        Assert.InRange(followed.Zip(fresh, (a, b) => Math.Abs(a.Green - b.Green)).Max(), 0, 24);

        static SKColor[] Pixels(Screen screen)
        {
            using SKBitmap picture = SKBitmap.Decode(screen.Picture());
            return picture.Pixels;
        }
    }

    private static void AssertUsable(Screen screen)
    {
        var window = new Rect(screen.Window.ClientSize);
        Control[] controls = [.. screen.All<Control>().Where(control => control is Button or TextBox or DragControl)];
        Assert.NotEmpty(controls);
        Assert.All(controls, control =>
        {
            Assert.Matches(@"^(?!Avalonia)\w.{2,}", Screen.NameOf(control));
            Assert.True(control.Bounds is { Width: >= 16, Height: >= 16 }, $"{Screen.NameOf(control)} is too small");
            bool scrolls = control.FindAncestorOfType<ScrollViewer>() is not null;
            Assert.True(scrolls || window.Contains(screen.Centre(control)), $"{Screen.NameOf(control)} is outside");
        });
    }

    private static Action<Screen> Reporting(DecoderState state) =>
        screen => screen.Plugin.Report(status => status with { State = state });

    private static void Remix(Screen screen)
    {
        screen.Plugin[Songs.Drums.Gain] = -7;
        screen.Plugin[Songs.Drums.Pan] = -30;
        screen.Plugin[Songs.Guitar.Mute] = 1;
        screen.Plugin.ChooseSidecar("/music/A song with a rather long name (final master).ussr");
        screen.Wait();
        screen.Drag(screen.All<Puck>().ElementAt(4), 120, -40);
    }

    private static void ChoosePreset(Screen screen)
    {
        screen.Plugin.ChooseNotes(Songs.Notes);
        screen.Wait(0.5);
        screen.Click(screen.Find<Button>("Preset Practice"));
    }

    private static void ShowLongestNotes(Screen screen) => screen.Plugin.ChooseNotes(new ArtistNotes(
        Enumerable.Range(1, 8).Select(number => new Preset($"{number} ".PadRight(63, 'W'), [new(-number)])),
        terms: new string('W', ArtistNotes.MaxTermsBytes)));

    private static void ShowOffer(Screen screen)
    {
        screen.Plugin.ChooseNotes(Songs.Notes);
        screen.Plugin[EncoderParameters.StemQualities[4]] = 12;
        screen.Click(screen.Find<Button>("For listeners"));
    }

    private static void EndRender(Screen screen)
    {
        screen.Plugin.Link.Publish(Songs.Render);
        screen.Plugin.Rest();
    }

    private static void AsItOpens(Screen screen)
    {
    }

    private static void PlayOn(Screen screen)
    {
        screen.Plugin.Link.SetSidecar(SidecarState.None, "/music/song/mix.ussr");
        for (int step = 0; step < 90; step++)
        {
            double kbps = 520 + 60 * Math.Sin(step / 5.0);
            screen.Plugin.ReportEncoding(status => status with { CapacityKbps = kbps, UsedKbps = Math.Min(kbps, 500) });
            screen.Wait(0.25);
        }
    }

    private static void RefuseNewerState(Screen screen)
    {
        screen.Plugin.Link.SetRefusedNewerState(true);
        screen.Wait(0.5);
        Assert.Contains("Settings from a newer USSR were not loaded", screen.Texts);
    }

    private static void Trouble(Screen screen)
    {
        screen.Plugin.ReportEncoding(status => status with { StemsLateSamples = 4096, EmptyShare = 0.6 });
        screen.Plugin[EncoderParameters.WriteSidecar] = 1;
        screen.Plugin.Link.SetSidecar(SidecarState.Failed, "/music/a/long/way/down/mix.ussr", "The disk is full.");
    }
}

using Avalonia.Controls;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Link;
using Ussr.Ui.ViewModels;

namespace Ussr.Ui.Tests;

/// <summary>What the encoder's editor says before a bounce, and after it.</summary>
public sealed class BounceTests : IDisposable
{
    private static readonly AudioClip Marked = AudioClip.Read(Golden.Path("24-bit.flac"));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Nothing_is_green_until_something_plays() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Plugin.Rest();
        screen.Wait(0.5);
        screen.Save("encoder-unplayed");
        Assert.Equal((Tone.Neutral, "Play the song once"), Status(screen));
    });

    [Fact]
    public void A_render_leaves_its_figures_and_asks_for_the_file() => Screen.Open(Songs.EncodingBand(), screen =>
    {
        screen.Plugin.Link.Publish(Songs.Render);
        screen.Wait(0.5);
        Assert.Equal((Tone.Good, "Encoding"), Status(screen));

        screen.Plugin.Rest();
        screen.Wait(0.5);
        Assert.Equal((Tone.Caution, "Now check the bounce"), Status(screen));
        Assert.Superset(
            new HashSet<string> { "33 dB", "21 dB at 1:42", "Last render: 0:00 to 3:12 · true peak −0.9 dBTP" },
            screen.Texts.ToHashSet());
    });

    [Fact]
    public void A_dropped_file_is_judged_until_the_next_render() => Screen.Open(Encoding("a"), screen =>
    {
        screen.Drop(Golden.Path("24-bit.flac"));
        screen.WaitFor("24-bit.flac can be remixed");
        screen.Save("encoder-checked");
        Assert.Equal(Tone.Good, Status(screen).Tone);
        Assert.Empty(screen.Plugin.Calls);

        screen.Plugin.Link.Publish(Songs.Render with { Number = 2 });
        screen.Wait(0.5);
        Assert.Equal((Tone.Caution, "Now check the bounce"), Status(screen));
    });

    [Theory]
    [InlineData("short.wav", "has no USSR data", "It has 16 bits, and Delivery is 24-bit.")]
    [InlineData("fast.wav", "has no USSR data", "It is at 96 kHz")]
    [InlineData("spoilt.wav", "is flawed", "frames are damaged")]
    [InlineData("text.wav", "cannot be remixed", "text.wav")]
    public void A_bad_bounce_is_not_called_good_and_its_cause_is_named(string name, string finding, string cause) =>
        Screen.Open(Encoding("a"), screen =>
        {
            double[] Faded(double[] samples) =>
                [.. samples.Select((sample, n) => sample * Math.Min(1, 2 - 2.0 * n / samples.Length))];
            Marked.Write(_folder["short.wav"], bits: 16);
            (Marked with { SampleRate = 96_000 }).Write(_folder["fast.wav"]);
            (Marked with { Left = Faded(Marked.Left), Right = Faded(Marked.Right) }).Write(_folder["spoilt.wav"]);
            File.WriteAllText(_folder["text.wav"], "no audio");
            screen.Click(screen.Find<Button>("Check a bounce…"));
            screen.Type(screen.Find<TextBox>("File name"), _folder[name]);

            screen.WaitFor($"{name} {finding}");
            screen.Save($"encoder-checked-{name[..^4]}");
            Assert.NotEqual(Tone.Good, Status(screen).Tone);
            Assert.Contains(cause, ((EncoderEditor)screen.View.Editor).Warnings[^1].Detail);
        });

    [Fact]
    public void A_file_without_all_the_stems_is_taken_for_an_old_bounce() =>
        Screen.Open(Encoding([.. Enumerable.Repeat("a", Format.MaxStems)]), screen =>
        {
            screen.Drop(Golden.Path("24-bit.flac"));
            screen.WaitFor("24-bit.flac lacks some of these stems");
        });

    [Fact]
    public void Sidecar_only_is_checked_with_the_sidecar_that_was_written() => Screen.Open(Encoding("a"), screen =>
    {
        screen.Plugin[EncoderParameters.Delivery] = (int)Delivery.SidecarOnly;
        screen.Plugin.ChooseSidecar(Golden.Path("sidecar.ussr"));
        screen.Wait(0.5);
        screen.Drop(Golden.Path("sidecar.flac"));
        screen.WaitFor("sidecar.flac can be remixed");
    });

    private static FakePlugin Encoding(params string[] names)
    {
        var plugin = FakePlugin.Encoding(names);
        plugin.Link.SetSampleRate(Marked.SampleRate);
        plugin.Link.Publish(Songs.Render);
        plugin.Rest();
        return plugin;
    }

    private static (Tone Tone, string Title) Status(Screen screen) =>
        (screen.View.Editor.Status.Tone, screen.View.Editor.Status.Title);
}

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>What a host sees before any audio. Projects depend on all of it, so the figures are spelt out.</summary>
public class DeclarationTests
{
    private static readonly string[] ObjectNames = [.. Enumerable.Range(1, 16).Select(n => $"Object {n}"), "Rest"];

    [Fact]
    public void The_bundle_holds_three_effects_whose_ids_never_change()
    {
        Assert.Equal(
            [
                ("55535352-9E1B-4C57-A3D0-6F82454E434F", EncoderName),
                ("55535352-9E1B-4C57-A3D0-6F824445434F", DecoderName),
                ("55535352-9E1B-4C57-A3D0-6F8253454E44", SendName),
            ],
            Bundle.Classes.Select(kind => (kind.Id, kind.Name)));
        Assert.All(Bundle.Classes, kind => Assert.Equal("Audio Module Class", kind.Category));
        Assert.All(Bundle.Classes, kind => Assert.StartsWith("Fx|", kind.Subcategories, StringComparison.Ordinal));
    }

    [Fact]
    public void The_encoder_has_a_main_input_and_sixteen_separate_sidechains()
    {
        using HostedPlugin encoder = NewEncoder(0);
        Assert.Equal(
            [MainBus("Mix"), .. Enumerable.Range(1, 16).Select(n => AuxBus($"Stem {n}"))],
            Buses(encoder, Direction.Input));
        Assert.Equal([MainBus("Output")], Buses(encoder, Direction.Output));
    }

    [Fact]
    public void The_decoder_has_a_remix_and_seventeen_separate_outputs_within_Reapers_64_pins()
    {
        using HostedPlugin decoder = NewDecoder();
        Assert.Equal([MainBus("Mix")], Buses(decoder, Direction.Input));
        Assert.Equal([MainBus("Remix"), .. ObjectNames.Select(AuxBus)], Buses(decoder, Direction.Output));
        Assert.InRange(Buses(decoder, Direction.Output).Sum(bus => bus.Channels), 0, 64);
    }

    [Fact]
    public void The_encoders_parameters_keep_their_ids()
    {
        using HostedPlugin encoder = NewEncoder();
        Assert.Equal(
            [
                (1u, "Delivery"), (2u, "Mix Source"), (3u, "Write Sidecar"), (4u, "Sidecar Rate"),
                (5u, "Automation Timing"), (0u, "Bypass"), (90u, "Status"), (91u, "Sidecar Status"),
                (92u, "Match Status"), (6u, "Quality"),
                .. Enumerable.Range(0, 16).Select(stem => ((uint)(100 + (10 * stem)), $"Stem {stem + 1} Quality")),
            ],
            encoder.Parameters.Select(parameter => (parameter.Id, parameter.Title)));
    }

    [Fact]
    public void The_decoders_parameters_keep_their_ids()
    {
        using HostedPlugin decoder = NewDecoder();
        string[] controls = ["Gain", "Pan", "Mute", "Solo"];
        Assert.Equal(
            [
                .. ObjectNames.SelectMany((name, index) =>
                    controls.Select((control, n) => ((uint)(100 + (10 * index) + n), $"{name} {control}"))),
                (1u, "Output Gain"), (2u, "Separator"), (3u, "Automation Timing"), (0u, "Bypass"), (90u, "Status"),
            ],
            decoder.Parameters.Select(parameter => (parameter.Id, parameter.Title)));
    }

    [Fact]
    public void The_send_keeps_its_buses_its_parameters_ids_and_its_state_s_keys()
    {
        using HostedPlugin send = Bundle.Create(SendName);
        Assert.Equal([MainBus("Input")], Buses(send, Direction.Input));
        Assert.Equal([MainBus("Output")], Buses(send, Direction.Output));
        Assert.Equal([(0u, "Bypass"), (90u, "Status")], send.Parameters.Select(one => (one.Id, one.Title)));

        // With its encoder open, or it would be given to that of another test.
        using HostedPlugin encoder = NewEncoder();
        const string Remembered = "\nencoder.id=77\nsend.3=Drums\n";
        const string State = "USSR Send state 1\nparam.0=1\nname=Kit\ntrack.name=Drums\nnumber=3\nencoder.id=77\n"
            + "editor.width=500\neditor.height=240\nend\n";
        Assert.True(encoder.LoadState($"USSR Encoder state 1{Remembered}end\n"));
        Assert.True(send.LoadState(State));
        Assert.False(send.LoadState(PartialState(SendName, "name=Other", "number=17")));
        Assert.Equal(State, send.State);
        Assert.Contains(Remembered, encoder.State, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(EncoderName)]
    [InlineData(DecoderName)]
    [InlineData(SendName)]
    public void Controls_start_at_their_defaults_can_be_automated_and_read_back_their_own_text(string name)
    {
        using HostedPlugin plugin = Bundle.Create(name);
        Assert.Equal("Bypass", Assert.Single(plugin.Parameters, parameter => parameter.IsBypass).Title);
        Assert.All(plugin.Parameters, parameter =>
        {
            Assert.Equal(parameter.Title.EndsWith("Status", StringComparison.Ordinal), parameter.IsReadOnly);
            Assert.NotEqual(parameter.IsReadOnly, parameter.CanAutomate);
            Assert.Equal(parameter.DefaultValue, plugin.Value(parameter.Id));
            foreach (double normalized in new[] { 0, 0.3, parameter.DefaultValue, 1 })
            {
                string text = plugin.Text(parameter.Id, normalized);
                Assert.Equal(text, plugin.Text(parameter.Id, plugin.Parse(parameter.Id, text).Value));
            }
        });
    }

    /// <summary>Automation is stored from 0 to 1, so even one more choice would change what it means.</summary>
    [Theory]
    [InlineData(EncoderName, "Delivery", 0, "24-bit", "16-bit", "Sidecar only")]
    [InlineData(EncoderName, "Mix Source", 0, "Main input", "Sum of stems")]
    [InlineData(EncoderName, "Write Sidecar", 0, "Off", "On")]
    [InlineData(EncoderName, "Sidecar Rate", 0.5, "32 kbit/s per stem", "48 kbit/s per stem", "64 kbit/s per stem",
        "96 kbit/s per stem", "128 kbit/s per stem")]
    [InlineData(EncoderName, "Automation Timing", 0, "Auto", "Output", "Input")]
    [InlineData(EncoderName, "Bypass", 0, "Off", "On")]
    [InlineData(DecoderName, "Mute", 0, "Off", "On")]
    [InlineData(DecoderName, "Solo", 0, "Off", "On")]
    [InlineData(DecoderName, "Separator", 0, "PCMV", "Wiener")]
    [InlineData(DecoderName, "Automation Timing", 0, "Auto", "Output", "Input")]
    [InlineData(DecoderName, "Bypass", 0, "Off", "On")]
    [InlineData(SendName, "Bypass", 0, "Off", "On")]
    public void Choices_keep_their_order_and_default(string name, string title, double initial, params string[] all)
    {
        using HostedPlugin plugin = Bundle.Create(name);
        Assert.All(Titled(plugin, title), parameter =>
        {
            Assert.Equal((all.Length - 1, initial), (parameter.StepCount, parameter.DefaultValue));
            Assert.Equal(all, all.Select((_, index) => plugin.Text(parameter.Id, index / (all.Length - 1.0))));
        });
    }

    [Theory]
    [InlineData("Gain", -60, 12, "Off")]
    [InlineData("Pan", -100, 100, "-100")]
    public void Gains_and_pans_keep_their_linear_ranges_and_start_at_zero(string title, int min, int max, string lowest)
    {
        using HostedPlugin decoder = NewDecoder();
        double[] positions = [0, 0.25, 0.5, 1];
        Assert.All(Titled(decoder, title), parameter =>
        {
            Assert.Equal(
                positions.Select(position => double.Lerp(min, max, position)),
                positions.Select(position => decoder.ToPlain(parameter.Id, position)));
            Assert.Equal((0, 0), (parameter.StepCount, decoder.ToPlain(parameter.Id, parameter.DefaultValue)));
            Assert.Equal(lowest, decoder.Text(parameter.Id, 0));
            Assert.Null(decoder.Parse(parameter.Id, "loud"));
        });
    }

    [Fact]
    public void Calls_with_bad_arguments_are_refused()
    {
        using HostedPlugin decoder = NewDecoder();
        Assert.Equal(0, Abi.Query(decoder.Component, Abi.Stream));
        Assert.Equal(Abi.InvalidArgument, Abi.Call(decoder.Component, 12, 0));
        Assert.Equal(Abi.InvalidArgument, Abi.Call(decoder.Processor, 9, 0));
        Assert.Throws<InvalidOperationException>(() => decoder.Bus(Direction.Output, 18));
        Assert.Throws<InvalidOperationException>(() => decoder.ActivateBus(Direction.Input, -1));
        Assert.Throws<InvalidOperationException>(() => decoder.ShowValue(77, 0.5));
        Assert.Throws<InvalidOperationException>(() => decoder.ShowValue(1, double.NaN));
    }

    private static ParameterInfo[] Titled(HostedPlugin plugin, string ending)
    {
        ParameterInfo[] found =
            [.. plugin.Parameters.Where(one => one.Title.EndsWith(ending, StringComparison.Ordinal))];
        Assert.NotEmpty(found);
        return found;
    }

    private static BusInfo MainBus(string name) => new(name, 2, IsMain: true, IsActiveByDefault: true);

    private static BusInfo AuxBus(string name) => new(name, 2, IsMain: false, IsActiveByDefault: false);

    private static BusInfo[] Buses(HostedPlugin plugin, Direction direction) =>
        [.. Enumerable.Range(0, plugin.BusCount(direction)).Select(bus => plugin.Bus(direction, bus))];
}

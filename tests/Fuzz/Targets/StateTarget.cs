using Ussr.Plugin.Effects;
using Ussr.Plugin.Engine;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Vst3;

namespace Ussr.Fuzz.Targets;

/// <summary>The plugins' saved state, which is refused whole, or taken and then saved in a form that loads.</summary>
public sealed class StateTarget : FuzzTarget
{
    private static readonly Lazy<(string Name, RunningEffect Plugin)[]> Plugins = new(() =>
        [Create(EncoderEffect.Class), Create(DecoderEffect.Class), Create(SendEffect.Class)]);

    public override IEnumerable<byte[]> Seeds() =>
    [
        .. Plugins.Value.Select(each => each.Plugin.SaveState()),
        [.. "USSR Encoder state 1\npartial=1\nname.1=Gitarre groß\nstem.lead=64\nparam.1=0.5\nend\n"u8],
        [.. "USSR Encoder state 1\nencoder.id=77\nsend.3=Drums\nsend.16=\nend\n"u8],
        [.. "USSR Send state 1\nname=Kit\ntrack.name=鼓\nnumber=3\nencoder.id=77\nend\n"u8],
        [.. "USSR Decoder state 1\r\nname.17=鼓\r\nsidecar.offset=-5\r\nexpects.data=1\r\nparam.100=1e-3\r\nend\r\n"u8],
    ];

    protected override void Run(byte[] input)
    {
        foreach ((string name, RunningEffect plugin) in Plugins.Value)
        {
            byte[] before = plugin.SaveState();
            bool isTaken = plugin.LoadState(new MemoryStream(WithoutSidecar(input, name)).ReadByte);
            byte[] after = plugin.SaveState();
            Require(isTaken || after.SequenceEqual(before), "A refused state changed something.");
            Require(plugin.LoadState(new MemoryStream(after).ReadByte), "A plugin refused its own state.");
            foreach (Parameter parameter in plugin.Parameters.All)
                Require(parameter.Normalized is >= 0 and <= 1 && !parameter.Title.Any(char.IsControl), parameter.Title);
            Require(plugin.LoadState(new MemoryStream(before).ReadByte), "A plugin refused its earlier state.");
        }
    }

    private static (string, RunningEffect) Create(EffectClass kind) => (kind.Name, new(kind, new HostConnection()));

    // A made-up path could name any file on this machine.
    private static byte[] WithoutSidecar(byte[] input, string name)
    {
        try
        {
            var state = SavedState.Read(new MemoryStream(input).ReadByte, name, newestVersion: 1);
            state.Set("sidecar.path", "");
            return state.ToBytes(name, version: 1);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            return input;
        }
    }
}

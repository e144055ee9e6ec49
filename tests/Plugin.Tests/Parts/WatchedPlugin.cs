using Ussr.Link;
using Ussr.Plugin.Effects;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Vst3;
using ProcessContext = Ussr.Plugin.Vst3.ProcessContext;

namespace Ussr.Plugin.Tests.Parts;

/// <summary>An effect in a host with a transport, and the test at the editor's end of its link.</summary>
internal sealed class WatchedPlugin : IDisposable
{
    private const int BlockSamples = 500;

    public WatchedPlugin(EffectClass kind)
    {
        Instance = new Instance(kind, default);
        Editor = new EditorLink(Effect.Link.Address);
        Instance.Renderer.Prepare(Song.Rate);
    }

    public Instance Instance { get; }

    public LinkedEffect Effect => (LinkedEffect)Instance.Effect;

    public EditorLink Editor { get; }

    public long Position { get; set; }

    public bool IsPlaying { get; set; } = true;

    public ProcessMode Mode { get; set; }

    /// <summary>What the editor does before every block.</summary>
    public Action BeforeBlock { get; set; }

    /// <summary>Plays on through the latency, which is then taken off.</summary>
    public Stereo Bounce(params IReadOnlyList<Stereo> inputs) =>
        Run([.. inputs.Select(input => input.Then(Stereo.Silence(Effect.LatencySamples)))])[Effect.LatencySamples..];

    /// <summary>The main output for inputs in bus order.</summary>
    public unsafe Stereo Run(params IReadOnlyList<Stereo> inputs)
    {
        Stereo output = Stereo.Silence(inputs[0].Length);
        double* samples = stackalloc double[2 * inputs.Count * BlockSamples];
        void** channels = stackalloc void*[2 * inputs.Count];
        BusBuffers* buses = stackalloc BusBuffers[inputs.Count];
        for (int bus = 0; bus < inputs.Count; bus++)
        {
            Instance.Inputs.Activate(bus, true);
            buses[bus] = new BusBuffers { ChannelCount = 2, Channels = channels + 2 * bus };
        }
        for (int start = 0, count; start < output.Length; start += count)
        {
            count = Math.Min(BlockSamples, output.Length - start);
            for (int channel = 0; channel < 2 * inputs.Count; channel++)
            {
                channels[channel] = samples + channel * BlockSamples;
                double[] input = channel % 2 == 0 ? inputs[channel / 2].Left : inputs[channel / 2].Right;
                input.AsSpan(start, count).CopyTo(new Span<double>(channels[channel], count));
            }
            BeforeBlock?.Invoke();
            Effect.OnIdle();
            uint state = IsPlaying ? ProcessContext.Playing : 0;
            var context = new ProcessContext { State = state, TimelineSample = Position };
            var data = new ProcessData { Mode = Mode, SampleSize = SampleSize.Double, SampleCount = count };
            (data.InputCount, data.OutputCount) = (inputs.Count, 1);
            data.Inputs = data.Outputs = buses;
            data.Context = &context;
            Assert.True(Instance.Renderer.Render(Instance.Block.Of(&data)));
            new Span<double>(channels[0], count).CopyTo(output.Left.AsSpan(start));
            new Span<double>(channels[1], count).CopyTo(output.Right.AsSpan(start));
            Position += IsPlaying ? count : 0;
        }
        return output;
    }

    public void Dispose() => Instance.Release();
}

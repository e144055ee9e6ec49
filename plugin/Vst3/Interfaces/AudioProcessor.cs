using System.Runtime.InteropServices;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>IAudioProcessor. Only <c>setupProcessing</c> allocates; any thread may call the rest.</summary>
internal static unsafe class AudioProcessor
{
    public static ComInterface Interface { get; } = new(
        [new Uid(0x42043F99, 0xB7DA453C, 0xA569E79D, 0x9AAEC33D)],
        (nint)(delegate* unmanaged<nint, ulong*, int, ulong*, int, int>)&SetBusArrangements,
        (nint)(delegate* unmanaged<nint, int, int, ulong*, int>)&GetBusArrangement,
        (nint)(delegate* unmanaged<nint, SampleSize, int>)&CanProcessSampleSize,
        (nint)(delegate* unmanaged<nint, uint>)&GetLatencySamples,
        (nint)(delegate* unmanaged<nint, ProcessSetup*, int>)&SetupProcessing,
        (nint)(delegate* unmanaged<nint, byte, int>)&SetProcessing,
        (nint)(delegate* unmanaged<nint, ProcessData*, int>)&Process,
        (nint)(delegate* unmanaged<nint, uint>)&GetTailSamples);

    private static bool IsKnown(SampleSize size) => size is SampleSize.Single or SampleSize.Double;

    [UnmanagedCallersOnly]
    private static int SetBusArrangements(nint self, ulong* inputs, int inputCount, ulong* outputs, int outputCount)
    {
        if (inputCount < 0 || outputCount < 0) return Result.InvalidArgument;
        Instance instance = ComObject.From<Instance>(self);
        bool tookInputs = inputs != null && instance.Inputs.Arrange(new ReadOnlySpan<ulong>(inputs, inputCount));
        bool tookOutputs = outputs != null && instance.Outputs.Arrange(new ReadOnlySpan<ulong>(outputs, outputCount));
        return Result.Of(tookInputs && tookOutputs);
    }

    [UnmanagedCallersOnly]
    private static int GetBusArrangement(nint self, int direction, int bus, ulong* speakers)
    {
        if (speakers == null || Component.Buses(self, direction) is not { } buses || !buses.Has(bus))
            return Result.InvalidArgument;
        *speakers = buses.Speakers(bus);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CanProcessSampleSize(nint self, SampleSize size) => Result.Of(IsKnown(size));

    [UnmanagedCallersOnly]
    private static uint GetLatencySamples(nint self) => (uint)ComObject.From<Instance>(self).Host.GiveLatency();

    // What is in the delay is all that follows the input. But only an endless tail keeps Cubase, Bitwig and Renoise
    // from suspending a plugin in silence.
    [UnmanagedCallersOnly]
    private static uint GetTailSamples(nint self)
    {
        const uint InfiniteTail = uint.MaxValue;
        Effect effect = ComObject.From<Instance>(self).Effect;
        return effect.NeedsSilence ? InfiniteTail : (uint)effect.LatencySamples;
    }

    [UnmanagedCallersOnly]
    private static int SetupProcessing(nint self, ProcessSetup* setup)
    {
        if (setup == null) return Result.InvalidArgument;
        if (!IsKnown(setup->SampleSize)) return Result.False;
        Instance instance = ComObject.From<Instance>(self);
        instance.Host.IsOffline = setup->Mode == ProcessMode.Offline;
        instance.Renderer.Prepare((int)Math.Round(setup->SampleRate));
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetProcessing(nint self, byte processing)
    {
        if (processing == 0) ComObject.From<Instance>(self).Renderer.Stop();
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int Process(nint self, ProcessData* data)
    {
        if (data == null || data->SampleCount < 0 || !IsKnown(data->SampleSize)) return Result.InvalidArgument;
        Instance instance = ComObject.From<Instance>(self);
        return instance.Renderer.Render(instance.Block.Of(data)) ? Result.Ok : Result.InternalError;
    }
}

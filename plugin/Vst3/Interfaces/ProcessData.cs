using System.Runtime.InteropServices;

namespace Ussr.Plugin.Vst3;

internal enum ProcessMode { Realtime, Prefetch, Offline }

internal enum SampleSize { Single, Double }

[StructLayout(LayoutKind.Sequential)]
internal struct ProcessSetup
{
    public ProcessMode Mode;
    public SampleSize SampleSize;
    public int MaxBlockSamples;
    public double SampleRate;
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct BusBuffers
{
    public int ChannelCount;
    public ulong SilenceFlags;
    public void** Channels;
}

/// <summary>The start of the SDK's ProcessContext, which is all that is read.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ProcessContext
{
    public const uint Playing = 1 << 1;

    public uint State;
    public double SampleRate;
    public long TimelineSample;
}

/// <summary>What one call of <c>process</c> is given. Any pointer in it may be null.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ProcessData
{
    public ProcessMode Mode;
    public SampleSize SampleSize;
    public int SampleCount;
    public int InputCount;
    public int OutputCount;
    public BusBuffers* Inputs;
    public BusBuffers* Outputs;
    public ParameterChanges InputChanges;
    public ParameterChanges OutputChanges;
    public nint InputEvents;
    public nint OutputEvents;
    public ProcessContext* Context;
}

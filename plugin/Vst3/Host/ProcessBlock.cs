using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Plugin.Engine;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>One call of <c>process</c>. It hides the sample size, absent buses and null channels.</summary>
internal sealed unsafe class ProcessBlock(BusList inputs, BusList outputs, HostConnection host) : HostBlock
{
    private readonly float[] _mono = new float[MaxSamples];
    private ProcessData* _data;
    private int _start;

    public override int HostSamples => _data->SampleCount;

    public override PlayHead? PlayHead => _data->Context == null
        ? null
        : new PlayHead(_data->Context->TimelineSample, (_data->Context->State & ProcessContext.Playing) != 0);

    public override bool IsOffline => _data->Mode == ProcessMode.Offline;

    public override int QueueCount => _data->InputChanges.Count;

    public override bool IsMono => outputs.Channels(0) == 1;

    private int RightInputChannel =>
        IsMono || inputs.Channels(0) == 1 || ChannelCount(_data->Inputs, _data->InputCount, 0) == 1 ? 0 : 1;

    public override bool HasAuxOutputs
    {
        get
        {
            for (int bus = 1; bus < outputs.Count; bus++)
                if (outputs.IsActive(bus) && outputs.Channels(bus) > 0 && Output(bus, 0) != null) return true;
            return false;
        }
    }

    public ProcessBlock Of(ProcessData* data)
    {
        _data = data;
        return this;
    }

    public override (uint Id, int PointCount) Queue(int queue) =>
        _data->InputChanges[queue] is { IsNull: false } points ? (points.Id, points.Count) : default;

    public override (int Offset, double Normalized)? Point(int queue, int point) => _data->InputChanges[queue][point];

    public override void Begin(int start, int length)
    {
        (_start, Length) = (start, length);
        HostSamplesLeft = HostSamples - start;
        Read(Input(0, 0), Left);
        Read(Input(0, RightInputChannel), Right);
    }

    public override void End()
    {
        Write<double>(Left, Output(0, 0));
        Write<double>(Right, Output(0, 1));
    }

    public override void EndUntouched()
    {
        Copy(Input(0, 0), Output(0, 0));
        Copy(Input(0, RightInputChannel), Output(0, 1));
    }

    public override void Report(ParameterSet parameters)
    {
        // Quiet output is never flagged as silent: a host that believed it would discard what the output holds.
        for (int bus = 0; HostSamples > 0 && _data->Outputs != null && bus < _data->OutputCount; bus++)
            _data->Outputs[bus].SilenceFlags = 0;

        // A host echoes reports to the controller on its UI thread, where news can then be announced.
        bool wantsEcho = host.HasNews;
        foreach (Parameter parameter in parameters.All)
        {
            if (!_data->OutputChanges.IsNull && (parameter.TakeReport() || (wantsEcho && parameter.IsReadOnly)))
                _data->OutputChanges.Add(parameter.Id, parameter.Normalized);
        }
        host.AnnounceInProcess();
    }

    public override bool HasAux(int bus) => inputs.IsActive(bus) && inputs.Channels(bus) > 0;

    public override void ReadAux(int bus, Span<float> left, Span<float> right)
    {
        int channels = inputs.IsActive(bus)
            ? Math.Min(inputs.Channels(bus), ChannelCount(_data->Inputs, _data->InputCount, bus))
            : 0;
        Read(channels > 0 ? Input(bus, 0) : null, left[..Length]);
        if (channels == 1)
        {
            TensorPrimitives.Multiply(left[..Length], CentreGain, left);
            left[..Length].CopyTo(right);
        }
        else
        {
            Read(channels > 1 ? Input(bus, 1) : null, right[..Length]);
        }
    }

    public override void WriteAux(int bus, ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        if (!outputs.IsActive(bus) || outputs.Channels(bus) == 0)
        {
            ClearAux(bus);
        }
        else if (Math.Min(outputs.Channels(bus), ChannelCount(_data->Outputs, _data->OutputCount, bus)) == 1)
        {
            TensorPrimitives.AddMultiply(left[..Length], right[..Length], CentreGain, _mono);
            ClearAux(bus);
            Write<float>(_mono.AsSpan(0, Length), Output(bus, 0));
        }
        else
        {
            Write(left[..Length], Output(bus, 0));
            Write(right[..Length], Output(bus, 1));
        }
    }

    public override void ClearAuxOutputs()
    {
        for (int bus = 1; bus < outputs.Count; bus++) ClearAux(bus);
    }

    private int SampleBytes => _data->SampleSize == SampleSize.Double ? sizeof(double) : sizeof(float);

    private static int ChannelCount(BusBuffers* buses, int busCount, int bus) =>
        buses != null && bus < busCount && buses[bus].Channels != null ? buses[bus].ChannelCount : 0;

    private void* Input(int bus, int channel) => Channel(_data->Inputs, _data->InputCount, bus, channel);

    private void* Output(int bus, int channel) => Channel(_data->Outputs, _data->OutputCount, bus, channel);

    private void* Channel(BusBuffers* buses, int busCount, int bus, int channel) =>
        channel < ChannelCount(buses, busCount, bus) && buses[bus].Channels[channel] != null
            ? (byte*)buses[bus].Channels[channel] + ((long)_start * SampleBytes)
            : null;

    private void Copy(void* input, void* output)
    {
        if (output == null || input == output) return;
        var bytes = new Span<byte>(output, Length * SampleBytes);
        if (input == null) bytes.Clear();
        else new ReadOnlySpan<byte>(input, bytes.Length).CopyTo(bytes);
    }

    private void ClearAux(int bus)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            void* samples = Output(bus, channel);
            if (samples != null) new Span<byte>(samples, Length * SampleBytes).Clear();
        }
    }

    private void Read<T>(void* channel, Span<T> samples) where T : IFloatingPointIeee754<T>
    {
        if (channel == null)
            samples.Clear();
        else if (_data->SampleSize == SampleSize.Double)
            TensorPrimitives.ConvertTruncating(new ReadOnlySpan<double>(channel, Length), samples);
        else
            TensorPrimitives.ConvertTruncating(new ReadOnlySpan<float>(channel, Length), samples);

        // One NaN from upstream would otherwise spread through whole frames and on to every later plugin.
        if (channel == null || TensorPrimitives.IsFiniteAll<T>(samples)) return;
        foreach (ref T sample in samples)
            if (!T.IsFinite(sample)) sample = T.Zero;
    }

    private void Write<T>(ReadOnlySpan<T> samples, void* channel) where T : IFloatingPointIeee754<T>
    {
        if (channel == null) return;
        if (_data->SampleSize == SampleSize.Double)
            TensorPrimitives.ConvertTruncating(samples, new Span<double>(channel, Length));
        else
            TensorPrimitives.ConvertTruncating(samples, new Span<float>(channel, Length));
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;

namespace Ussr.Host;

/// <summary>
/// A host's audio thread: activates a plugin and runs audio through it, in any of the ways that hosts do. It throws if
/// the plugin fails, writes outside a buffer, or flags its output as silent.
/// </summary>
public sealed unsafe class Player : IDisposable
{
    [ThreadStatic]
    private static bool _isInsideProcess;

    private readonly HostedPlugin _plugin;
    private readonly int _sampleRate;
    private readonly bool _useDoubles;
    private readonly BusMemory _inputs;
    private readonly BusMemory _outputs;
    private readonly ParameterChanges _inputChanges = new();
    private readonly ParameterChanges _outputChanges = new();
    private readonly ConcurrentQueue<(uint Id, double Normalized)> _edits = new();
    private readonly List<Lane> _lanes = [];

    /// <summary>Arrange and activate aux buses first.</summary>
    public Player(HostedPlugin plugin, int sampleRate, int maxBlockSamples = 512, bool useDoubles = false)
    {
        (_plugin, _sampleRate, _useDoubles) = (plugin, sampleRate, useDoubles);
        _inputs = new BusMemory(plugin.BusCount(Direction.Input), maxBlockSamples, useDoubles);
        _outputs = new BusMemory(plugin.BusCount(Direction.Output), maxBlockSamples, useDoubles);
        NextBlockSize = () => maxBlockSamples;
        plugin.Setup(sampleRate, maxBlockSamples, useDoubles);
        plugin.ActivateBus(Direction.Input, 0);
        plugin.ActivateBus(Direction.Output, 0);
        plugin.Activate();
    }

    public Func<int> NextBlockSize { get; set; }

    /// <summary>The timeline position of the next block. It moves on while playing.</summary>
    public long Position { get; set; }

    public bool IsPlaying { get; set; } = true;

    public bool IsOffline { get; set; }

    /// <summary>Whether blocks come with a process context.</summary>
    public bool HasTransport { get; set; } = true;

    /// <summary>Whether the processor treats denormal numbers as zero, as it does in nearly every DAW.</summary>
    public bool FlushesDenormals { get; set; } = true;

    /// <summary>Whether the main input and output share their buffers.</summary>
    public bool InPlace { get; set; }

    /// <summary>Whether buses past the last one in use are left out, rather than given null channels.</summary>
    public bool OmitsTrailingBuses { get; set; }

    /// <summary>Whether automation has points on a block's first sample and on the first one after it.</summary>
    public bool AutomatesLikeArdour { get; set; }

    /// <summary>How many output buses get buffers, and come back from <see cref="RunAll"/>.</summary>
    public int OutputCount { get; set; } = 1;

    /// <summary>Runs on the audio thread before every block.</summary>
    public Action? BeforeBlock { get; set; }

    /// <summary>Is told how long each call of <c>process</c> took.</summary>
    public Action<TimeSpan>? AfterBlock { get; set; }

    /// <summary>What that is measured by.</summary>
    public Func<TimeSpan> Clock { get; set; } = () => Stopwatch.GetElapsedTime(0);

    /// <summary>The managed memory that the plugin has allocated inside <c>process</c>.</summary>
    public long AllocatedBytes { get; private set; }

    /// <summary>The last value that the plugin has sent for each parameter.</summary>
    public ConcurrentDictionary<uint, double> Reports { get; } = new();

    internal static bool IsInsideProcess => _isInsideProcess;

    /// <inheritdoc cref="Set(uint, double)"/>
    public void Set(string title, double plain) => Set(_plugin.Id(title), plain);

    /// <summary>Moves a control: the controller hears at once, and the processor with the next block.</summary>
    public void Set(uint id, double plain)
    {
        _plugin.ShowValue(id, _plugin.ToNormalized(id, plain));
        Send(id, _plugin.ToNormalized(id, plain));
    }

    /// <summary>Tells the processor alone, with the next block.</summary>
    public void Send(uint id, double normalized) => _edits.Enqueue((id, normalized));

    /// <summary>Adds a lane of plain values at rising timeline positions.</summary>
    public void Automate(uint id, params (long Sample, double Plain)[] points) =>
        _lanes.Add(new Lane(id, [.. points.Select(point => (point.Sample, _plugin.ToNormalized(id, point.Plain)))]));

    /// <summary>On the UI thread: passes what the plugin has reported on to its controller, as hosts do.</summary>
    public void EchoReports()
    {
        foreach (uint id in Reports.Keys)
            if (Reports.TryRemove(id, out double normalized)) _plugin.ShowValue(id, normalized);
    }

    /// <summary>A call with no audio and no buses, which only carries parameters.</summary>
    public void Flush() => Process(0, 0, 0);

    /// <summary>The main output for inputs in bus order, latency included. A null input has null channels.</summary>
    public Stereo Run(params IReadOnlyList<Stereo?> inputs) => RunAll(inputs)[0];

    /// <summary>As <see cref="Run"/>, but played on through the latency, which is then taken off.</summary>
    public Stereo Bounce(params IReadOnlyList<Stereo?> inputs) => BounceAll(inputs)[0];

    public Stereo[] BounceAll(params IReadOnlyList<Stereo?> inputs)
    {
        int latency = _plugin.LatencySamples;
        return [.. Play(inputs, Longest(inputs) + latency).Select(output => output[latency..])];
    }

    public Stereo[] RunAll(params IReadOnlyList<Stereo?> inputs) => Play(inputs, Longest(inputs));

    public void Dispose()
    {
        _plugin.Deactivate();
        _inputs.Dispose();
        _outputs.Dispose();
        _inputChanges.DisposeWithQueues();
        _outputChanges.DisposeWithQueues();
    }

    private static int Longest(IReadOnlyList<Stereo?> inputs) => inputs.Max(input => input?.Length ?? 0);

    private Stereo[] Play(IReadOnlyList<Stereo?> inputs, int total)
    {
        Stereo[] outputs = [.. Enumerable.Range(0, OutputCount).Select(_ => Stereo.Silence(total))];
        for (int start = 0, length; start < total; start += length)
        {
            BeforeBlock?.Invoke();
            length = Math.Min(NextBlockSize(), total - start);
            OfferBuses(inputs, start, length);
            foreach (Lane lane in _lanes) lane.Describe(_inputChanges, Position, length, AutomatesLikeArdour);
            Process(
                length,
                OmitsTrailingBuses ? inputs.Count : _inputs.BusCount,
                OmitsTrailingBuses ? OutputCount : _outputs.BusCount);
            for (int bus = 0; bus < inputs.Count; bus++)
                if (inputs[bus] is not null) _inputs.CheckGuards(bus, length);
            for (int bus = 0; bus < OutputCount; bus++)
            {
                _outputs.CheckGuards(bus, length);
                _outputs.CopyTo(bus, outputs[bus], start, length);
                if (_outputs.Buses[bus].SilenceFlags != 0)
                    throw new InvalidOperationException($"The plugin flagged output {bus} as silent.");
            }
            if (IsPlaying) Position += length;
        }
        return outputs;
    }

    private void OfferBuses(IReadOnlyList<Stereo?> inputs, int start, int length)
    {
        for (int bus = 0; bus < _inputs.BusCount; bus++)
        {
            Stereo? audio = bus < inputs.Count ? inputs[bus] : null;
            if (audio is not null) _inputs.Fill(bus, audio, start, length);
            _inputs.Offer(bus, Channels(Direction.Input, bus), audio is null ? null : _inputs, silenceFlags: 0);
        }
        for (int bus = 0; bus < _outputs.BusCount; bus++)
        {
            if (bus < OutputCount) _outputs.Fill(bus, null, start, length);
            BusMemory? owner = bus >= OutputCount ? null : bus == 0 && InPlace ? _inputs : _outputs;

            // Flags left over from another plugin, which this one must clear.
            _outputs.Offer(bus, Channels(Direction.Output, bus), owner, silenceFlags: 0b11);
        }
    }

    private int Channels(Direction direction, int bus) => (int)ulong.PopCount(_plugin.Arrangement(direction, bus));

    private void Process(int length, int inputCount, int outputCount)
    {
        while (_edits.TryDequeue(out (uint Id, double Normalized) edit))
        {
            List<(int Offset, double)> points = _inputChanges.QueueFor(edit.Id).Points;
            points.RemoveAll(point => point.Offset == 0);
            points.Insert(0, (0, edit.Normalized));
        }
        var context = new ProcessContext
        {
            State = IsPlaying ? 2u : 0,
            SampleRate = _sampleRate,
            TimelineSample = Position,
        };
        var data = new ProcessData
        {
            Mode = IsOffline ? 2 : 0,
            SampleSize = _useDoubles ? 1 : 0,
            SampleCount = length,
            InputCount = inputCount,
            OutputCount = outputCount,
            Inputs = inputCount == 0 ? null : _inputs.Buses,
            Outputs = outputCount == 0 ? null : _outputs.Buses,
            InputChanges = _inputChanges.Address,
            OutputChanges = _outputChanges.Address,
            Context = HasTransport ? &context : null,
        };

        Call(&data);
        for (int index = 0; index < _outputChanges.Count; index++)
            Reports[_outputChanges[index].Id] = _outputChanges[index].Points[^1].Normalized;
        _inputChanges.Clear();
        _outputChanges.Clear();
    }

    private void Call(ProcessData* data)
    {
        using DenormalsOff? denormals = FlushesDenormals ? new DenormalsOff() : null;
        long allocated = _plugin.Module.ThreadAllocatedBytes;
        TimeSpan began = Clock();
        _isInsideProcess = true;
        int code = Abi.Call(_plugin.Processor, 9, (nint)data);
        _isInsideProcess = false;
        AfterBlock?.Invoke(Clock() - began);
        AllocatedBytes += _plugin.Module.ThreadAllocatedBytes - allocated;
        Abi.Require(code, "process");
    }
}

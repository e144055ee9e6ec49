using Ussr.Dsp.Description;
using Ussr.Dsp.Match;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp;

/// <summary>
/// The first part of an <see cref="Encoder"/> on its own: it fits stems to their master. Use it to learn a song
/// before encoding it, or to get each stem as it sounds in the master. It streams, as the encoder does.
/// Most of the stems must be in line with the master already: see <see cref="OffsetFinder"/>.
/// </summary>
public sealed class Matcher
{
    private readonly MixHistory _mix = new(MasterMatcher.HistorySamples);
    private readonly StemHistory _stems = new();
    private readonly MasterMatcher _matcher;
    private readonly Scene _scene = new();
    private readonly Stft _stft = new();
    private readonly double[] _samples = new double[HopSamples];
    private readonly StereoBuffer<float>[] _objects =
        [.. Enumerable.Range(0, MaxObjects).Select(_ => new StereoBuffer<float>(FrameSamples))];
    private long _position;

    /// <summary>Makes a matcher with every buffer that it will need.</summary>
    public Matcher(int sampleRate)
    {
        Tables.Build();
        _matcher = new MasterMatcher(Checked(sampleRate), _mix.Tamed, _stems, MaxStems);
    }

    /// <summary>The delay of the objects.</summary>
    public static int LatencySamples => MasterMatcher.LagSamples;

    /// <summary>Whether to look for single stems that are up to 16384 samples early, or 4096 late.</summary>
    public bool AlignStems { get; set; } = true;

    /// <summary>How far it has got.</summary>
    public MatchState State => _matcher.State;

    /// <summary>How one stem has been fitted.</summary>
    public StemFit Fit(int stem) => _matcher.Fit(stem);

    /// <inheritdoc cref="Encoder.Remember"/>
    public void Remember(MatchMemory memory) => MatchRecord.Save(_matcher, memory);

    /// <inheritdoc cref="Encoder.Recall"/>
    public void Recall(MatchMemory memory) => MatchRecord.Load(memory, _matcher);

    /// <summary>Forgets the audio, and keeps what was learnt. Call it before a jump in the song.</summary>
    public void Reset()
    {
        _mix.Clear();
        _stems.Clear();
        _matcher.Reset();
        foreach (StereoBuffer<float> overlap in _objects)
            overlap.Clear();
        _position = 0;
    }

    /// <summary>Hears a block of the master and its stems.</summary>
    /// <param name="left">The master's left channel.</param>
    /// <param name="right">Its right channel, equally long.</param>
    /// <param name="stems">Up to 16 stems, at least as long.</param>
    /// <param name="objects">
    /// Gets each stem as it sounds in the master, <see cref="LatencySamples"/> later, and Rest if it has 17 buses.
    /// With null it only learns, which is much less work. Reset it before changing from one to the other.
    /// </param>
    public void Process(ReadOnlySpan<double> left, ReadOnlySpan<double> right, BusBlock stems, BusBlock? objects)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stems.BusCount, MaxStems);
        ArgumentOutOfRangeException.ThrowIfLessThan(stems.CapacitySamples, left.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(objects?.BusCount ?? 0, MaxObjects);
        ArgumentOutOfRangeException.ThrowIfLessThan(objects?.CapacitySamples ?? left.Length, left.Length);
        for (int done = 0, count; done < left.Length; done += count)
        {
            int intoHop = (int)(_position % HopSamples);
            if (intoHop == 0)
                RunHop(objects?.BusCount ?? 0);
            count = Math.Min(left.Length - done, HopSamples - intoHop);
            for (int channel = 0; channel < 2; channel++)
            {
                (channel == 0 ? left : right).Slice(done, count).CopyTo(_samples);
                _mix.Write(channel, _position, _samples.AsSpan(0, count));
                _stems.Write(channel, _position, stems, done, count);
                for (int bus = 0; bus < objects?.BusCount; bus++)
                    _objects[bus][channel].AsSpan(intoHop, count).CopyTo(objects.Channel(bus, channel)[done..]);
            }
            _position += count;
        }
    }

    private void RunHop(int objectCount)
    {
        var task =
            new MatchTask(IsOwnSum: false, FindsLead: false, MovesStems: AlignStems, MakesObjects: objectCount > 0);
        for (int stage = 0; stage < MasterMatcher.Stages; stage++)
            _matcher.RunStage(stage, _position, task, _scene);
        for (int index = 0; index < objectCount; index++)
        {
            _objects[index].AdvanceOneHop();
            if (_scene.Sounding.Contains(index))
                _stft.Synthesise(_scene.Objects[index], _objects[index]);
        }
    }
}

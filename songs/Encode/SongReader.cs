using System.Numerics.Tensors;
using Ussr.Files.Stems;
using Ussr.Songs.Align;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Streams a song's mix and its stems, lined up and scaled, as the encoder is to hear them.</summary>
internal sealed class SongReader : IDisposable
{
    private readonly SongPlan _song;
    private readonly RecordingReader? _master;
    private readonly List<PlannedStem> _stems = [];
    private readonly double[] _left = new double[Block.CapacitySamples], _right = new double[Block.CapacitySamples];
    private readonly double _gain;
    private long _position;
    private long? _masterLength;

    public SongReader(SongPlan song)
    {
        (_song, _gain) = (song, Math.Pow(10, song.GainDb / 20));
        Interpolator? interpolator = song.Map.Step == 1 ? null : new(song.Map.Step);
        try
        {
            _master = song.Master is null ? null : RecordingReader.Open(song.Master, song.SampleRate);
            foreach ((Stem stem, StemPlan plan) in song.Stems.Stems.Zip(song.Plans))
                _stems.Add(new PlannedStem(stem, song.SampleRate, plan, song.Map, interpolator));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Whether stems that outlast the master fall silent with it. If not, they are heard out.</summary>
    public bool CutsStemsToMaster { get; init; } = true;

    /// <summary>The mix's length, if the files' headers give it.</summary>
    public long? StatedLength => _master is null ? _song.Stems.Length : _master.StatedLength;

    /// <summary>The mix's length, once its end has been met.</summary>
    public long? Length => _master is null ? StemsLength : _masterLength;

    /// <summary>Where the last stem ends, once every one has.</summary>
    public long? StemsLength => _stems.TrueForAll(stem => stem.Length is not null)
        ? _stems.Zip(_song.Plans, (stem, plan) => stem.Length - plan.LateSamples).Max()
        : null;

    public IEnumerable<string?> Warnings => _stems.SelectMany(stem => stem.Warnings).Append(_master?.Warning);

    /// <summary>For each stem, where its files end.</summary>
    public StemEnd[][] StemEnds => [.. _stems.Select(stem => stem.Ends.ToArray())];

    /// <summary>The length of each stem's file, once its end has been met.</summary>
    public long? LengthOf(int stem) => _stems[stem].Length;

    /// <summary>Fills a block with the mix, and a bus with each stem.</summary>
    /// <param name="block">The block.</param>
    /// <param name="tailSamples">The silence to supply after the mix has ended.</param>
    /// <returns>False when there is no more.</returns>
    public bool Read(Block block, int tailSamples = 0)
    {
        if (_position >= Length + tailSamples && (CutsStemsToMaster || _position >= StemsLength + tailSamples))
            return false;
        block.MoveTo(_position);
        int count = ReadMaster(block);
        for (int bus = 0; bus < _stems.Count; bus++)
        {
            ReadStem(bus, block, limit: _master is not null && CutsStemsToMaster ? count : block.Count);
            if (_master is not null)
                continue;
            TensorPrimitives.Add(block.Left, _left, block.Left);
            TensorPrimitives.Add(block.Right, _right, block.Right);
        }
        block.InputLength = Length;
        _position = block.End;
        return true;
    }

    public void Dispose()
    {
        _master?.Dispose();
        _stems.ForEach(stem => stem.Dispose());
    }

    private int ReadMaster(Block block)
    {
        if (_master is null)
        {
            block.Left.Clear();
            block.Right.Clear();
            return 0;
        }
        int count = _master.Read(block.Left, block.Right);
        if (count < block.Count)
            _masterLength ??= _position + count;
        Scale(block.Left, block.Right);
        return count;
    }

    private void ReadStem(int bus, Block block, int limit)
    {
        int count = _song.Plans[bus].Repeats is null ? limit : 0;
        _stems[bus].Read(block.Start, _left.AsSpan(0, count), _right.AsSpan(0, count));
        _left.AsSpan(count).Clear();
        _right.AsSpan(count).Clear();
        Scale(_left, _right);
        TensorPrimitives.ConvertTruncating<double, float>(_left, block.Buses.Left(bus));
        TensorPrimitives.ConvertTruncating<double, float>(_right, block.Buses.Right(bus));
    }

    private void Scale(Span<double> left, Span<double> right)
    {
        if (_gain == 1)
            return;
        TensorPrimitives.Multiply(left, _gain, left);
        TensorPrimitives.Multiply(right, _gain, right);
    }
}

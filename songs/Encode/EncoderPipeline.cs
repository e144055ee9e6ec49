using Ussr.Dsp;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Match;
using Ussr.Dsp.Transforms;
using Ussr.Songs.Check;
using Ussr.Songs.Streaming;
using static Ussr.Dsp.Format;

namespace Ussr.Songs.Encode;

/// <summary>Runs an encoder's stages over a whole song, each on a thread of its own.</summary>
/// <param name="encoder">The encoder, with its settings and its sidecar, which must then stay.</param>
/// <param name="sampleRate">In Hz.</param>
/// <param name="stemCount">How many buses of the blocks are stems.</param>
/// <param name="noise">If there is a lossy coder, it takes the decoded mix from the bus after them.</param>
internal sealed class EncoderPipeline(Encoder encoder, int sampleRate, int stemCount, CodingNoise? noise = null)
{
    /// <summary>Few enough that what is on its way stays in the processor's cache.</summary>
    private const int HopsPerBatch = 2, Batches = 8;

    private const int BatchSamples = HopsPerBatch * HopSamples;

    /// <summary>It runs on until a sidecar has every frame that holds any of the song.</summary>
    public static readonly Delay Delay = new(Encoder.MarkLagSamples, HopSamples + FrameSamples);

    /// <summary>How far the first stage may be ahead of the others.</summary>
    public static readonly int AheadSamples = Pipeline.ItemsFor(Batches) * BatchSamples;

    private readonly EncoderHop[] _ring = EncoderHop.Ring(
        sampleRate,
        Pipeline.ItemsFor(Batches) * HopsPerBatch,
        mayMark: encoder.Settings.Delivery != Delivery.SidecarOnly,
        mayRecord: encoder.Settings.Delivery == Delivery.SidecarOnly || encoder.Sidecar is not null);

    private readonly StereoBuffer<double> _marked = new(HopSamples);
    private readonly Block _read = new(stemCount + 1);
    private int _readUsed;

    /// <summary>Takes a hop of the mix as it came and as it is marked, which it may change.</summary>
    public delegate void Finisher(ReadOnlySpan<double> input, Span<double> marked);

    /// <inheritdoc cref="EncodeJob.Truth"/>
    public TrueObjects? Truth { get; init; }

    /// <param name="threads">Runs the stages.</param>
    /// <param name="read">Fills a block, or returns false when there is no more.</param>
    /// <param name="finish">Called for each channel of each hop of the song.</param>
    /// <param name="write">Takes the marked mix, <see cref="Delay"/> late, and the status after it.</param>
    public void Run(
        Pipeline threads, Func<Block, bool> read, Finisher finish, Action<Block, EncoderStatus> write) => threads.Run(
        [.. Enumerable.Range(0, Pipeline.ItemsFor(Batches)).Select(_ => new Block(stemCount, BatchSamples))],
        batch => Read(read, batch),
        EachHop(Match),
        EachHop((_, _, hop) => Analyse(hop)),
        EachHop((_, _, hop) => Pack(hop)),
        batch =>
        {
            EachHop((_, offset, hop) => Mark(batch, offset, hop, finish))(batch);
            write(batch, encoder.Delivered);
        });

    private Action<Block> EachHop(Action<Block, int, EncoderHop> stage) => batch =>
    {
        for (int offset = 0; offset < BatchSamples; offset += HopSamples)
            stage(batch, offset, _ring[(batch.Start + offset) / HopSamples % _ring.Length]);
    };

    private bool Read(Func<Block, bool> read, Block batch)
    {
        if (_readUsed == _read.Count)
        {
            if (!read(_read))
                return false;
            _readUsed = 0;
        }
        batch.MoveTo(_read.Start + _readUsed, BatchSamples);
        batch.InputLength = _read.InputLength;
        _read.Left.Slice(_readUsed, BatchSamples).CopyTo(batch.Left);
        _read.Right.Slice(_readUsed, BatchSamples).CopyTo(batch.Right);
        for (int stem = 0; stem < stemCount; stem++)
        {
            _read.Buses.Left(stem).Slice(_readUsed, BatchSamples).CopyTo(batch.Buses.Left(stem));
            _read.Buses.Right(stem).Slice(_readUsed, BatchSamples).CopyTo(batch.Buses.Right(stem));
        }
        noise?.Hear(
            batch.Start, _read.Buses.Left(stemCount).Slice(_readUsed, BatchSamples),
            _read.Buses.Right(stemCount).Slice(_readUsed, BatchSamples));
        _readUsed += BatchSamples;
        return true;
    }

    private void Match(Block batch, int offset, EncoderHop hop)
    {
        long now = batch.Start + offset;
        for (int stage = 0; stage < MasterMatcher.Stages; stage++)
            encoder.Match(hop, now, stage);
        noise?.AddTo(hop.Scene, hop.Start);
        Range run = offset..(offset + HopSamples);
        encoder.Hear(hop, now, batch.Left[run], batch.Right[run], batch.Buses, offset);
    }

    private void Analyse(EncoderHop hop)
    {
        Truth?.Hear(hop.Scene, hop.Start);
        encoder.Describe(hop);
        encoder.FindResiduals(hop);
    }

    private void Pack(EncoderHop hop)
    {
        encoder.BeginPacking(hop);
        for (int trial = 0; trial < FramePacker.MaxTrials; trial++)
            encoder.ImprovePacking();
        encoder.Record(hop);
    }

    private void Mark(Block batch, int offset, EncoderHop hop, Finisher finish)
    {
        encoder.Mark(hop, _marked);
        Range kept = Delay.Kept(batch.Start + offset, HopSamples, batch.InputLength);
        for (int channel = 0; channel < 2; channel++)
        {
            finish(hop.Due.Mix[channel].AsSpan(0, HopSamples)[kept], _marked[channel].AsSpan(kept));
            _marked[channel].CopyTo((channel == 0 ? batch.Left : batch.Right)[offset..]);
        }
    }
}

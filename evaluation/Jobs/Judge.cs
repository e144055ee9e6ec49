using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Reports;
using Ussr.Songs.Encode;
using Ussr.Songs.Streaming;

namespace Ussr.Evaluation.Jobs;

/// <summary>
/// Reads the stems again in step with the decoder's objects, and hands both to the scorer and the report.
/// </summary>
internal sealed class Judge(SongPlan song, AssessmentPage? page) : IDisposable
{
    private readonly SongReader _reader = new(song);
    private readonly Scorer _scorer = new(song.Stems.Names, song.SampleRate, song.Length);
    private readonly Block _truth = new(song.StemCount);
    private readonly BusBlock _mix = new(1, Block.CapacitySamples);
    private readonly BusBlock _objects = new(song.StemCount, Block.CapacitySamples);
    private readonly MatchedReader? _matchedReader = song.Master is null ? null : new(song);
    private readonly ListenerMeter _listener = new(song.Stems.Names, song.Length, Block.CapacitySamples);
    private readonly BusBlock _matched = new(Format.MaxObjects, Block.CapacitySamples);
    private int _filled;

    public void Add(Block decoded, Range part)
    {
        for (int start = part.Start.Value, count; start < part.End.Value; start += count)
        {
            count = Math.Min(part.End.Value - start, Block.CapacitySamples - _filled);
            decoded.Buses.CopyTo(start, _objects, _filled, count);
            if ((_filled += count) == Block.CapacitySamples)
                Flush();
        }
    }

    public Scores Finish()
    {
        Flush();
        return _scorer.Finish();
    }

    /// <inheritdoc cref="ListenerMeter.Finish"/>
    /// <returns>Null if there is no master.</returns>
    public IReadOnlyList<HeardScore>? InMaster(IReadOnlyList<double> matchDbs) =>
        _matchedReader is null ? null : _listener.Finish(matchDbs);

    public void Dispose()
    {
        _reader.Dispose();
        _matchedReader?.Dispose();
    }

    private void Flush()
    {
        _reader.Read(_truth);
        TensorPrimitives.ConvertTruncating<double, float>(_truth.Left, _mix.Left(0));
        TensorPrimitives.ConvertTruncating<double, float>(_truth.Right, _mix.Right(0));
        _scorer.Add(_truth.Buses, _mix, _objects, _filled);
        if (_matchedReader is not null)
        {
            _matchedReader.Read(_matched);
            _listener.Add(_matched, _mix, _objects, _filled);
        }
        page?.Add(_matchedReader is null ? _truth.Buses : _matched, _objects, _filled);
        _filled = 0;
    }
}

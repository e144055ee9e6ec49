using Ussr.Dsp;
using Ussr.Songs.Encode;
using Ussr.Songs.Streaming;

namespace Ussr.Evaluation.Jobs;

/// <summary>Streams the objects that the encoder was given: each stem as it sounds in the master, and Rest.</summary>
internal sealed class MatchedReader : IDisposable
{
    private readonly SongReader _reader;
    private readonly Matcher _matcher;
    private readonly Block _block;
    private readonly BusBlock _made = new(Format.MaxObjects, Block.CapacitySamples);
    private Range _unread;

    public MatchedReader(SongPlan song)
    {
        _block = new Block(song.StemCount);
        _matcher = new Matcher(song.SampleRate) { AlignStems = false };
        _matcher.Recall(song.Learnt ?? new MatchMemory());
        _reader = new SongReader(song);
    }

    public void Read(BusBlock objects)
    {
        for (int done = 0, count; done < objects.CapacitySamples; done += count)
        {
            if (_unread.Start.Equals(_unread.End))
                MakeMore();
            count = Math.Min(objects.CapacitySamples - done, _unread.End.Value - _unread.Start.Value);
            _made.CopyTo(_unread.Start.Value, objects, done, count);
            _unread = (_unread.Start.Value + count).._unread.End;
        }
    }

    public void Dispose() => _reader.Dispose();

    private void MakeMore()
    {
        _reader.Read(_block, tailSamples: int.MaxValue);
        _matcher.Process(_block.Left, _block.Right, _block.Buses, _made);
        _unread = new Delay(Matcher.LatencySamples).Kept(_block.Start, _block.Count, length: null);
    }
}

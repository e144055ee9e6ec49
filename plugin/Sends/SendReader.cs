using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>What a ring had for a block, from the best to the worst.</summary>
internal enum Arrival
{
    InTime,

    /// <summary>The pass has just begun, and the send joins it a little later, as behind a limiter's delay.</summary>
    Soon,

    Absent,

    /// <summary>What was absent from an earlier block has come since.</summary>
    Late,
}

/// <summary>
/// Finds in a ring the audio that goes with an encoder's block. It looks up the block's place on the timeline once,
/// and reads on from there until either end jumps. It never goes back, so an earlier pass over the same place cannot
/// be taken for this one. The encoder's audio thread.
/// </summary>
internal sealed class SendReader(SendRing ring)
{
    /// <summary>A send that is further than this from the encoder is not playing the same pass.</summary>
    private const int ReachSamples = 1 << 15;

    private long _run = -1, _cursor, _heardUpTo;
    private long? _missedPosition;
    private bool _isPlaced, _wasRolling, _isOpening, _hasLooped;

    public SendRing Ring => ring;

    /// <summary>Any thread. Whether it has lately taken what the send wrote.</summary>
    public bool IsKeepingUp => _heardUpTo > 0 && ring.Written - _heardUpTo < 2 * ring.SampleRate;

    /// <summary>Fills spans of the block's length, with silence where the ring has nothing.</summary>
    public Arrival Read(AudioBlock block, Span<float> left, Span<float> right)
    {
        Transport transport = block.Transport;
        if (transport.HasJumped || transport.IsRolling != _wasRolling)
        {
            // At a stop, what is unread is on its way through the master's plugins, unless it was rendered ahead.
            _isPlaced &= transport is { KeepsTracksInStep: true, IsRolling: false, HasJumped: false };
            _isOpening = true;
            _missedPosition = null;
        }
        _wasRolling = transport.IsRolling;
        left.Clear();
        right.Clear();
        Arrival arrival = transport.IsRolling ? ReadByPosition(block, left, right) : ReadAsItComes(block, left, right);
        if (arrival == Arrival.InTime) _heardUpTo = _cursor;
        return arrival;
    }

    // A stopped host gives no place, but live inputs still sound.
    private Arrival ReadAsItComes(AudioBlock block, Span<float> left, Span<float> right)
    {
        long run = ring.NewestRun;
        if (run < 0 || (ring[run].IsRolling && !block.Transport.KeepsTracksInStep)) return Arrival.Absent;
        long end = ring.EndOf(run);
        if (!_isPlaced || end - _cursor > ReachSamples)
            _cursor = Math.Max(Math.Max(_cursor, ring[run].Start), end - block.HostSamplesLeft);
        _isPlaced = _cursor + left.Length <= end && Take(left, right);
        return _isPlaced ? Arrival.InTime : Arrival.Absent;
    }

    private Arrival ReadByPosition(AudioBlock block, Span<float> left, Span<float> right)
    {
        Arrival arrival = HasMissedAudioCome(block.Transport.Position) ? Arrival.Late : Arrival.InTime;
        for (int done = 0, count; done < block.Length; done += count)
        {
            long position = block.Transport.Position + done;
            _isPlaced = (_isPlaced && ReadsOn(position)) || Place(position, block.HostSamplesLeft - done);
            long available = _isPlaced ? ring.EndOf(_run) - _cursor : SamplesToNextRun(position);
            count = (int)Math.Clamp(available, 1, block.Length - done);
            if (_isPlaced && Take(left.Slice(done, count), right.Slice(done, count)))
            {
                _isOpening = false;
                continue;
            }
            _isPlaced = false;
            Arrival gap = _isOpening && available <= ReachSamples ? Arrival.Soon : Arrival.Absent;
            if (gap == Arrival.Absent) _missedPosition ??= position;
            if (gap > arrival) arrival = gap;
        }
        return arrival;
    }

    private bool Take(Span<float> left, Span<float> right)
    {
        bool isIntact = ring.TryRead(_cursor, left, right);
        _cursor += left.Length;
        if (isIntact) return true;
        left.Clear();
        right.Clear();
        return false;
    }

    /// <summary>
    /// Whether the next sample is still the right one. It is when the send has gone round a loop and the encoder has
    /// yet to be told: Ardour tells it a latency later, and a host that splits no blocks tells each at its own time.
    /// </summary>
    private bool ReadsOn(long position)
    {
        if (_run < ring.OldestRun) return false;
        if (_cursor < ring.EndOf(_run)) return true;
        long next = _run + 1;
        bool isLoop = next <= ring.NewestRun && ring[next].IsRolling && ring[next].IndexOf(position) > _cursor;
        if (!isLoop || _cursor >= ring.EndOf(next) || Holds(ring.NewestRun, position)) return false;
        _run = next;
        _hasLooped = true;
        return true;
    }

    private bool Place(long position, int hostSamplesLeft)
    {
        // A short loop may be in the ring several times over. The right lap is the one that the cursor has reached.
        long firstLap = Math.Max(_hasLooped ? _run : _run + 1, ring.OldestRun);
        _hasLooped = false;
        for (long run = firstLap; run <= ring.NewestRun; run++)
        {
            if (!ring[run].IsRolling || ring[run].IndexOf(position) != _cursor || _cursor >= ring.EndOf(run)) continue;
            _run = run;
            return true;
        }
        if (NewestRunWith(position) is not long found) return false;
        _run = found;

        // Rounding can put the encoder a sample ahead of the send, which would then be late for every block.
        long index = ring[found].IndexOf(position), excess = index + hostSamplesLeft - ring.Written;
        bool isRounding = excess is > 0 and <= Transport.JitterSamples && index - excess >= _cursor;
        _cursor = isRounding ? index - excess : index;
        return true;
    }

    private bool Holds(long run, long position)
    {
        long index = ring[run].IndexOf(position);
        return ring[run].IsRolling && index >= Math.Max(ring[run].Start, _cursor) && index < ring.EndOf(run);
    }

    private long? NewestRunWith(long position)
    {
        for (long run = ring.NewestRun; run >= ring.OldestRun && ring.EndOf(run) > _cursor; run--)
            if (Holds(run, position)) return run;
        return null;
    }

    private long SamplesToNextRun(long position)
    {
        long least = long.MaxValue;
        for (long run = ring.NewestRun; run >= ring.OldestRun && ring[run].Start >= _cursor; run--)
        {
            long ahead = ring[run].Position - position;
            if (ring[run].IsRolling && ahead > 0) least = Math.Min(least, ahead);
        }
        return least;
    }

    private bool HasMissedAudioCome(long position)
    {
        if (_missedPosition is not long missed) return false;
        bool hasCome = NewestRunWith(missed) is not null;
        if (hasCome || position - missed > ReachSamples) _missedPosition = null;
        return hasCome;
    }
}

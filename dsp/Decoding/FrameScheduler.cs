using Ussr.Dsp.Frames;
using Ussr.Dsp.Remix;
using Ussr.Dsp.Sidecars;
using Ussr.Dsp.Transforms;
using Ussr.Dsp.Watermark;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Decoding;

/// <summary>
/// Decides what a decoder's next hop is separated by: its own frame, a frame on another grid, the last description, or
/// one that is still to come. Positions count input samples since the last reset.
/// </summary>
internal sealed class FrameScheduler(
    MixHistory mix, FrameReceiver receiver, LockTracker tracker, FrameDecoder frames, ObjectFeed feed, Remixer remix,
    ObjectNames names, ReceivedNotes notes, CutWatch cuts, bool looksAhead)
{
    public const long Never = long.MaxValue;

    private readonly PilotWatch _watch = new(mix.Tamed);
    private readonly Scout? _scout = looksAhead ? new Scout(mix.Tamed) : null;
    private readonly NameCollector _nameCollector = new(names);
    private readonly StereoBuffer<float> _samples = new(FrameSamples);
    private long _lastIntactStart, _leadInEnd, _nextOut;

    public Separator Separator { get; set; }

    /// <summary>If set, it is given every frame.</summary>
    public Transcriber? Transcriber { get; set; }

    /// <summary>Where the hop in hand starts.</summary>
    public long HopStart { get; private set; }

    /// <summary>Where a seek lies that the frames have not yet reached, or <see cref="Never"/>.</summary>
    public long SeekPosition { get; private set; }

    /// <summary>Where the objects end, at a seek or a likely cut, or <see cref="Never"/>.</summary>
    public long BreakPosition => Math.Min(SeekPosition, cuts.Position);

    /// <summary>Whether the hop in hand has objects.</summary>
    public bool IsSeparating => tracker.IsHolding || IsLeadingIn;

    /// <summary>Whether the hop in hand is separated by a frame that is still to come.</summary>
    private bool IsLeadingIn => HopStart < _leadInEnd;

    public void Reset(long position)
    {
        ForgetData();
        frames.Hops.Clear();
        _watch.Arm();
        HopStart = position - FrameSamples;
        _lastIntactStart = SeekPosition = Never;
    }

    /// <summary>What has been read belongs to another source.</summary>
    public void ForgetData()
    {
        tracker.Reset();
        cuts.Reset();
        receiver.Forget();
        _scout?.Reset();
        _leadInEnd = long.MinValue;
    }

    public void Seek(long position) => SeekPosition = Math.Min(SeekPosition, position);

    /// <summary>The frame after the one in hand has just been heard to its end.</summary>
    public void DecodeExpectedFrame()
    {
        long expected = HopStart + HopSamples, start = expected;
        Reception reception = receiver.Receive(ref start, Separator);
        MoveOnTo(expected);

        // Where the expected frame did not come, a guess at it completes the hop that is being heard.
        if (!feed.IsFadedOut && (reception.Fault != FrameFault.None || start != expected))
            frames.Conceal(expected);
        Decode(start, reception, hasMoved: start != expected, heardOffset: 0);
    }

    /// <summary>
    /// Looks for another grid among the frames from <paramref name="start"/> on, which a run of samples completes.
    /// Returns how much of the run may be played before looking again.
    /// </summary>
    public int WatchForFrame(long start, int count)
    {
        if (receiver.Follower.Sidecar is not null)
            return count;
        if (_watch.StartsWithoutPilots(start, count) is var before and > 0)
            return before;
        if (receiver.Watermark.ReadAt(start) is { Fault: not FrameFault.Damaged } reception)
        {
            MoveOnTo(start);
            Decode(start, receiver.Read(reception), hasMoved: true, heardOffset: (int)(start - HopStart));
        }
        return 1;
    }

    private void MoveOnTo(long nextOut)
    {
        _nextOut = nextOut;
        if (nextOut < SeekPosition)
            return;
        tracker.Drop();
        _watch.Arm();
        SeekPosition = Never;
    }

    private void Decode(long start, Reception reception, bool hasMoved, int heardOffset)
    {
        if (feed.IsFadedOut)
            frames.Hops.Clear();
        else if (hasMoved)
            feed.LeaveGrid(heardOffset);
        HopStart = start;
        Transcriber?.Take(start, reception, mix.Tamed);
        if (reception.Fault == FrameFault.None)
            Separate(start, reception);
        else
            Bridge(start, reception.Fault, hasMoved);
    }

    private void Separate(long start, Reception reception)
    {
        if (start - HopSamples != _lastIntactStart || feed.IsFadedOut)
            frames.ConcealBefore(start);
        frames.Render(start, Separator, (float)reception.Gain);
        _lastIntactStart = start;
        Place();
        _watch.Arm();
        cuts.Reset();
        _nameCollector.Take(frames.Frame.Header);
        notes.Take(frames.Frame.Header);
        tracker.Intact(start, reception, frames.Frame.Header.Description.Present);
        receiver.ExpectMore(start, reception, Separator);
    }

    private void Bridge(long start, FrameFault fault, bool hasMoved)
    {
        mix.Tamed.Read(start, _samples);
        var sound = Sound.Of(_samples);
        bool startsLeadIn = !sound.IsSilent && !IsLeadingIn && FindLeadIn(start, fault);
        if (startsLeadIn)
            Place();
        if (startsLeadIn || (hasMoved && !feed.IsFadedOut))
        {
            frames.ConcealBefore(start);
            frames.Conceal(start);
        }
        if (sound.IsSilent || fault == FrameFault.Empty)
            _watch.Arm();
        else
            _watch.Missed();
        tracker.Missed(start, fault, sound, IsLeadingIn, receiver.Source.StateWithoutData);

        // A cut to silence, as at a file's end, brings nothing that could get through.
        if (fault == FrameFault.Damaged && tracker.IsHolding && !IsLeadingIn && !sound.EndsInSilence)
            cuts.Missed(start);
        else
            cuts.Reset();
    }

    /// <summary>Reads the frame that this one leads into, if there is one and it is the better guess.</summary>
    private bool FindLeadIn(long start, FrameFault fault)
    {
        if (_scout is null)
            return false;

        // Within a song the last description serves. But an empty frame may be the first of the next song.
        int reach = !tracker.IsInSong ? Scout.ReachSamples : fault == FrameFault.Empty ? HopSamples : 0;
        if (_scout.Find(receiver.Source, start, start + reach) is (long found, Reception next)
            && receiver.Read(next).Fault == FrameFault.None)
        {
            _leadInEnd = found;
            return true;
        }
        if (!tracker.IsInSong)
            tracker.GiveUp();
        return false;
    }

    /// <summary>Readies the remix for the description just read.</summary>
    private void Place()
    {
        if (feed.IsFadedOut)
        {
            remix.Unplace();

            // Out of silence there is nothing to fade from, and a fade would blunt the downbeat.
            mix.Tamed.Read(_nextOut - FrameSamples, _samples);
            if (Quiet.EndsInSilence(_samples))
                feed.Snap(isSeparated: true, isExpected: true);
        }
        remix.Place(frames.Frame.Header.Description, frames.IsSwapped);
    }
}

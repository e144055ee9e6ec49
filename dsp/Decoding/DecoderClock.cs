using Ussr.Dsp.Remix;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Decoding;

/// <summary>
/// Cuts a caller's blocks into runs, so that every frame is decoded at the same sample whatever the block sizes.
/// </summary>
/// <param name="frames">What is called at those samples.</param>
/// <param name="aheadSamples">How far the input is ahead of the frames that are decoded.</param>
internal sealed class DecoderClock(FrameScheduler frames, int aheadSamples)
{
    // It counts input samples since the last reset, less what the decoder looks ahead.
    private long _position;

    public int AheadSamples => aheadSamples;

    /// <summary>The position of the next sample to come in.</summary>
    public long Input => _position + aheadSamples;

    /// <summary>And of the next to go out.</summary>
    public long Output => _position - Decoder.LatencySamples;

    /// <summary>Where that lies in the hop in hand.</summary>
    public int OutputInHop => (int)(Output - frames.HopStart);

    /// <summary>Whether the run in hand should be heard as objects.</summary>
    public bool IsSeparated => frames.IsSeparating && _position < BreakFadeStart;

    /// <summary>How many samples may come in before the one that completes a frame.</summary>
    public int SamplesBeforeFrame => (int)Math.Min(FrameEnd - _position, HopSamples);

    /// <summary>The sample that completes the next frame. It already brings out that frame's first.</summary>
    private long FrameEnd => frames.HopStart + HopSamples + FrameSamples - 1;

    /// <summary>From here the objects fade out, so as to be gone when a seek or a cut reaches the output.</summary>
    private long BreakFadeStart => frames.BreakPosition == FrameScheduler.Never
        ? FrameScheduler.Never
        : frames.BreakPosition + Decoder.LatencySamples - ObjectFeed.FadeSamples;

    public void Reset()
    {
        _position = -aheadSamples;
        frames.Reset(_position);
    }

    /// <summary>How many of the samples on offer may come in before something has to be done.</summary>
    public int RunSamples(int offered)
    {
        if (_position == FrameEnd)
            return 1;
        long end = BreakFadeStart > _position ? Math.Min(FrameEnd, BreakFadeStart) : FrameEnd;
        return (int)Math.Min(offered, end - _position);
    }

    /// <summary>Decodes any frame that a run has completed, and returns how much of the run may be played.</summary>
    public int DecodeDueFrame(int count)
    {
        if (_position != FrameEnd)
            return frames.WatchForFrame(Output, count);
        frames.DecodeExpectedFrame();
        return count;
    }

    public void Advance(int count) => _position += count;
}

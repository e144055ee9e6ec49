using Ussr.Songs.Listening;

namespace Ussr.Studio.Audio;

/// <summary>
/// Hands blocks to a speaker at a gain. A stop takes effect at once and with no click: the queue is emptied, and the
/// start of what it held goes back in with a fade.
/// </summary>
internal sealed class Feed(ISpeaker speaker)
{
    private const int FadeSamples = 256, KeptSamples = 1 << 16;

    private readonly float[] _block = new float[2 * DecodedSound.BlockSamples], _sent = new float[2 * KeptSamples];
    private long _sentSamples, _stoppedAt;
    private double _presentGain = 1;

    public double Gain { get; set; } = 1;

    /// <summary>Those that have been sent since the last stop, and are yet to be heard.</summary>
    public int WaitingSamples => (int)Math.Min(speaker.QueuedSamples, _sentSamples - _stoppedAt);

    /// <summary>A song's own start needs no fade.</summary>
    public void Start(bool fades) => _presentGain = fades ? 0 : Gain;

    /// <returns>The largest samples.</returns>
    public (float Left, float Right) Send(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        (float peakLeft, float peakRight) = (0, 0);
        for (int i = 0; i < left.Length; i++)
        {
            double gain = i < FadeSamples ? double.Lerp(_presentGain, Gain, (double)i / FadeSamples) : Gain;
            (float l, float r) = ((float)(gain * left[i]), (float)(gain * right[i]));
            (peakLeft, peakRight) = (Math.Max(peakLeft, Math.Abs(l)), Math.Max(peakRight, Math.Abs(r)));
            int kept = Place(_sentSamples++);
            (_block[2 * i], _block[2 * i + 1]) = (_sent[kept], _sent[kept + 1]) = (l, r);
        }
        _presentGain = Gain;
        speaker.Queue(_block.AsSpan(0, 2 * left.Length));
        return (peakLeft, peakRight);
    }

    /// <returns>How many samples went unheard.</returns>
    public int Stop()
    {
        int unheard = WaitingSamples, faded = Math.Min(unheard, FadeSamples);
        _stoppedAt = _sentSamples;
        if (unheard == 0) return 0;
        speaker.Clear();
        for (int i = 0; i < 2 * faded; i++)
            _block[i] = _sent[Place(_sentSamples - unheard + i / 2) + i % 2] * (faded - i / 2) / faded;
        speaker.Queue(_block.AsSpan(0, 2 * faded));
        return unheard;
    }

    private static int Place(long sample) => 2 * (int)(sample % KeptSamples);
}

using Ussr.Dsp;

namespace Ussr.Plugin.Sidecars;

/// <summary>Tells whether the music of a pass has ended, since no host says where a song does. Audio thread.</summary>
internal struct SongEnd
{
    /// <summary>-40 dB against the song's peak: a reverb's tail or a tape's hiss need not die away.</summary>
    private const double FadedShare = 0.01;

    private double _songPeak;
    private long _fadedSamples;

    /// <summary>A bounce runs on for the encoder's latency, so even a song that stops dead has this much.</summary>
    public readonly bool HasCome => _fadedSamples >= Encoder.LatencySamples / 2;

    public void Hear(double peak, int samples)
    {
        _songPeak = Math.Max(_songPeak, peak);
        _fadedSamples = peak > FadedShare * _songPeak ? 0 : _fadedSamples + samples;
    }
}

using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using Ussr.Dsp.Watermark;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Monitoring;

/// <summary>What an encoder puts out. With all off, it is the marked mix.</summary>
/// <param name="Bypass">Its main input.</param>
/// <param name="Watermark">The watermark alone.</param>
/// <param name="Object">One object as it will be decoded, or none (null).</param>
/// <param name="LeavesOut">All but that object, as a decoder plays the song with it muted.</param>
internal readonly record struct Listening(bool Bypass, bool Watermark, int? Object, bool LeavesOut);

/// <summary>
/// Switches an encoder's output between the marked mix, its input and the auditions, fading over a hop.
/// </summary>
internal sealed class EncoderOutput(Resolution[] ladder, History<double> input, History<float> mix, Watermarker marker)
{
    private readonly Audition _audition = new(ladder, mix);
    private readonly StereoBuffer<double> _leaving = new(HopSamples);
    private Listening? _last;

    public void Reset() => _last = null;

    /// <summary>Replaces the marked hop at <paramref name="start"/> with what is to be heard.</summary>
    public void Select(Listening wanted, long start, ReadOnlySpan<byte> payload, StereoBuffer<double> hop)
    {
        Listening last = _last ?? wanted;
        if (_last?.Object is null)
            _audition.Reset();
        if ((wanted.Object ?? last.Object) is not null)
            _audition.Decode(start, payload, marker.Change);
        _last = wanted;
        if (wanted != last)
        {
            hop.CopyTo(_leaving);
            Replace(last, start, _leaving);
        }
        Replace(wanted, start, hop);
        for (int n = 0; wanted != last && n < HopSamples; n++)
        {
            hop.Left[n] = double.Lerp(_leaving.Left[n], hop.Left[n], (n + 1.0) / HopSamples);
            hop.Right[n] = double.Lerp(_leaving.Right[n], hop.Right[n], (n + 1.0) / HopSamples);
        }
    }

    private void Replace(Listening listening, long start, StereoBuffer<double> hop)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            if (listening.Bypass)
                input.Read(channel, start, hop[channel]);
            else if (listening.Watermark)
                marker.Noise[channel].AsSpan(0, HopSamples).CopyTo(hop[channel]);
            else if (listening is { Object: int muted, LeavesOut: true })
                _audition.SumOthers(muted, channel, hop[channel]);
            else if (listening.Object is int index)
                _audition.CopyTo(index, channel, hop[channel]);
        }
    }
}

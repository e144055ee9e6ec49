using Ussr.Dsp.Format1;
using Ussr.Dsp.Sidecars;

namespace Ussr.Songs.Harm;

/// <summary>
/// Tells from the signs that a signature has wrong how the waveform has changed, at each of its frequencies. Noise
/// turns a bin either way. A filter always turns it the same way, and a turn of φ flips φ/π of the signs.
/// </summary>
internal sealed class WaveformDrift(int[] bins)
{
    /// <summary>A lean of fewer standard deviations than this is taken for chance.</summary>
    private const double Deviations = 3;

    private readonly (long Flips, long Lean, double Size, double FlippedSize)[] _sums =
        new (long, long, double, double)[Signature.Bins];
    private long _frames;

    public void Add(in HeardFrame frame)
    {
        _frames++;
        for (int at = 0; at < Signature.Bins; at++)
        {
            float re = Signature.Blend(frame.Left.Re[bins[at]], frame.Right.Re[bins[at]]);
            float im = Signature.Blend(frame.Left.Im[bins[at]], frame.Right.Im[bins[at]]);
            _sums[at].Size += Math.Abs(re);
            if (re < 0 == ((frame.Signs >> at & 1) == 1))
                continue;
            _sums[at].Flips++;
            _sums[at].Lean += re < 0 == im < 0 ? 1 : -1;
            _sums[at].FlippedSize += Math.Abs(re);
        }
    }

    /// <summary>In radians. A filter's phase is smooth, so the neighbours help to tell it from chance.</summary>
    public double Turn(int at)
    {
        (long flips, long lean) = Around(at).Aggregate(
            (0L, 0L), (all, near) => (all.Item1 + _sums[near].Flips, all.Item2 + _sums[near].Lean));
        return Math.Abs(lean) > Deviations * Math.Sqrt(flips) ? Math.PI * Math.Abs(_sums[at].Lean) / _frames : 0;
    }

    /// <summary>The power of added noise over the music's. A quarter of it is the flipped share of the sizes.</summary>
    public double Noise(int at) => Around(at).Average(near => _sums[near].Size > 0
        ? Math.Max(0, 4 * _sums[near].FlippedSize / _sums[near].Size - 2 * (1 - Math.Cos(Turn(near))))
        : 0);

    private static IEnumerable<int> Around(int at) =>
        Enumerable.Range(at - 1, 3).Where(near => near is >= 0 and < Signature.Bins);
}

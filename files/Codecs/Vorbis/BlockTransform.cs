using System.Numerics;
using FftFlat;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>The inverse MDCT and the window of one size of block, which has twice as many samples as lines.</summary>
internal sealed class BlockTransform(int lines)
{
    private readonly FastFourierTransform _fft = new(lines / 2);
    private readonly Complex[] _work = new Complex[lines / 2];
    private readonly float[] _folded = new float[lines];

    private readonly Complex[] _turns = [.. Enumerable.Range(0, lines / 2)
        .Select(k => Complex.FromPolarCoordinates(1, -Math.PI * (k + 0.125) / lines))];

    public int Lines => lines;

    /// <summary>The window's rising half.</summary>
    public float[] Slope { get; } = [.. Enumerable.Range(0, lines)
        .Select(n => (float)double.SinPi(Math.Pow(double.SinPi((n + 0.5) / lines / 2), 2) / 2))];

    /// <summary>A DCT-IV by an FFT of half its size, unfolded by its symmetries.</summary>
    public void Invert(ReadOnlySpan<float> spectrum, Span<float> block)
    {
        int half = lines / 2;
        for (int k = 0; k < half; k++)
            _work[k] = new Complex(spectrum[2 * k], spectrum[lines - 1 - 2 * k]) * _turns[k];
        _fft.Forward(_work);
        for (int k = 0; k < half; k++)
        {
            Complex pair = _work[k] * _turns[k];
            _folded[2 * k] = (float)pair.Real;
            _folded[lines - 1 - 2 * k] = (float)-pair.Imaginary;
        }
        for (int n = 0; n < half; n++)
        {
            block[n] = _folded[half + n];
            block[lines - 1 - n] = -_folded[half + n];
            block[lines + n] = block[2 * lines - 1 - n] = -_folded[half - 1 - n];
        }
    }
}

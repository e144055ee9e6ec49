using System.Numerics;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Transforms;

/// <summary>
/// The short-time Fourier transform (the USSR paper's equation 26), taken half a bin up and with the MDCT's phase.
/// Its real part is then the orthonormal MDCT, so one transform serves both the separator and the residual. Left and
/// right travel through one complex FFT as its real and imaginary parts.
/// </summary>
internal sealed class Stft
{
    private const int Rows = FrameSamples / Lanes.Count, BinRows = Rows / 2;

    private static readonly ComplexLanes[] WindowAndShift = ComplexLanes.Table(
        FrameSamples, n => Complex.FromPolarCoordinates(Window.Values[n], -Math.PI * n / FrameSamples));

    private static readonly ComplexLanes[] Phase = ComplexLanes.Table(HopSamples, bin => Complex.FromPolarCoordinates(
        Math.Sqrt(0.5 / HopSamples), -Math.PI * (0.5 + HopSamples / 2) * (bin + 0.5) / HopSamples));

    private static readonly ComplexLanes[] InversePhase = [.. Phase.Select(phase => phase.Conjugate * 0.5f)];

    private static readonly float[] Unmasked = [.. Enumerable.Repeat(1f, HopSamples)];

    private readonly Fft _fft = new(FrameSamples);

    public void Analyse(StereoBuffer<float> frame, Spectrum spectrum)
    {
        Span<ComplexLanes> input = _fft.Input[..Rows], window = WindowAndShift.AsSpan(0, Rows);
        Span<Floats> left = frame.Left.Rows(Rows), right = frame.Right.Rows(Rows);
        for (int row = 0; row < Rows; row++)
            input[row] = new ComplexLanes(left[row], right[row]) * window[row];

        ReadOnlySpan<ComplexLanes> both = _fft.Forward()[..Rows], phases = Phase.AsSpan(0, BinRows);
        Span<Floats> leftRe = spectrum.Left.Re.Rows(BinRows), leftIm = spectrum.Left.Im.Rows(BinRows);
        Span<Floats> rightRe = spectrum.Right.Re.Rows(BinRows), rightIm = spectrum.Right.Im.Rows(BinRows);
        for (int row = 0; row < BinRows; row++)
        {
            // A real signal's spectrum is its own mirror image, conjugated. That tells the two channels apart.
            ComplexLanes upper = both[row], mirrored = both[Rows - 1 - row].Reversed, phase = phases[row];
            (leftRe[row], leftIm[row]) = new ComplexLanes(upper.Re + mirrored.Re, upper.Im - mirrored.Im) * phase;
            (rightRe[row], rightIm[row]) = new ComplexLanes(upper.Im + mirrored.Im, mirrored.Re - upper.Re) * phase;
        }
    }

    /// <summary>
    /// Adds a windowed frame to <paramref name="overlap"/>. Whole spectra add up to the signal they came from. So do
    /// their real parts alone, doubled: that is the inverse MDCT.
    /// </summary>
    public void Synthesise(Spectrum spectrum, StereoBuffer<float> overlap)
    {
        ReadOnlySpan<ComplexLanes> both = Inverse(spectrum, Unmasked)[..Rows], window = WindowAndShift.AsSpan(0, Rows);
        Span<Floats> left = overlap.Left.Rows(Rows), right = overlap.Right.Rows(Rows);
        for (int row = 0; row < Rows; row++)
            (right[row], left[row]) = new ComplexLanes(right[row], left[row]).PlusProduct(both[row], window[row]);
    }

    /// <summary>The same, with a gain for each sample.</summary>
    public void Synthesise(Spectrum spectrum, float[] gains, StereoBuffer<float> overlap)
    {
        ReadOnlySpan<ComplexLanes> both = Inverse(spectrum, Unmasked)[..Rows], window = WindowAndShift.AsSpan(0, Rows);
        Span<Floats> left = overlap.Left.Rows(Rows), right = overlap.Right.Rows(Rows), gain = gains.Rows(Rows);
        for (int row = 0; row < Rows; row++)
        {
            (right[row], left[row]) =
                new ComplexLanes(right[row], left[row]).PlusProduct(both[row], window[row] * gain[row]);
        }
    }

    /// <summary>Gives the windowed frame by itself.</summary>
    public void SynthesiseAlone(Spectrum spectrum, StereoBuffer<float> frame)
    {
        ReadOnlySpan<ComplexLanes> both = Inverse(spectrum, Unmasked)[..Rows], window = WindowAndShift.AsSpan(0, Rows);
        Span<Floats> left = frame.Left.Rows(Rows), right = frame.Right.Rows(Rows);
        for (int row = 0; row < Rows; row++)
            (right[row], left[row]) = both[row] * window[row];
    }

    /// <summary>Moves <paramref name="overlap"/> on by a hop and adds the frame, in one pass.</summary>
    /// <param name="spectrum">The frame.</param>
    /// <param name="overlap">Gets a finished hop, and after it the half that waits for the next frame.</param>
    /// <param name="mask">A gain for each bin, if any.</param>
    public void SynthesiseNext(Spectrum spectrum, StereoBuffer<float> overlap, float[]? mask = null)
    {
        const int Half = Rows / 2;
        ReadOnlySpan<ComplexLanes> both = Inverse(spectrum, mask ?? Unmasked)[..Rows];
        ReadOnlySpan<ComplexLanes> window = WindowAndShift.AsSpan(0, Rows);
        Span<Floats> left = overlap.Left.Rows(Rows), right = overlap.Right.Rows(Rows);
        for (int row = 0; row < Half; row++)
        {
            (right[row], left[row]) =
                new ComplexLanes(right[row + Half], left[row + Half]).PlusProduct(both[row], window[row]);
            (right[row + Half], left[row + Half]) = both[row + Half] * window[row + Half];
        }
    }

    /// <summary>
    /// A forward transform is an inverse one with the parts swapped before and after. So here the right channel comes
    /// out as the real part.
    /// </summary>
    private ReadOnlySpan<ComplexLanes> Inverse(Spectrum spectrum, float[] mask)
    {
        Span<ComplexLanes> input = _fft.Input[..Rows], phases = InversePhase.AsSpan(0, BinRows);
        Span<Floats> leftRe = spectrum.Left.Re.Rows(BinRows), leftIm = spectrum.Left.Im.Rows(BinRows);
        Span<Floats> rightRe = spectrum.Right.Re.Rows(BinRows), rightIm = spectrum.Right.Im.Rows(BinRows);
        Span<Floats> gains = mask.Rows(BinRows);
        for (int row = 0; row < BinRows; row++)
        {
            ComplexLanes phase = phases[row] * gains[row];
            ComplexLanes a = new ComplexLanes(leftRe[row], leftIm[row]) * phase;
            ComplexLanes b = new ComplexLanes(rightRe[row], rightIm[row]) * phase;
            input[row] = new ComplexLanes(a.Im + b.Re, a.Re - b.Im);
            input[Rows - 1 - row] = new ComplexLanes(b.Re - a.Im, a.Re + b.Im).Reversed;
        }
        return _fft.Forward();
    }
}

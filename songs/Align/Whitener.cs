using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Songs.Align;

/// <summary>
/// Gives every bin of two signals the same level, and keeps its phase. What is left does not depend on EQ or
/// dynamics, and is alike in two signals only where they are lined up to the sample.
/// </summary>
internal sealed class Whitener
{
    /// <summary>The upper half is left out: lossy coders and saturation fill it with what no stem has.</summary>
    private const int Bins = HopSamples / 2;

    /// <summary>Brings the output's RMS to about one.</summary>
    private const float Level = 3.6f;

    /// <summary>A frame under this energy, about -66 dBFS, is a pause, whose noise is not raised.</summary>
    private const float PauseEnergy = 1e-6f * FrameSamples;

    private readonly Stft _stft = new();
    private readonly Spectrum _spectrum = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples), _overlap = new(FrameSamples);
    private readonly float[] _powers = new float[Bins + 2];

    /// <summary>Whitens whole hops in place. They come out one hop late.</summary>
    public void Process(Span<float> first, Span<float> second)
    {
        for (int start = 0; start < first.Length; start += HopSamples)
        {
            _frame.AdvanceOneHop();
            Samples.Tame(first.Slice(start, HopSamples), _frame.Left.AsSpan(HopSamples));
            Samples.Tame(second.Slice(start, HopSamples), _frame.Right.AsSpan(HopSamples));
            _stft.Analyse(_frame, _spectrum);
            (float left, float right) = (_spectrum.Left.Energy, _spectrum.Right.Energy);

            // Bins 100 dB under the frame, or at the level of dither, hold only rounding, and are not raised.
            float floor = 6e-10f / FrameSamples * (left + right) + 3e-11f;
            Flatten(_spectrum.Left, left, floor);
            Flatten(_spectrum.Right, right, floor);
            _stft.SynthesiseNext(_spectrum, _overlap);
            _overlap.Left.AsSpan(0, HopSamples).CopyTo(first[start..]);
            _overlap.Right.AsSpan(0, HopSamples).CopyTo(second[start..]);
        }
    }

    /// <summary>A bin's level is taken with its neighbours', which depends less on where the frames fall.</summary>
    private void Flatten(ChannelSpectrum spectrum, float energy, float floor)
    {
        var level = Vector256.Create(Level * MathF.Sqrt(energy / (energy + PauseEnergy)));
        for (int bin = 0; bin < Bins; bin += Lanes.Count)
            _powers.Put(bin + 1, spectrum[bin].Power);
        for (int bin = 0; bin < Bins; bin += Lanes.Count)
        {
            Vector256<float> power = _powers.At(bin) + _powers.At(bin + 1) + _powers.At(bin + 2);
            spectrum[bin] *= level / Vector256.Sqrt(power + Vector256.Create(floor));
        }
        spectrum.Re.AsSpan(Bins).Clear();
        spectrum.Im.AsSpan(Bins).Clear();
    }
}

using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Watermark;

/// <summary>Makes the noise that, added to a frame, makes it carry a payload and keeps its peaks down.</summary>
internal sealed class WatermarkWriter(int sampleRate)
{
    /// <summary>Nearly every frame takes one, and few of a clipped master take more than three.</summary>
    private const int MaxTrials = 12;

    private readonly PreciseMdct _mdct = new();
    private readonly Envelope _envelope = new(sampleRate);
    private readonly PeakSteering _steering = new();
    private readonly StereoBuffer<double> _host = new(HopSamples), _pilots = new(HopSamples);
    private readonly double[] _leaning = new double[HopSamples], _trialChange = new double[HopSamples];
    private readonly double[] _noise = new double[FrameSamples], _trialNoise = new double[FrameSamples];

    /// <summary>The change to the last frame's MDCT.</summary>
    public StereoBuffer<double> Change { get; } = new(HopSamples);

    /// <summary>
    /// Adds the change, windowed, to <paramref name="overlap"/>. An empty payload marks only the grid.
    /// </summary>
    public void Write(
        StereoBuffer<double> frame, DepthMap map, ReadOnlySpan<byte> payload, double peakCeiling,
        StereoBuffer<double> overlap)
    {
        Change.Clear();
        if (map.Format is not { } format)
            return;
        map.ShrinkTo(_envelope.Seal(payload));
        for (int channel = 0; channel < 2; channel++)
            _mdct.Analyse(frame[channel], _host[channel]);
        Lattice.WritePilots(format, _host, _pilots);
        for (int channel = 0, bitOffset = 0; channel < 2; channel++)
        {
            _steering.Begin(frame[channel], overlap[channel], peakCeiling);
            bitOffset = WriteChannel(format, map, channel, bitOffset);
            TensorPrimitives.Add<double>(overlap[channel], _noise, overlap[channel]);
        }
    }

    /// <summary>Keeps the trial that peaks lowest, and returns where the next channel's bits start.</summary>
    private int WriteChannel(WatermarkFormat format, DepthMap map, int channel, int firstBit)
    {
        float least = float.PositiveInfinity;
        for (int trial = 0; ; trial++)
        {
            int nextBit = Try(format, map.Depths(channel), channel, firstBit);
            float excess = _steering.Excess(_trialNoise);
            if (trial == 0 || excess < least)
            {
                least = excess;
                _trialChange.CopyTo(Change[channel], 0);
                _trialNoise.CopyTo(_noise, 0);
            }
            if (!(excess > 0) || trial == MaxTrials - 1)
                return nextBit;
            _steering.LeanFurther(format, map.Depths(channel), Math.Sqrt(map.NoisePower(channel)), trial);
        }
    }

    private int Try(WatermarkFormat format, ReadOnlySpan<int> depths, int channel, int bitOffset)
    {
        TensorPrimitives.Add<double>(_host[channel], _steering.Lean, _leaning);
        _pilots[channel].CopyTo(_trialChange, 0);
        Lattice.Write(format, depths, _envelope, ref bitOffset, _leaning, _trialChange);
        TensorPrimitives.Add<double>(_trialChange, _steering.Lean, _trialChange);

        // A frame too wild to have a finite spectrum goes unmarked.
        if (!double.IsFinite(TensorPrimitives.Sum<double>(_trialChange)))
            Array.Clear(_trialChange);
        Array.Clear(_trialNoise);
        _mdct.Synthesise(_trialChange, _trialNoise);
        return bitOffset;
    }
}

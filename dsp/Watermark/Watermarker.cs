using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Watermark;

/// <summary>The encoder's last stage: it marks the frame that is due.</summary>
internal sealed class Watermarker(int sampleRate)
{
    /// <summary>A residual finer than this would be lost under the watermark's own noise.</summary>
    public const int FinestCoarseness = ResidualSettings.UnitCoarseness - 7 * ResidualSettings.CoarsenessPerOctave;

    private readonly PeakCeiling _ceiling = new(sampleRate);
    private readonly Headroom _headroom = new();
    private readonly WatermarkWriter _writer = new(sampleRate);
    private readonly StereoBuffer<double> _host = new(FrameSamples);

    /// <summary>The watermark alone: its finished hop, and after it the overlap.</summary>
    public StereoBuffer<double> Noise { get; } = new(FrameSamples);

    /// <summary>What the watermark added to the MDCT of the frame last marked.</summary>
    public StereoBuffer<double> Change => _writer.Change;

    public void Reset()
    {
        _ceiling.Reset();
        _headroom.Reset();
        _host.Clear();
        Noise.Clear();
    }

    /// <summary>Marks the frame that is due, which finishes its first hop.</summary>
    public void Mark(EncoderHop newest, StereoBuffer<double> hop)
    {
        EncoderHop due = newest.Due;
        _host.AdvanceOneHop();
        _headroom.Make(newest, _host);
        Noise.AdvanceOneHop();
        _writer.Write(_host, due.Depths, due.ForWatermark.Payload, _ceiling.Follow(newest), Noise);
        for (int channel = 0; channel < 2; channel++)
            Add(_host[channel].AsSpan(0, HopSamples), Noise[channel].AsSpan(0, HopSamples), hop[channel]);
    }

    private static void Add(ReadOnlySpan<double> host, ReadOnlySpan<double> noise, Span<double> marked)
    {
        if (!noise.ContainsAnyExcept(0))
        {
            host.CopyTo(marked);
            return;
        }
        TensorPrimitives.Add(host, noise, marked);

        // The rare peak that the headroom misjudged costs its frames, and never leaves full scale.
        if (Math.Abs(TensorPrimitives.MaxMagnitude(host)) <= 1)
            TensorPrimitives.Clamp(marked, -1, 1 - WatermarkFormat.Bits24.LeastBit, marked);
    }
}

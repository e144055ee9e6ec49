using System.Numerics.Tensors;
using Ussr.Dsp.Decoding;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Monitoring;

/// <summary>Decodes an encoder's own frames, so that an engineer hears an object as a listener will.</summary>
internal sealed class Audition : IMixSpectra
{
    private readonly FrameDecoder _frames;
    private readonly MixSpectra _unmarked;
    private readonly StereoBuffer<float> _watermark = new(HopSamples);

    public Audition(Resolution[] ladder, History<float> mix)
    {
        _unmarked = new MixSpectra(mix);
        _frames = new FrameDecoder(ladder, this);
    }

    public void Reset() => _frames.Hops.Clear();

    public void Decode(long start, ReadOnlySpan<byte> payload, StereoBuffer<double> watermarkMdct)
    {
        for (int channel = 0; channel < 2; channel++)
            TensorPrimitives.ConvertTruncating<double, float>(watermarkMdct[channel], _watermark[channel]);
        if (!payload.IsEmpty && _frames.Read(payload) == FrameFault.None)
            _frames.Render(start, Separator.Pcmv, gain: 1);
        else
            _frames.Conceal(start);
    }

    /// <summary>Gives the hop of one object that the last frame finished.</summary>
    public void CopyTo(int index, int channel, Span<double> hop) =>
        TensorPrimitives.ConvertChecked<float, double>(_frames.Hops.Objects[index][channel].AsSpan(0, HopSamples), hop);

    /// <summary>Gives that hop of all the other objects together.</summary>
    public void SumOthers(int index, int channel, Span<double> hop)
    {
        hop.Clear();
        foreach (int other in _frames.Hops.Audible.Without(index))
        {
            float[] samples = _frames.Hops.Objects[other][channel];
            for (int n = 0; n < hop.Length; n++)
                hop[n] += samples[n];
        }
    }

    Spectrum IMixSpectra.At(long start)
    {
        Spectrum spectrum = _unmarked.At(start);
        spectrum.AddMdct(_watermark, 1);
        return spectrum;
    }
}

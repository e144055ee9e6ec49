using System.Runtime.Intrinsics;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Format1.WatermarkFormat;

namespace Ussr.Dsp.Watermark;

/// <summary>
/// Sets each band's depth so that the watermark's noise stays well under the mix's masking threshold.
/// </summary>
internal sealed class DepthPlanner
{
    /// <summary>How far under the mix the noise stays in every band. It also caps the objects' quality.</summary>
    private const double Under24BitMixDb = 38;
    private const double Under16BitMixDb = 21;

    /// <summary>
    /// At 24 bits, noise down at the 16-bit floor needs no masker, unless the whole frame is that quiet.
    /// </summary>
    private const int FloorDepth = 4;
    private const double FloorUnderMixDb = 43;

    /// <summary>
    /// At 16 bits even one bit a bin is over that floor. A frame at the edge of a silence, which nothing masks, gets it
    /// in the top bands alone, as shaped dither would, and only beside sound that is far louder.
    /// </summary>
    private const int FirstEdgeBand = 16;
    private const double QuietestEdgePower = 1e-5;

    /// <summary>What the pilots replace spreads into the silence too. Wide white noise gives more.</summary>
    private const double MostPilotNoiseInSilence = 1e-6;

    /// <summary>How much louder than just before, or than its quietest moment, a band may be taken to be.</summary>
    private const double GreatestRise = 10;

    /// <summary>Near full scale the noise costs twice, since the peaks must give way to it.</summary>
    private const double NearFullScale = 0.95, CrowdedDb = 2;

    private const int BlockSamples = 128, Blocks = FrameSamples / BlockSamples;

    private readonly double[] _lastMaskers = new double[2 * Bands];

    public void Reset() => Array.Clear(_lastMaskers);

    /// <summary>Sets a hop's depths, and says what they leave room for.</summary>
    public FrameBudget Plan(EncoderHop hop)
    {
        // A depth is rounded down by up to 6 dB, so on average the noise lies 3 dB under its limit.
        const double RoundingDb = 3;
        WatermarkFormat format = hop.Settings.Delivery == Delivery.Bits16 ? Bits16 : Bits24;
        Plan(hop.ForWatermark.IsWanted ? format : null, hop.TamedMix, hop.Scene.Mix, hop.Depths);
        for (int channel = 0; channel < 2; channel++)
            hop.MostNoise[channel] = Math.Sqrt(hop.Depths.NoisePower(channel));
        return new FrameBudget(hop.Depths.PayloadBytes, RoundingDb + MarginDb(format));
    }

    private void Plan(WatermarkFormat? format, StereoBuffer<float> frame, Spectrum spectrum, DepthMap map)
    {
        double overSilence = Quiet.WindowOverSilence(frame, 0);
        bool isAtEdge = overSilence > 0 || Quiet.QuieterHopPower(frame) < format?.QuietestPower;
        map.PilotNoisePower = format is null ? 0 : PilotNoisePower(format, spectrum);
        if (format is null || (isAtEdge && spectrum.Power / 2 < format.QuietestPower)
            || map.PilotNoisePower * overSilence * overSilence > MostPilotNoiseInSilence)
        {
            map.Format = null;
            Reset();
            return;
        }
        map.Format = format;
        double share = Exact.PowerRatio(-MarginDb(format) - (frame.Peak() > NearFullScale ? CrowdedDb : 0));
        double power = isAtEdge ? Quiet.LouderHopPower(frame) : Quiet.QuieterHopPower(frame);
        double mostNoise = Bits24.NoisePower(FloorDepth) / (overSilence * overSilence);
        for (int channel = 0; channel < 2; channel++)
        {
            double steadiness = Math.Min(
                Steadiness(frame[channel], emphasis: 0), Steadiness(frame[channel], emphasis: 1));
            for (int band = 0; band < Bands; band++)
            {
                double masker = NoiseLikePower(channel == 0 ? spectrum.Left : spectrum.Right, band);
                ref double last = ref _lastMaskers[channel * Bands + band];
                double noise = Math.Min(Math.Min(masker * steadiness, GreatestRise * last) * share, mostNoise);
                map[channel, band] = Math.Max(DepthWithin(format, noise), Floor(format, band, power, isAtEdge));
                last = masker;
            }
        }
    }

    /// <summary>The depth that a band may have with nothing to mask it.</summary>
    private static int Floor(WatermarkFormat format, int band, double power, bool isAtEdge) => format == Bits24
        ? Math.Min(DepthWithin(format, power * Exact.PowerRatio(-FloorUnderMixDb)), FloorDepth)
        : isAtEdge && band >= FirstEdgeBand && power > QuietestEdgePower ? 1 : 0;

    private static double MarginDb(WatermarkFormat format) => format == Bits24 ? Under24BitMixDb : Under16BitMixDb;

    private static int DepthWithin(WatermarkFormat format, double noisePower) =>
        Math.Clamp(Math.ILogB(12 * noisePower / (format.Spacing * format.Spacing) + 1e-9) >> 1, 0, MaxDepth);

    /// <summary>From the geometric mean, which follows the valleys between partials: tones mask noise poorly.</summary>
    private static double NoiseLikePower(ChannelSpectrum spectrum, int band)
    {
        // For the bins of noise, this is e to the power of Euler's constant.
        const double MeanOverGeometricMean = 1.781;
        int start = BandEdges[band], end = BandEdges[band + 1];
        Floats logs = default;
        for (int bin = start; bin < end; bin += Lanes.Count)
            logs += Vector256.Log2(spectrum[bin].Power + Vector256.Create(1e-24f)).First(end - bin);
        return MeanOverGeometricMean / 2 * double.Exp2(Vector256.Sum(logs) / (end - start));
    }

    /// <summary>
    /// The noise fills the whole window, while the sound that hides it may be a moment's stroke. Returns the share of
    /// the frame's masking that holds at its most exposed moment. Emphasis 1 judges the treble, and 0 the whole.
    /// </summary>
    private static double Steadiness(float[] frame, float emphasis)
    {
        // Masking lingers after a sound, and is taken to fall by about 2 dB in each block of 3 ms.
        const double MaskingLeftAfterBlock = 0.6;
        double mean = 0, masking = 0, exposure = 0;
        for (int block = 0; block < Blocks; block++)
        {
            Floats squares = default;
            for (int n = block * BlockSamples; n < (block + 1) * BlockSamples; n += Lanes.Count)
            {
                Floats samples = frame.At(n) - frame.At(Math.Max(n - 1, 0)) * emphasis;
                squares += samples * samples;
            }
            double power = Vector256.Sum(squares) + 1e-24;
            double window = Window.Values[block * BlockSamples + BlockSamples / 2];
            masking = Math.Max(power, masking * MaskingLeftAfterBlock);
            mean += power * window * window * 2 / Blocks;
            exposure = Math.Max(exposure, window * window / masking);
        }
        return Math.Min(GreatestRise / (exposure * mean), 1);
    }

    private static double PilotNoisePower(WatermarkFormat format, Spectrum spectrum)
    {
        double energy = 0;
        foreach (int bin in PilotBins)
        {
            double change = Math.Abs(spectrum.Left.Re[bin] - spectrum.Right.Re[bin]) / Math.Sqrt(2)
                + format.PilotHeight;
            energy += change * change;
        }
        return energy / FrameSamples;
    }
}

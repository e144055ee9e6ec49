using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Residual;
using static Ussr.Dsp.Format1.WatermarkFormat;

namespace Ussr.Dsp.Watermark;

/// <summary>
/// Gives up the bits of a watermark that do the objects more harm than good. The residual knows nothing of the
/// watermark's noise, and a beam that parts two objects at nearly one angle raises that noise by up to 30 dB.
/// </summary>
/// <remarks>
/// A bit less in one coefficient takes away three quarters of its noise. The same bit, taken from the residual, adds
/// 2 ln 2 times the noise of one quantised coefficient. So a depth pays until its noise through the beams, summed over
/// the objects in units of each one's quantiser noise, is about 2.
/// </remarks>
internal sealed class DepthTrimmer
{
    private const double MostHarm = 2;

    private readonly double[] _harmPerNoise = new double[2 * Bands];

    /// <param name="map">The depths that the mix can hide.</param>
    /// <param name="plan">The frame that they will carry, with its steps' shape.</param>
    /// <param name="coarseness">What its residual is likely to get.</param>
    /// <param name="leastBytes">The payload that there must still be room for.</param>
    public void Trim(DepthMap map, FramePlan plan, int coarseness, int leastBytes)
    {
        if (map.Format is not { } format)
            return;
        FindHarm(plan, ResidualSettings.StepScaleAt(coarseness));
        int spareBits = 8 * (map.PayloadBytes - leastBytes);

        // The most harmful go first, in case the room runs out.
        for (double limit = MostHarm * (1 << 12); limit >= MostHarm; limit /= 4)
        {
            for (int cell = 0; cell < _harmPerNoise.Length; cell++)
            {
                int bins = format.PayloadBins[cell % Bands].Length;
                ref int depth = ref map[cell / Bands, cell % Bands];
                while (depth > 0 && bins <= spareBits && format.NoisePower(depth) * _harmPerNoise[cell] > limit)
                    (depth, spareBits) = (depth - 1, spareBits - bins);
            }
        }
    }

    private void FindHarm(FramePlan plan, double stepScale)
    {
        Array.Clear(_harmPerNoise);
        BandLayout bands = plan.Model.Bands;
        for (int band = 0; band < bands.Count; band++)
        {
            double left = 0, right = 0;
            foreach ((int index, double size) in plan.Shape[band])
            {
                Beam beam = plan.Beams[band, index];
                double own = ErrorMeter.QuantiserNoise * size * size * stepScale * stepScale;
                left += (beam.LeftFromLeft * beam.LeftFromLeft + beam.RightFromLeft * beam.RightFromLeft) / own;
                right += (beam.LeftFromRight * beam.LeftFromRight + beam.RightFromRight * beam.RightFromRight) / own;
            }
            Spread(bands.Start(band), bands.End(band), left, right);
        }
    }

    /// <summary>The watermark's bands are not the description's. Each takes the mean over its bins.</summary>
    private void Spread(int start, int end, double left, double right)
    {
        for (int band = 0; band < Bands; band++)
        {
            int first = BandEdges[band], last = BandEdges[band + 1];
            double share = (double)Math.Max(Math.Min(end, last) - Math.Max(start, first), 0) / (last - first);
            _harmPerNoise[band] += share * left;
            _harmPerNoise[Bands + band] += share * right;
        }
    }
}

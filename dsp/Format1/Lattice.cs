using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format1.WatermarkFormat;

namespace Ussr.Dsp.Format1;

/// <summary>
/// Which bits each MDCT coefficient of a watermark carries: quantisation index modulation. A channel holds the map
/// of its bands' depths, and then the envelope's bits, band by band. The left channel comes first.
/// </summary>
internal static class Lattice
{
    /// <summary>Finds the least change that makes a channel carry the envelope from a bit on.</summary>
    public static void Write(
        WatermarkFormat format, ReadOnlySpan<int> depths, Envelope envelope, ref int bitOffset,
        ReadOnlySpan<double> host, Span<double> change)
    {
        int levels = 1 << format.MapDepth;
        for (int i = 0; i < format.MapBins.Length; i++)
        {
            (int band, int shift) = Math.DivRem(i * format.MapDepth, BitsPerMapEntry);
            int bin = format.MapBins[i], symbol = depths[band] >> shift & (levels - 1);
            change[bin] = ChangeToCarry(host[bin], symbol * format.Spacing, levels * format.Spacing);
        }
        for (int band = 0; band < Bands; band++)
        {
            int depth = depths[band], offset = bitOffset;
            double spacing = format.Spacing, period = (1 << depth) * spacing;
            foreach (int bin in depth > 0 || format.FillsLattice ? format.PayloadBins[band] : [])
            {
                change[bin] = ChangeToCarry(host[bin], envelope.Get(offset, depth) * spacing, period);
                offset += depth;
            }
            bitOffset = offset;
        }
    }

    /// <summary>Finds the change that puts the pilots in place of the side signal.</summary>
    public static void WritePilots(WatermarkFormat format, StereoBuffer<double> host, StereoBuffer<double> change)
    {
        for (int i = 0; i < PilotBins.Length; i++)
        {
            int bin = PilotBins[i];
            double lacking = PilotSigns[i] * format.PilotHeight * Math.Sqrt(2) - (host.Left[bin] - host.Right[bin]);
            change.Left[bin] = lacking / 2;
            change.Right[bin] = -lacking / 2;
        }
    }

    /// <summary>Appends a channel's bits to the envelope. <paramref name="gain"/> is what the mix has had.</summary>
    public static void Read(
        WatermarkFormat format, ReadOnlySpan<double> coefficients, double gain, Envelope envelope, ref int bitOffset)
    {
        Span<int> depths = stackalloc int[Bands];
        ReadMap(format, coefficients, gain, depths);
        double perPoint = 1 / (gain * format.Spacing);
        for (int band = 0; band < Bands; band++)
        {
            // Each put waits for the last, so it takes many bins' bits at once.
            int depth = depths[band], count = 0;
            ulong bits = 0;
            foreach (int bin in depth > 0 ? format.PayloadBins[band] : [])
            {
                if (count + depth > Envelope.MostBitsAtOnce)
                {
                    envelope.Put(ref bitOffset, bits, count);
                    (bits, count) = (0, 0);
                }
                bits |= (ulong)(uint)Symbol(coefficients[bin] * perPoint, depth) << count;
                count += depth;
            }
            envelope.Put(ref bitOffset, bits, count);
        }
    }

    public static void ReadMap(WatermarkFormat format, ReadOnlySpan<double> coefficients, double gain, Span<int> depths)
    {
        double perPoint = 1 / (gain * format.Spacing);
        depths.Clear();
        for (int i = 0; i < format.MapBins.Length; i++)
        {
            (int band, int shift) = Math.DivRem(i * format.MapDepth, BitsPerMapEntry);
            depths[band] |= Symbol(coefficients[format.MapBins[i]] * perPoint, format.MapDepth) << shift;
        }
    }

    private static double ChangeToCarry(double value, double phase, double period) =>
        Math.Round((value - phase) / period) * period + phase - value;

    private static int Symbol(double points, int depth) =>
        (int)double.ConvertToIntegerNative<long>(Math.Round(points)) & ((1 << depth) - 1);
}

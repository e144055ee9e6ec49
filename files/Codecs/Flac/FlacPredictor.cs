namespace Ussr.Files.Codecs.Flac;

/// <summary>Linear prediction (RFC 9639, sections 9.2.5 and 9.2.6), in 64 bits so that no depth overflows.</summary>
internal static class FlacPredictor
{
    public const int MaxFixedOrder = 4;

    /// <summary>A fixed predictor's coefficients, for the latest sample first.</summary>
    public static ReadOnlySpan<long> Fixed(int order) => order switch
    {
        0 => [],
        1 => [1],
        2 => [2, -1],
        3 => [3, -3, 1],
        _ => [4, -6, 4, -1],
    };

    /// <summary>Turns residuals into samples, in place. The first few, one for each coefficient, already are.</summary>
    public static void Restore(ReadOnlySpan<long> coefficients, int shift, Span<long> samples)
    {
        int order = coefficients.Length, unrolledOrder = order <= 4 ? 4 : order <= 8 ? 8 : 12;
        if (order == 0)
            return;
        int plainEnd = order > 12 ? samples.Length : Math.Min(unrolledOrder, samples.Length);
        for (int i = order; i < plainEnd; i++)
        {
            long sum = 0;
            for (int j = order - 1; j >= 0; j--)
                sum += coefficients[j] * samples[i - 1 - j];
            samples[i] += sum >> shift;
        }
        if (plainEnd == samples.Length)
            return;

        Span<long> padded = stackalloc long[12];
        coefficients.CopyTo(padded);
        if (unrolledOrder == 4)
            Restore4(padded, shift, samples);
        else if (unrolledOrder == 8)
            Restore8(padded, shift, samples);
        else
            Restore12(padded, shift, samples);
    }

    // In each of these the latest sample stays in a register and comes last: it alone holds up the next sum.
    private static void Restore4(ReadOnlySpan<long> c, int shift, Span<long> s)
    {
        c = c[..4];
        for (long latest = s[3]; s.Length > 4; s = s[1..])
            s[4] = latest = s[4] + ((c[3] * s[0] + c[2] * s[1] + c[1] * s[2] + c[0] * latest) >> shift);
    }

    private static void Restore8(ReadOnlySpan<long> c, int shift, Span<long> s)
    {
        c = c[..8];
        for (long latest = s[7]; s.Length > 8; s = s[1..])
        {
            long sum = c[7] * s[0] + c[6] * s[1] + c[5] * s[2] + c[4] * s[3] + c[3] * s[4] + c[2] * s[5] + c[1] * s[6];
            s[8] = latest = s[8] + ((sum + c[0] * latest) >> shift);
        }
    }

    private static void Restore12(ReadOnlySpan<long> c, int shift, Span<long> s)
    {
        c = c[..12];
        for (long latest = s[11]; s.Length > 12; s = s[1..])
        {
            long sum = c[11] * s[0] + c[10] * s[1] + c[9] * s[2] + c[8] * s[3] + c[7] * s[4] + c[6] * s[5] +
                c[5] * s[6] + c[4] * s[7] + c[3] * s[8] + c[2] * s[9] + c[1] * s[10];
            s[12] = latest = s[12] + ((sum + c[0] * latest) >> shift);
        }
    }
}

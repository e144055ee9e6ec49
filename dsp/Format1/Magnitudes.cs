using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ussr.Dsp.Format1;

/// <summary>
/// The range coder's alphabet and its distributions. A magnitude falls into one of 16 classes, which is range coded;
/// its place in the class and its sign are plain bits. The distributions are Student's t, four to each octave of
/// spread: they come from a formula and are trained on nothing.
/// </summary>
internal static class Magnitudes
{
    public const int ProbabilityBits = 15;
    public const int Escape = 15;

    /// <summary>The plain bits that follow <see cref="Escape"/> before its sign.</summary>
    public const int EscapeBits = 16;

    public const int Largest = 192 + (1 << EscapeBits) - 1;

    public const int Classes = 16;

    private const int Total = 1 << ProbabilityBits;
    private const int MantissaShift = 21, FirstSpread = (127 - 4) << 2, Distributions = 52;

    /// <summary>Student's t has this many degrees of freedom: its tails forgive a wrong guess at the spread.</summary>
    private const double Freedom = 6;

    /// <summary>How far below a whole number a quantiser typically starts rounding up to it.</summary>
    private const double RoundingReach = 0.42;

    /// <summary>A coder keeps this at hand, since each use of a static table checks that it is built.</summary>
    public static Distribution[] All { get; } =
        [.. Enumerable.Range(0, Distributions).Select(index => new Distribution([.. LastSlots(index)]))];

    /// <summary>The smallest magnitude in each class.</summary>
    public static ReadOnlySpan<byte> Smallest => [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];

    /// <summary>The plain bits after each class: the sign, and above it the place in the class.</summary>
    public static ReadOnlySpan<byte> PlainBits => [0, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, EscapeBits + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ClassOf(int magnitude)
    {
        int shift = BitOperations.Log2((uint)magnitude >> 1);
        return Math.Min(2 * shift + (magnitude >> shift), Escape);
    }

    /// <summary>Picks a distribution by the exponent and the top two mantissa bits of the spread.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TableFor(float spread)
    {
        int index = (BitConverter.SingleToInt32Bits(spread) >> MantissaShift) - FirstSpread;
        return (uint)index < Distributions ? index : Math.Clamp(index, 0, Distributions - 1);
    }

    private static IEnumerable<short> LastSlots(int index)
    {
        double spread = BitConverter.Int32BitsToSingle((2 * (FirstSpread + index) + 1) << (MantissaShift - 1));
        return Enumerable.Range(0, Classes).Select(c => (short)(c == Escape
            ? Total - 1
            : c + (int)(0.5 + (Total - Classes) * ShareWithin((Smallest[c + 1] - RoundingReach) / spread))));
    }

    /// <summary>The probability that |T| is under <paramref name="t"/>, in its closed form for even freedom.</summary>
    private static double ShareWithin(double t)
    {
        double x = t / Math.Sqrt(Freedom + t * t), sum = 0, term = x;
        for (int j = 0; j < Freedom / 2; j++)
        {
            sum += term;
            term *= (1 - x * x) * (2 * j + 1) / (2 * j + 2);
        }
        return sum;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ussr.Dsp.Numerics;

/// <summary>Eight consecutive complex numbers: one cache line.</summary>
internal readonly record struct ComplexLanes(Floats Re, Floats Im)
{
    public ComplexLanes Conjugate => new(Re, -Im);

    public Floats Power => Re * Re + Im * Im;

    /// <summary>Swapping the parts before and after a forward transform makes it the inverse.</summary>
    public ComplexLanes Swapped => new(Im, Re);

    public ComplexLanes Reversed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Re.Reversed(), Im.Reversed());
    }

    public ComplexLanes TimesMinusI => new(Im, -Re);

    public Complex Sum
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Vector256.Sum(Re), Vector256.Sum(Im));
    }

    /// <summary>The same number in every lane.</summary>
    public static ComplexLanes Of(Complex value) =>
        new(Vector256.Create((float)value.Real), Vector256.Create((float)value.Imaginary));

    /// <summary>A table of <paramref name="count"/> numbers, made from their indices.</summary>
    public static ComplexLanes[] Table(int count, Func<int, Complex> value)
    {
        float[] re = new float[count], im = new float[count];
        for (int i = 0; i < count; i++)
        {
            Complex number = value(i);
            re[i] = (float)number.Real;
            im[i] = (float)number.Imaginary;
        }
        return [.. Enumerable.Range(0, count / Lanes.Count)
            .Select(block => new ComplexLanes(re.At(block * Lanes.Count), im.At(block * Lanes.Count)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, float scale) => new(a.Re * scale, a.Im * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Floats scale) => new(a.Re * scale, a.Im * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        LessProduct(a.Re * b.Re, a.Im, b.Im),
        Vector256.MultiplyAddEstimate(a.Re, b.Im, a.Im * b.Re));

    /// <summary>Adds a product, in four fused steps where the processor has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusProduct(ComplexLanes a, ComplexLanes b) => new(
        Vector256.MultiplyAddEstimate(a.Re, b.Re, LessProduct(Re, a.Im, b.Im)),
        Vector256.MultiplyAddEstimate(a.Re, b.Im, Vector256.MultiplyAddEstimate(a.Im, b.Re, Im)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats LessProduct(Floats from, Floats a, Floats b) =>
        Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, from) : from - a * b;
}

/// <summary>What <see cref="Complex"/> lacks.</summary>
internal static class ComplexMeasures
{
    public static double Power(this Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    public static Complex Conjugate(this Complex value) => Complex.Conjugate(value);
}

using System.Runtime.Intrinsics;

namespace Ussr.Dsp;

/// <summary>
/// The signal-to-distortion ratios that an encoder spends its bits for, and no more. The default asks for none: every
/// object then gets the best that the delivery has room for.
/// </summary>
/// <remarks>
/// The objects sum to the mix, so an object may come out better than was asked at no cost. A stem that
/// <see cref="HoldsBack"/> does not: the others are made as rough as it takes to keep it there.
/// </remarks>
public readonly record struct QualityTarget
{
    /// <summary>The lowest figure, in dB.</summary>
    public const double MinDb = 3;

    /// <summary>The highest figure, in dB.</summary>
    public const double MaxDb = 60;

    private const double StepsPerDb = 100;

    /// <summary>
    /// The figure for every object that has none of its own; null for the best that there is room for.
    /// </summary>
    /// <exception cref="ArgumentException">It is not from <see cref="MinDb"/> to <see cref="MaxDb"/>.</exception>
    public double? AllDb { get; init => field = Checked(value); }

    /// <summary>Each stem's own figure, or 0. A vector is sixteen numbers that compare as one value.</summary>
    private Vector256<short> Steps { get; init; }

    /// <summary>The same, with a figure for one stem; null takes it away. It does not allocate.</summary>
    /// <exception cref="ArgumentException">It is not from <see cref="MinDb"/> to <see cref="MaxDb"/>.</exception>
    public QualityTarget WithStem(int stem, double? decibels) =>
        this with { Steps = Steps.WithElement(stem, (short)Math.Round((Checked(decibels) ?? 0) * StepsPerDb)) };

    /// <summary>The figure that an object is coded for; null if it has none.</summary>
    public double? DbOf(int index) => OwnDb(index) ?? AllDb;

    /// <summary>Whether a stem's own figure is under that of the objects in general, and so is also a limit.</summary>
    public bool HoldsBack(int index) => OwnDb(index) < (AllDb ?? double.PositiveInfinity);

    private double? OwnDb(int index) => index < Format.MaxStems && Steps[index] > 0 ? Steps[index] / StepsPerDb : null;

    private static double? Checked(double? decibels) => decibels is null or (>= MinDb and <= MaxDb)
        ? decibels
        : throw new ArgumentException($"A quality is from {MinDb} to {MaxDb} dB, and not {decibels}.");
}

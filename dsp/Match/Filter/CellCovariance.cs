using System.Numerics;
using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Match.Filter;

/// <summary>What makes the master's mid, or its side, at one frequency.</summary>
/// <param name="Own">The gain from the same part of the stems' sum.</param>
/// <param name="Cross">The gain from the other part, as a balance control gives.</param>
internal readonly record struct Response(Complex Own, Complex Cross)
{
    public static Response Unity => new(1, 0);

    public double Power => Own.Power() + Cross.Power();

    public static Response operator +(Response a, Response b) => new(a.Own + b.Own, a.Cross + b.Cross);

    public static Response operator *(Response a, Complex gain) => new(a.Own * gain, a.Cross * gain);

    public static Response operator *(Response a, double gain) => new(a.Own * gain, a.Cross * gain);
}

/// <summary>
/// The normal equations of a least-squares fit of one <see cref="Response"/>: a Hermitian 2x2 matrix of the inputs'
/// products, and their products with the output.
/// </summary>
internal readonly record struct CellCovariance(double OwnEnergy, double CrossEnergy, Complex Between, Response Moments)
{
    public static CellCovariance operator +(CellCovariance a, CellCovariance b) => new(
        a.OwnEnergy + b.OwnEnergy, a.CrossEnergy + b.CrossEnergy, a.Between + b.Between, a.Moments + b.Moments);

    public static CellCovariance operator *(CellCovariance a, double weight) =>
        new(a.OwnEnergy * weight, a.CrossEnergy * weight, a.Between * weight, a.Moments * weight);

    public double Determinant => OwnEnergy * CrossEnergy - Between.Power();

    public Response Solve(Response moments) => new Response(
        CrossEnergy * moments.Own - Between * moments.Cross,
        OwnEnergy * moments.Cross - Between.Conjugate() * moments.Own) * (1 / Determinant);

    /// <summary>The product of the own input with what a response leaves of the output.</summary>
    public Complex Pull(Response response) => Moments.Own - OwnEnergy * response.Own - Between * response.Cross;

    /// <summary>The energy that a response takes out of the output.</summary>
    public double Explained(Response response) =>
        2 * (response.Own.Conjugate() * Moments.Own + response.Cross.Conjugate() * Moments.Cross).Real
        - OwnEnergy * response.Own.Power() - CrossEnergy * response.Cross.Power()
        - 2 * (response.Own.Conjugate() * Between * response.Cross).Real;

    /// <summary>The same evidence, for inputs that have been through a gain already.</summary>
    public CellCovariance After(Complex gain) => (this * gain.Power()) with { Moments = Moments * gain.Conjugate() };
}

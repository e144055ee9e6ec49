using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Residual;

/// <summary>
/// Keeps one object's error at a share of its power over time. Each frame earns that share. What it then has beyond
/// that is a debt, which the next frames repay by being finer.
/// </summary>
internal struct ErrorAccount
{
    /// <summary>A debt of what so many usual frames earn halves the next one's error.</summary>
    private const double FramesPerOctave = 6;

    /// <summary>Debt and credit stop here, so that a passage with no room does not rule the next.</summary>
    private const double MostDebtOctaves = 2.5, MostCreditOctaves = 1;

    /// <summary>
    /// How far the error follows the moment's power. Loud frames mask more, and even noise costs less.
    /// </summary>
    private const double Following = 0.6;

    private RunningMean _usualPower;
    private double _debt, _earned;

    /// <summary>The error that the next frame may have.</summary>
    /// <param name="power">The object's, in that frame.</param>
    /// <param name="decibels">The ratio to keep.</param>
    /// <param name="isLimit">If so, the others pay for its error, and should not for a faint frame.</param>
    /// <param name="memory">That of the usual power.</param>
    public double Allow(double power, double decibels, bool isLimit, double memory)
    {
        _usualPower.Add(power, memory);
        double share = Math.Pow(10, -decibels / 10), usual = _usualPower.Value;
        double unit = FramesPerOctave * share * usual;
        _earned = share * power;
        _debt = Math.Clamp(_debt, -(isLimit ? MostDebtOctaves : MostCreditOctaves) * unit, MostDebtOctaves * unit);
        double reference = isLimit ? power : usual * Math.Pow(power / usual, Following);
        return share * reference * double.Exp2(-_debt / unit);
    }

    /// <summary>Takes the error that the frame really has.</summary>
    public void Book(double error) => _debt += double.IsFinite(error) ? error - _earned : 0;
}

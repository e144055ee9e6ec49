using CommunityToolkit.Mvvm.ComponentModel;

namespace Ussr.Ui.ViewModels;

/// <summary>A peak meter's reading, which rises at once and falls slowly enough to read.</summary>
internal sealed partial class Level : ObservableObject
{
    private const double RangeDb = 60;
    private const double FallDbPerSecond = 40;

    private double _decibels = -RangeDb;

    /// <summary>From 0 at -60 dBFS to 1 at full scale, with more room near the top.</summary>
    [ObservableProperty]
    public partial double Fraction { get; private set; }

    public static double FractionOf(double decibels) => Math.Pow(1 + decibels / RangeDb, 2);

    /// <param name="peak">The largest sample since the last call.</param>
    /// <param name="elapsed">The time since the last call.</param>
    public void Add(double peak, TimeSpan elapsed)
    {
        double fallen = _decibels - FallDbPerSecond * elapsed.TotalSeconds;
        _decibels = Math.Clamp(peak > 0 ? Math.Max(fallen, 20 * Math.Log10(peak)) : fallen, -RangeDb, 0);
        Fraction = FractionOf(_decibels);
    }
}

using System.Globalization;
using Ussr.Files;

namespace Ussr.Songs.Pages;

/// <summary>A chart's axis, with round numbers for its ticks.</summary>
internal sealed record Axis(string Title, double Min, double Max, double[] Ticks, bool IsLogarithmic = false)
{
    private static readonly double[] RoundNumbers = [1, 2, 5, 10];

    public Func<double, string> Label { get; init; } = value => value.ToString("0.##", CultureInfo.InvariantCulture);

    /// <summary>From the tick under the least value to the tick over the greatest.</summary>
    public static Axis Linear(string title, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double rough = Math.Max(finite.Max() - finite.Min(), 1) / 9;
        double decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = decade * RoundNumbers.First(number => number * decade >= rough * 0.999);
        int first = (int)Math.Floor(finite.Min() / step);
        int last = Math.Max((int)Math.Ceiling(finite.Max() / step), first + 1);
        return new Axis(
            title, first * step, last * step, [.. Enumerable.Range(first, last - first + 1).Select(i => i * step)]);
    }

    public static Axis Logarithmic(string title, IEnumerable<double> values)
    {
        double[] positive = [.. values.Where(value => value > 0).DefaultIfEmpty(1)];
        double min = positive.Min() / 1.2, max = positive.Max() * 1.2;
        IEnumerable<double> ticks =
            from power in Enumerable.Range(-2, 8) from number in RoundNumbers[..^1] select number * Math.Pow(10, power);
        return new Axis(title, min, max, [.. ticks.Where(tick => tick >= min && tick <= max)], IsLogarithmic: true);
    }

    /// <summary>In seconds, labelled as minutes and seconds.</summary>
    public static Axis Time(double seconds)
    {
        double step = ((double[])[1, 2, 5, 10, 15, 30, 60, 120, 300, 600]).FirstOrDefault(s => seconds / s <= 10, 1800);
        return new Axis("Time", 0, seconds, [.. Enumerable.Range(0, (int)(seconds / step) + 1).Select(i => i * step)])
        {
            Label = Timecode.OfSeconds,
        };
    }

    /// <summary>Where a value lies, from 0 to 1. Those off the scale are held at its ends.</summary>
    public double Share(double value) => Math.Clamp(
        IsLogarithmic ? Math.Log(Math.Max(value, Min) / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min), 0, 1);
}

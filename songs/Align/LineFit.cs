namespace Ussr.Songs.Align;

/// <summary>
/// A straight line through points, by least squares. The sums are kept about their means, for precision.
/// </summary>
internal sealed class LineFit
{
    /// <summary>A chain's phase makes a measured lag wander by up to this many samples.</summary>
    private const double Wander = 0.75;

    private double _x, _y, _xy, _yy;

    public int Count { get; private set; }

    /// <summary>The sum of the squares of x about its mean: how well the points fix a slope.</summary>
    public double Leverage { get; private set; }

    public double Slope => _xy / Leverage;

    public void Add(double x, double y)
    {
        double dx = x - _x, dy = y - _y;
        Count++;
        _x += dx / Count;
        _y += dy / Count;
        Leverage += dx * (x - _x);
        _xy += dx * (y - _y);
        _yy += dy * (y - _y);
    }

    /// <summary>The value of the best line that has a given slope.</summary>
    public double At(double x, double slope) => _y + slope * (x - _x);

    /// <summary>
    /// Whether another slope misses the points by more than they wander, and by far more than this one.
    /// </summary>
    public bool IsSurely(double notSlope)
    {
        double missed = Math.Pow(Slope - notSlope, 2) * Leverage, scatter = Math.Max(_yy - _xy * Slope, 0);
        return Count > 2 && missed > Count * Wander * Wander / 3 && missed > 4 * scatter;
    }
}

using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>The master's level against its stems, lately. Every step of a gain is a share of it.</summary>
internal sealed class UsualLevel
{
    private const double Least = 1e-3;

    private double _blocks;

    /// <summary>With its sign; 0 until it has been found. It outlasts a reset.</summary>
    public double Known { get; set; }

    public double Size { get; private set; } = 1;

    public double Square => Size * Size;

    public void Reset()
    {
        Size = Known == 0 ? 1 : Math.Max(Math.Abs(Known), Least);
        _blocks = Known == 0 ? 0 : KnownBlocks;
    }

    /// <summary>A level that is safe to divide by.</summary>
    public double Bounded(double level) => Math.CopySign(Math.Max(Math.Abs(level), Size / 4), level);

    /// <summary>A block counts if it had sound, and the level stands well clear of its own doubt.</summary>
    public void Update(double level, double variance, double information)
    {
        double square = level * level, sureness = Math.Min(information * square, 1) * square / (square + 25 * variance);
        if (!(sureness > 0))
            return;
        _blocks += sureness * (1 - _blocks / MemoryBlocks);
        Size = Math.Max(double.Lerp(Size, Math.Abs(level), sureness / (_blocks + 1e-3)), Least);
        Known = _blocks > KnownBlocks ? Math.CopySign(Size, level) : Known;
    }
}

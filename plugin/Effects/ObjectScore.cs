using Ussr.Dsp.Monitoring;
using Ussr.Link;

namespace Ussr.Plugin.Effects;

/// <summary>
/// One object's quality over a pass of any length. A second in which it rests does not count as its worst, and what
/// resting is depends on the whole pass. So the worst second is kept for each level, and chosen among later.
/// </summary>
internal sealed class ObjectScore
{
    /// <summary>In a second with less than this share of its mean power, an object is at rest.</summary>
    private const double RestingShare = 0.01;

    /// <summary>A decibel each, from far under silence to far over full scale.</summary>
    private const int Levels = 200, LevelOfUnity = 140;

    private const double BestDb = 99;

    private readonly (double ErrorShare, double AtSeconds)[] _worst = new (double, double)[Levels];
    private ObjectTally _total;
    private int _seconds;

    public double Power => _total.Power;

    public void Clear()
    {
        Array.Clear(_worst);
        (_total, _seconds) = (default, 0);
    }

    /// <param name="second">Its sums. The last of a pass may be shorter.</param>
    /// <param name="atSeconds">Where it starts; null if it is too short to be judged alone.</param>
    public void Add(ObjectTally second, double? atSeconds)
    {
        _total += second;
        if (atSeconds is not double place) return;
        _seconds++;
        ref (double ErrorShare, double) worst = ref _worst[LevelOf(second.Power)];
        if (second.Power > 0 && second.ErrorShare > worst.ErrorShare) worst = (second.ErrorShare, place);
    }

    /// <param name="othersPower">The other objects' <see cref="Power"/> together.</param>
    public ObjectSummary Summary(double othersPower)
    {
        if (!(_total.Coded > 0 && _total.Power > 0)) return new(double.NaN, double.NaN, double.NaN, 0);
        (double ErrorShare, double AtSeconds) worst = default;

        // Where nearly all the error lies in the rests, they count too, or the worst would be better than the whole.
        int resting = LevelOf(RestingShare * Power / _seconds);
        for (int level = Levels - 1; level >= 0 && (level >= resting || worst.ErrorShare < _total.ErrorShare); level--)
            worst = _worst[level].ErrorShare > worst.ErrorShare ? _worst[level] : worst;
        return new ObjectSummary(
            QualityDb: -Decibels(_total.ErrorShare),
            MutedDb: othersPower > 0 ? Decibels(_total.ErrorShare * Power / othersPower) : double.NaN,
            WorstDb: worst.ErrorShare > 0 ? -Decibels(worst.ErrorShare) : double.NaN,
            worst.AtSeconds);
    }

    private static double Decibels(double ratio) => Math.Clamp(10 * Math.Log10(ratio), -BestDb, BestDb);

    private static int LevelOf(double power) =>
        power > 0 ? (int)Math.Clamp(LevelOfUnity + 10 * Math.Log10(power), 0, Levels - 1) : 0;
}

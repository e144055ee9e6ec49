using static Ussr.Dsp.Match.Tuning.Choice;

namespace Ussr.Dsp.Match;

/// <summary>
/// Decides how closely the filters need listening to. Once they are settled they change little, and are heard and
/// designed less often to save work. A fit that worsens may be a knob that was turned, and ends that for a while.
/// </summary>
internal sealed class LearningPace
{
    private double _usualMisfit;
    private int _hopsAlert;

    public bool IsSettled { get; private set; }

    public void Update(double misfit, bool isMature, bool isSurprised)
    {
        _usualMisfit = double.Lerp(_usualMisfit, misfit, UsualMisfitSpeed);
        bool hasWorsened = misfit > Math.Clamp(AlarmingRatio * _usualMisfit, GoodMisfit / AlarmingRatio, GoodMisfit);
        _hopsAlert = hasWorsened || isSurprised ? AlertHops : Math.Max(_hopsAlert - 1, 0);
        IsSettled = isMature && _hopsAlert == 0;
    }
}

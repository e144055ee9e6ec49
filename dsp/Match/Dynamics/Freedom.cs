using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// One way in which a master may move against its stems, and how far it has been seen to: the variance of its step
/// from one block to the next. This is <see cref="EvidenceTest"/> for what moves. Each has to earn its variance, and
/// all do so by the same test.
/// </summary>
/// <remarks>
/// A gain that is held too stiffly lags, and block after block pulls it the same way. So the pulls of many blocks are
/// added up, and so are pulls of the same size that are only chance. The variance grows while the true sum is the
/// larger, and shrinks while it is not. That climbs the likelihood of the master under the model.
/// </remarks>
/// <param name="first">The variance before anything has been heard.</param>
internal sealed class Freedom(double first)
{
    private readonly double _first = first;
    private RunningMean _usualChance;
    private double _pull, _chance;

    /// <summary>Against the square of the master's level.</summary>
    public double Variance { get; set => field = Math.Clamp(value, LeastVariance, MostVariance); } = first;

    public void Forget()
    {
        Variance = _first;
        _usualChance = default;
    }

    /// <summary>What a step far larger than the usual ones has to save, to be let through.</summary>
    public double NeededForJump(double squaredSize) => JumpChance + JumpCaution * Math.Log(1 + squaredSize / Variance);

    public void Add(double pull, double chancePull)
    {
        _pull += pull * pull;
        _chance += chancePull * chancePull;
    }

    /// <summary>Acts on a hop's pulls, which have to outdo chance by a margin.</summary>
    public void Update(double margin)
    {
        if (_chance > 1e-12)
        {
            _usualChance.Add(_chance, ChanceMemory);
            double excess = (_pull / margin - _chance) / Math.Max(_usualChance.Value, VarianceSpeed * _chance);
            Variance *= Math.Exp(Math.Min(VarianceSpeed * excess, 1));
        }
        _pull = _chance = 0;
    }
}

using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Residual;

/// <summary>
/// Shares a frame's bits among the objects. Each one's noise is set against its own usual level, so a quiet hi-hat
/// solos as well as a loud bass. This is the encoder's choice alone: it can change without changing the format.
/// </summary>
internal sealed class StepPolicy(int sampleRate)
{
    /// <summary>Less shaping gives a higher SDR, and more a better solo, up to about here.</summary>
    private const int Shaping = 5;

    /// <summary>An object this far under the mix is hiss or bleed, and is not worth the bits of a part.</summary>
    private const double FaintShare = 3e-4;

    /// <summary>
    /// Rest counts as at least this loud: when it is less, it is only what matching the master left over.
    /// </summary>
    public const double RestShare = 0.05;

    /// <summary>Noise that comes before an attack is not masked by it.</summary>
    private const double AttackFineness = 2;

    public const double MemorySeconds = 4;

    private readonly double _memory = RunningMean.Memory(MemorySeconds, sampleRate);
    private readonly RunningMean[] _usual = new RunningMean[Format.MaxObjects];
    private RunningMean _usualMix;

    public void Reset()
    {
        Array.Clear(_usual);
        _usualMix = default;
    }

    public void Choose(Scene scene, ResidualSettings settings)
    {
        if (scene.Sounding.Count > 0)
            _usualMix.Add(scene.Mix.Power, _memory);
        settings.Shaping = Shaping;
        double exponent = 0.5 * (FullShaping - settings.Shaping) / FullShaping;
        foreach (int index in scene.Described)
        {
            if (scene.Sounding.Contains(index))
                _usual[index].Add(scene.Powers[index], _memory);
            double least = _usualMix.Value * (index == Format.RestIndex ? RestShare : FaintShare);
            double usual = Math.Max(_usual[index].Value, least);
            double fineness = UnitFineness - FinenessPerOctave * exponent * Math.Log2(usual);
            Attack attack = settings.Attacks[index] = scene.Attacks[index];
            if (attack.QuietBlocks >= Attack.BlocksPerHop / 2)
                fineness += AttackFineness;
            settings.Fineness[index] = (int)Math.Clamp(Math.Round(fineness), 0, MaxFineness);
        }
    }
}

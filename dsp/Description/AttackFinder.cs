using System.Numerics.Tensors;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format1.Attack;

namespace Ussr.Dsp.Description;

/// <summary>Decides whether an object strikes within a frame, after a quiet start.</summary>
internal static class AttackFinder
{
    /// <summary>How much louder than all that precedes it a block must be, to count as an attack: 25 dB.</summary>
    private const float Jump = 300;

    /// <summary>Room over the measured power, for what the master's EQ adds.</summary>
    private const float Allowance = 2;

    /// <summary>Before a stroke under -70 dBFS, no echo would be heard.</summary>
    private const float Inaudible = 1e-7f;

    /// <param name="frame">The object.</param>
    /// <param name="coming">The power of a stroke just after the frame, which may echo in it too.</param>
    public static Attack Find(StereoBuffer<float> frame, float coming = 0)
    {
        Span<float> powers = stackalloc float[2 * BlocksPerHop];
        for (int block = 0; block < powers.Length; block++)
            powers[block] = frame.Power(block * BlockSamples, BlockSamples);

        float loudest = Math.Max(TensorPrimitives.Max<float>(powers), coming), before = 1e-20f;
        int quiet = 0;
        for (; loudest > Inaudible && quiet < BlocksPerHop && powers[quiet] * Jump < loudest; quiet++)
            before = Math.Max(before, powers[quiet]);

        // A gate that is held to the end of the hop takes the next block to open, and would blunt a stroke there.
        if (quiet == BlocksPerHop && PowerLostInOpening(frame) * Jump > loudest)
            quiet--;
        return quiet == 0
            ? default
            : new Attack(quiet, (int)Math.Clamp(-5 * Math.Log10(before * Allowance), 0, LowestCeiling));
    }

    private static float PowerLostInOpening(StereoBuffer<float> frame)
    {
        float lost = 0;
        for (int n = 0; n < BlockSamples; n++)
        {
            float left = frame.Left[Format.HopSamples + n], right = frame.Right[Format.HopSamples + n];
            float closed = 1 - (n + 1f) / BlockSamples;
            lost += closed * closed * (left * left + right * right);
        }
        return lost / BlockSamples;
    }
}

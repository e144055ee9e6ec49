using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Description;

/// <summary>One frame as the encoder knows it: the mix, and the true objects that add up to it.</summary>
internal sealed class Scene
{
    public Spectrum Mix { get; } = new();

    /// <summary>Valid for the objects in <see cref="Described"/>.</summary>
    public Spectrum[] Objects { get; } = [.. Enumerable.Range(0, Format.MaxObjects).Select(_ => new Spectrum())];

    public Spectrum Rest => Objects[Format.RestIndex];

    /// <summary>Each object's <see cref="Spectrum.Power"/>; 0 unless it sounds.</summary>
    public double[] Powers { get; } = new double[Format.MaxObjects];

    /// <summary>
    /// An estimate of the power by which each object differs from its stem as it sounds in the master.
    /// </summary>
    public double[] MatchErrors { get; } = new double[Format.MaxObjects];

    public Attack[] Attacks { get; } = new Attack[Format.MaxObjects];

    public Onsets Onsets { get; } = new();

    public ObjectSet Present { get; set; }

    public ObjectSet Sounding { get; set; }

    /// <summary>Those that sound, or are about to.</summary>
    public ObjectSet Described => Sounding | Onsets.Stems;
}

using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Dsp.Format1;
using Ussr.Evaluation.Systems.Mono;

namespace Ussr.Evaluation;

/// <summary>An excerpt of a song, in memory.</summary>
/// <param name="Names">The objects' names.</param>
/// <param name="SampleRate">In Hz.</param>
/// <param name="Stems">What is to be recovered: one bus for each name.</param>
/// <param name="Mix">What it is recovered from: one bus, equally long.</param>
internal sealed record Multitrack(IReadOnlyList<string> Names, int SampleRate, BusBlock Stems, BusBlock Mix)
{
    /// <summary>Samples per channel.</summary>
    public int Length => Stems.CapacitySamples;

    /// <summary>The length in seconds.</summary>
    public double Seconds => (double)Length / SampleRate;

    /// <summary>A song whose mix is its stems' sum.</summary>
    public static Multitrack Summed(IReadOnlyList<string> names, int sampleRate, BusBlock stems)
    {
        var mix = new BusBlock(1, stems.CapacitySamples);
        for (int stem = 0; stem < stems.BusCount; stem++)
        {
            TensorPrimitives.Add(mix.Left(0), stems.Left(stem), mix.Left(0));
            TensorPrimitives.Add(mix.Right(0), stems.Right(stem), mix.Right(0));
        }
        return new Multitrack(names, sampleRate, stems, mix);
    }

    /// <summary>The song as the USSR papers test it: every stem mono, at the whole degree where it was.</summary>
    public Multitrack FoldedToMono()
    {
        var folded = new BusBlock(Stems.BusCount, Length);
        for (int stem = 0; stem < Stems.BusCount; stem++)
        {
            Pair direction = Panning.Direction(Panning.Estimate(Stems, stem));
            Span<float> mono = folded.Right(stem);
            TensorPrimitives.Multiply(Stems.Left(stem), (float)direction.Left, mono);
            TensorPrimitives.MultiplyAdd(Stems.Right(stem), (float)direction.Right, mono, mono);
            TensorPrimitives.Multiply(mono, (float)direction.Left, folded.Left(stem));
            TensorPrimitives.Multiply(mono, (float)direction.Right, folded.Right(stem));
        }
        return Summed(Names, SampleRate, folded);
    }
}

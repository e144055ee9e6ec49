using System.Numerics.Tensors;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Compares the encoder's output with its input, to measure the watermark and to round for 16 bits.</summary>
internal sealed class MixFinisher(int bits, EncodeTally tally)
{
    /// <summary>Short enough to follow the watermark as it fades in and out over a frame.</summary>
    private const int RunSamples = 64;

    private readonly Dither _dither = new();

    public void Finish(ReadOnlySpan<double> input, Span<double> output)
    {
        for (int start = 0; start < input.Length; start += RunSamples)
        {
            int count = Math.Min(RunSamples, input.Length - start);
            FinishRun(input.Slice(start, count), output.Slice(start, count));
        }
    }

    private void FinishRun(ReadOnlySpan<double> input, Span<double> output)
    {
        double added = SquaredDistance(input, output);
        if (bits == 16)
        {
            // Where the watermark is as loud as dither it serves as such. More would only eat into its margin.
            bool needsDither = added < Dither.Power * output.Length;
            foreach (ref double sample in output)
                sample = needsDither ? _dither.Apply(sample) : Dither.Round(sample);
        }
        tally.AddEnergies(
            TensorPrimitives.SumOfSquares(input), added, changed: bits == 16 ? SquaredDistance(input, output) : added);
    }

    private static double SquaredDistance(ReadOnlySpan<double> one, ReadOnlySpan<double> other) =>
        Math.Pow(TensorPrimitives.Distance(one, other), 2);
}

using System.Numerics.Tensors;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Looks for a mix that was left among its own stems, and so would be heard twice in their sum.</summary>
internal sealed class StrayMixSearch(int stemCount)
{
    // Loose enough for a mix that has been through EQ and a limiter.
    private const double LeastCorrelation = 0.9;

    private readonly double[] _stemEnergies = new double[stemCount], _productsWithSum = new double[stemCount];
    private readonly float[] _left = new float[Block.CapacitySamples], _right = new float[Block.CapacitySamples];
    private double _sumEnergy;

    /// <summary>Takes a block whose mix is its stems' sum.</summary>
    public void Listen(Block block)
    {
        TensorPrimitives.ConvertTruncating<double, float>(block.Left, _left);
        TensorPrimitives.ConvertTruncating<double, float>(block.Right, _right);
        _sumEnergy += TensorPrimitives.SumOfSquares(_left) + TensorPrimitives.SumOfSquares(_right);
        for (int stem = 0; stem < stemCount; stem++)
        {
            ReadOnlySpan<float> left = block.Buses.Left(stem), right = block.Buses.Right(stem);
            _stemEnergies[stem] += TensorPrimitives.SumOfSquares(left) + TensorPrimitives.SumOfSquares(right);
            _productsWithSum[stem] += TensorPrimitives.Dot(left, _left) + TensorPrimitives.Dot(right, _right);
        }
    }

    /// <summary>The stem that is most like the sum of two or more others, if one is very like it.</summary>
    public int? Result()
    {
        int likeliest = Enumerable.Range(0, stemCount).MaxBy(CorrelationWithOthers);
        return stemCount > 2 && CorrelationWithOthers(likeliest) > LeastCorrelation ? likeliest : null;
    }

    private double CorrelationWithOthers(int stem)
    {
        double energy = _stemEnergies[stem], product = _productsWithSum[stem] - energy;
        double othersEnergy = _sumEnergy - energy - 2 * product;
        // Where the others are all but silent, that difference is rounding noise.
        return energy > 0 && othersEnergy > 1e-3 * _sumEnergy ? product / Math.Sqrt(energy * othersEnergy) : 0;
    }
}

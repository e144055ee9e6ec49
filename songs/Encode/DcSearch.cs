using System.Numerics.Tensors;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Finds DC offsets that the stems have and the master has not.</summary>
internal sealed class DcSearch(int stemCount)
{
    /// <summary>Under this share of a stem's energy, a mean is the music's own.</summary>
    private const double LeastShare = 3e-4;

    private readonly (double Left, double Right, double Energy)[] _stems = new (double, double, double)[stemCount];
    private double _masterSum, _masterEnergy;

    public void Listen(Block block)
    {
        _masterSum += TensorPrimitives.Sum<double>(block.Left) + TensorPrimitives.Sum<double>(block.Right);
        _masterEnergy +=
            TensorPrimitives.SumOfSquares<double>(block.Left) + TensorPrimitives.SumOfSquares<double>(block.Right);
        for (int stem = 0; stem < stemCount; stem++)
        {
            ReadOnlySpan<float> left = block.Buses.Left(stem), right = block.Buses.Right(stem);
            _stems[stem].Left += TensorPrimitives.Sum(left);
            _stems[stem].Right += TensorPrimitives.Sum(right);
            _stems[stem].Energy += TensorPrimitives.SumOfSquares(left) + TensorPrimitives.SumOfSquares(right);
        }
    }

    /// <summary>What to take out of each stem.</summary>
    public (double Left, double Right)[] Result(long masterLength, long[] stemLengths)
    {
        (double Left, double Right)[] offsets = [.. _stems.Zip(stemLengths, (stem, length) =>
            stem.Left * stem.Left + stem.Right * stem.Right > LeastShare * stem.Energy * length
                ? (stem.Left / length, stem.Right / length)
                : default)];
        double gain = Math.Sqrt(_masterEnergy / _stems.Sum(stem => stem.Energy));
        double expected = gain * offsets.Sum(offset => offset.Left + offset.Right);
        return Math.Abs(_masterSum / masterLength) > Math.Abs(expected) / 3 ? new (double, double)[stemCount] : offsets;
    }
}

using System.Numerics;
using System.Numerics.Tensors;

namespace Ussr.Files.Codecs.Flac;

/// <summary>One channel of a frame to be written, coded with the fixed predictor that suits it best.</summary>
internal sealed class FlacSubframe(int bits)
{
    private const int PartitionOrder = 4, ParameterBits = 5;

    private readonly int[] _samples = new int[FlacWriter.FrameSamples];
    private int[] _residuals = new int[FlacWriter.FrameSamples], _trial = new int[FlacWriter.FrameSamples];
    private int _length, _order;

    public Span<int> Samples => _samples;

    /// <summary>An upper bound on what <see cref="Write"/> takes.</summary>
    public long CostBits { get; private set; }

    private int Partitions => _length == FlacWriter.FrameSamples ? 1 << PartitionOrder : 1;

    private long PlainBits => (long)_length * bits;

    /// <summary>Chooses the coding for the first <paramref name="length"/> samples.</summary>
    public void Plan(int length)
    {
        _length = length;
        Samples[..length].CopyTo(_residuals);
        // A fixed predictor of order n leaves the nth difference.
        for (_order = 0; _order < Math.Min(FlacPredictor.MaxFixedOrder, length - 1); _order++)
        {
            Span<int> present = _residuals.AsSpan(_order..length), next = _trial.AsSpan((_order + 1)..length);
            TensorPrimitives.Subtract(present[1..], present[..^1], next);
            if (SumOfMagnitudes(next) >= SumOfMagnitudes(present[1..]))
                break;
            (_residuals, _trial) = (_trial, _residuals);
        }

        long cost = _order * bits + 6;
        for (int i = 0; i < Partitions; i++)
        {
            (int parameter, long folded) = ChooseParameter(Partition(i));
            cost += ParameterBits + Partition(i).Length * (1L + parameter) + (folded >> parameter);
        }
        CostBits = Math.Min(cost, PlainBits);
    }

    public void Write(ref FlacBitWriter writer)
    {
        bool isConstant = !Samples[.._length].ContainsAnyExcept(_samples[0]), isPlain = CostBits == PlainBits;
        writer.Write((isConstant ? 0 : isPlain ? 1 : 8 + _order) << 1, 8);
        foreach (int sample in Samples[..(isConstant ? 1 : isPlain ? _length : _order)])
            writer.Write(sample, bits);
        if (isConstant || isPlain)
            return;
        writer.Write(ParameterBits - 4, 2);
        writer.Write(BitOperations.Log2((uint)Partitions), 4);
        for (int i = 0; i < Partitions; i++)
        {
            int parameter = ChooseParameter(Partition(i)).Parameter;
            writer.Write(parameter, ParameterBits);
            foreach (int residual in Partition(i))
                writer.WriteRice((uint)(residual << 1 ^ residual >> 31), parameter);
        }
    }

    private static (int Parameter, long FoldedSum) ChooseParameter(ReadOnlySpan<int> residuals)
    {
        long folded = 2 * SumOfMagnitudes(residuals);
        return (BitOperations.Log2((ulong)(folded / residuals.Length)), folded);
    }

    private static long SumOfMagnitudes(ReadOnlySpan<int> values)
    {
        Vector<long> sums = Vector<long>.Zero;
        for (; values.Length >= Vector<int>.Count; values = values[Vector<int>.Count..])
        {
            Vector.Widen(Vector.Abs(new Vector<int>(values)), out Vector<long> low, out Vector<long> high);
            sums += low + high;
        }
        long sum = Vector.Sum(sums);
        foreach (int value in values)
            sum += Math.Abs(value);
        return sum;
    }

    private Span<int> Partition(int index) =>
        _residuals.AsSpan(Math.Max(_order, index * _length / Partitions)..((index + 1) * _length / Partitions));
}

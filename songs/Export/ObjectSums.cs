using System.Numerics.Tensors;
using Ussr.Songs.Decode;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Export;

/// <summary>Writes to each file the sum of its objects, on whichever buses each song has them.</summary>
internal sealed class ObjectSums(IEnumerable<Section> sections, ObjectGroup[] parts, DecodedFile[] files)
{
    private readonly Dictionary<Section, int[][]> _busesOfFiles =
        sections.ToDictionary(section => section, section => Array.ConvertAll(parts, part => Buses(section, part)));

    private readonly double[] _left = new double[Block.CapacitySamples], _right = new double[Block.CapacitySamples];
    private readonly double[] _widened = new double[Block.CapacitySamples];

    public void Write(Block block, Range part, Section section)
    {
        foreach ((DecodedFile file, int[] buses) in files.Zip(_busesOfFiles[section]))
        {
            Span<double> left = _left.AsSpan(part), right = _right.AsSpan(part);
            left.Clear();
            right.Clear();
            foreach (int bus in buses)
            {
                Add(block.Buses.Left(bus)[part], left);
                Add(block.Buses.Right(bus)[part], right);
            }
            file.Write(left, right);
        }
    }

    private static int[] Buses(Section section, ObjectGroup part) =>
        [.. section.Objects.Intersect(part.Objects).Select(item => item.Index)];

    private void Add(ReadOnlySpan<float> samples, Span<double> sum)
    {
        TensorPrimitives.ConvertTruncating<float, double>(samples, _widened);
        TensorPrimitives.Add(sum, _widened.AsSpan(0, sum.Length), sum);
    }
}

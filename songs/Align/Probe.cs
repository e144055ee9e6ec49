using System.Numerics.Tensors;

namespace Ussr.Songs.Align;

/// <summary>A piece of one trace, and where it is expected in another.</summary>
internal readonly record struct Probe(float[] Samples, long Position)
{
    /// <summary>Three quarters of a second at 44.1 kHz.</summary>
    public const int Length = 32768;

    public double Energy => TensorPrimitives.SumOfSquares<float>(Samples);

    /// <summary>Whether so many samples, with this energy, hold enough sound for a match to mean something.</summary>
    public static bool Sounds(double energy, int samples = Length) => energy > samples / 16;

    /// <summary>The piece from a point on, read at some speed, and expected at the same point.</summary>
    public static Probe Of(Trace trace, double start, double step = 1)
    {
        float[] samples = new float[Length];
        trace.Read(start, step, samples);
        return new Probe(samples, (long)start);
    }

    /// <summary>Where up to so many pieces start that are evenly spread, and as full of sound as any near.</summary>
    public static long[] Spread(Trace trace, int count)
    {
        const double AsFull = 0.7;
        float[] samples = new float[Length];
        List<(long Start, double Energy)> pieces = [];
        for (long start = 0; start < trace.End; start += Length)
        {
            trace.Read(start, samples);
            if (TensorPrimitives.SumOfSquares<float>(samples) is var energy && Sounds(energy))
                pieces.Add((start, energy));
        }
        return [.. pieces.Chunk(Math.Max((pieces.Count + count - 1) / count, 1)).Select(part =>
        {
            double least = AsFull * part.Max(piece => piece.Energy);
            return part.Where(piece => piece.Energy > least)
                .MinBy(piece => Math.Abs(piece.Start - part[part.Length / 2].Start)).Start;
        })];
    }
}

using System.Numerics.Tensors;

namespace Ussr.Songs.Align;

/// <summary>
/// Brings the speed of a resampled map, and its origins, to within a small part of a sample. A chain's phase
/// gives the peak of likeness a shape of its own, so each piece is held against the mean of all, and not to a point.
/// </summary>
internal sealed class MapRefiner(SongSketch sketch, Correlator correlator)
{
    private const int MostPieces = 64, Rounds = 3;

    /// <summary>How far a piece may be from where the map has it.</summary>
    private const int Reach = 12;

    public TimeMap Refine(TimeMap map)
    {
        for (int round = 0; round < Rounds; round++)
            map = Improve(map);
        return map;
    }

    private TimeMap Improve(TimeMap map)
    {
        List<Piece> pieces = [.. map.Stretches.SelectMany((_, index) => Pieces(map, index))];
        float[] shape = new float[2 * Correlator.CurveReach + 1];
        foreach (Piece piece in pieces)
        {
            TensorPrimitives.MultiplyAdd(
                piece.Curve, TensorPrimitives.Dot<float>(piece.Curve, shape) < 0 ? -1 : 1, shape, shape);
        }

        LineFit[] lines = [.. map.Stretches.Select(_ => new LineFit())];
        double usual = pieces.Select(piece => Correlator.Peak(piece.Curve).Likeness).DefaultIfEmpty().Average();
        foreach (Piece piece in pieces.Where(piece => Correlator.Peak(piece.Curve).Likeness > usual / 2))
            lines[piece.Index].Add(piece.Centre, Lag(piece.Curve, shape));

        double leverage = lines.Sum(line => line.Leverage);
        double slope = leverage == 0
            ? 0
            : lines.Where(line => line.Leverage > 0).Sum(line => line.Slope * line.Leverage) / leverage;

        double peak = Correlator.Peak(shape).Lag;
        return new TimeMap(
            [.. map.Stretches.Zip(lines, (stretch, line) =>
                line.Count == 0 ? stretch : stretch with { Origin = stretch.Origin + line.At(0, slope) + peak })],
            map.Step + slope);
    }

    private IEnumerable<Piece> Pieces(TimeMap map, int index)
    {
        long spacing = Math.Max(sketch.Master.End / MostPieces, Probe.Length / 2);
        long last = Math.Min(map.End(index), sketch.Master.End) - Probe.Length;
        for (long start = map.Stretches[index].Start; start <= last; start += spacing)
        {
            float[] curve = correlator.Curve(sketch, start, map.Stretches[index].Origin, map.Step);
            if (Correlator.Peak(curve).Likeness > 0)
                yield return new Piece(index, start + Probe.Length / 2, curve);
        }
    }

    private static double Lag(float[] curve, float[] shape)
    {
        float[] likeness = new float[2 * Reach + 1];
        for (int lag = 0; lag < likeness.Length; lag++)
        {
            likeness[lag] =
                TensorPrimitives.Dot(shape.AsSpan(Reach..^Reach), curve.AsSpan(lag, shape.Length - 2 * Reach));
        }
        return Correlator.Peak(likeness).Lag;
    }

    private sealed record Piece(int Index, long Centre, float[] Curve);
}

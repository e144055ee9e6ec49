using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// The shelves' gains over a frame, put as a few layers that are each a response times a gain in time, since a stem
/// costs one transform for each. The gains in time are the principal components of the moving response: a limiter
/// needs none, and a multiband compressor about as many as it has bands.
/// </summary>
internal sealed class GainLayers(Terms terms)
{
    private const int MostLayers = 5, Iterations = 2, Knots = GainSmoother.Knots;

    /// <summary>The response is judged between the corners, by its real and imaginary parts.</summary>
    private const int Places = Terms.Corners + 1, Rows = 2 * Places;

    private readonly Complex[][] _atPlaces = [.. Enumerable.Range(0, Places).Select(place =>
        Enumerable.Range(0, Terms.Shelves).Select(shelf => Terms.Response(shelf)(PlaceHertz(place))).ToArray())];
    private readonly float[][] _rows = [.. Enumerable.Range(0, Rows).Select(_ => new float[Knots])];
    private readonly float[] _curve = new float[Knots], _next = new float[Knots];

    public int Count { get; private set; }

    public ComplexLanes[][] Responses { get; } =
        [.. Enumerable.Range(0, MostLayers).Select(_ => new ComplexLanes[HopSamples / Lanes.Count])];

    public float[][] Gains { get; } = [.. Enumerable.Range(0, MostLayers).Select(_ => new float[FrameSamples])];

    public void Split(GainSmoother gains)
    {
        for (int place = 0; place < Places; place++)
        {
            float[] real = _rows[2 * place], imaginary = _rows[2 * place + 1];
            Array.Clear(real);
            Array.Clear(imaginary);
            for (int shelf = 0; shelf < Terms.Shelves; shelf++)
            {
                Complex response = _atPlaces[place][shelf];
                TensorPrimitives.MultiplyAdd(gains.Curve(shelf), (float)response.Real, real, real);
                TensorPrimitives.MultiplyAdd(gains.Curve(shelf), (float)response.Imaginary, imaginary, imaginary);
            }
        }
        double least = LayerTolerance * TensorPrimitives.SumOfSquares(gains.Curve(Terms.Level)) + 1e-20;
        for (Count = 0; Count < MostLayers && TakeStrongest(least); Count++)
        {
            GainSmoother.Draw(_curve, Gains[Count]);
            ComplexLanes[] response = Responses[Count];
            Array.Clear(response);
            for (int shelf = 0; shelf < Terms.Shelves; shelf++)
            {
                float weight = TensorPrimitives.Dot(gains.Curve(shelf), _curve);
                ComplexLanes[] added = terms.Responses[shelf];
                for (int row = 0; row < response.Length; row++)
                    response[row] += added[row] * weight;
            }
        }
    }

    private static double PlaceHertz(int place) =>
        place == 0 ? 0.8 * Terms.CornerHertz(0) : Math.Sqrt(Terms.CornerHertz(place - 1) * Terms.CornerHertz(place));

    /// <summary>Finds the curve with the most energy, by power iteration, and takes it out of every row.</summary>
    private bool TakeStrongest(double leastEnergy)
    {
        float most = 0;
        foreach (float[] row in _rows)
        {
            float energy = TensorPrimitives.SumOfSquares<float>(row);
            if (energy > most)
            {
                most = energy;
                TensorPrimitives.Divide<float>(row, MathF.Sqrt(energy), _curve);
            }
        }
        if (!(most > leastEnergy))
            return false;
        for (int step = 0; step < Iterations; step++)
        {
            Array.Clear(_next);
            foreach (float[] row in _rows)
                TensorPrimitives.MultiplyAdd<float>(row, TensorPrimitives.Dot<float>(row, _curve) / most, _next, _next);
            TensorPrimitives.Divide<float>(_next, TensorPrimitives.Norm<float>(_next), _curve);
        }
        foreach (float[] row in _rows)
            TensorPrimitives.MultiplyAdd<float>(_curve, -TensorPrimitives.Dot<float>(row, _curve), row, row);
        return true;
    }
}

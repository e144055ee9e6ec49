using MathNet.Numerics.LinearAlgebra;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Sidecars;

namespace Ussr.Songs.Harm;

/// <summary>
/// Explains the steps in the audio's level against its signature's, from one frame to the next. After an EQ they
/// follow the spectrum, as energy moves in and out of the bands that were changed. What is left is a moving gain.
/// </summary>
internal sealed class LevelDrift(int[] bins)
{
    private const int Zones = 8, BinsPerZone = Signature.Bins / Zones;

    /// <summary>A larger step is a cut or a mute, which would drown all the others.</summary>
    private const double LargestStep = 0.2;

    /// <summary>Keeps a zone that never has much energy at no change, per frame.</summary>
    private const double Caution = 1e-4;

    private readonly double[,] _products = new double[Zones, Zones];
    private readonly double[] _withSteps = new double[Zones], _shareSums = new double[Zones];
    private double[] _shares = new double[Zones], _lastShares = new double[Zones];
    private double _lastGain, _stepSquares;
    private long _steps;

    public void Add(in HeardFrame frame)
    {
        (_shares, _lastShares) = (_lastShares, _shares);
        MeasureShares(frame);
        double step = Math.Clamp(Math.Log(frame.Gain / _lastGain), -LargestStep, LargestStep);
        _lastGain = frame.Gain;
        if (!frame.FollowsLast || !double.IsFinite(step))
            return;
        _steps++;
        _stepSquares += step * step;
        for (int zone = 0; zone < Zones; zone++)
        {
            _shareSums[zone] += _shares[zone];
            _withSteps[zone] += (_shares[zone] - _lastShares[zone]) * step;
            for (int other = 0; other < Zones; other++)
                _products[zone, other] += (_shares[zone] - _lastShares[zone]) * (_shares[other] - _lastShares[other]);
        }
    }

    /// <returns>
    /// The gain at each of the signature's frequencies against the whole's, in nepers; and the mean square of the steps
    /// that this explains, and of those that it leaves.
    /// </returns>
    public (double[] Gains, double Explained, double Left) Fit()
    {
        double steps = Math.Max(_steps, 1);
        var withSteps = Vector<double>.Build.Dense(_withSteps);
        Vector<double> gains =
            (Matrix<double>.Build.DenseOfArray(_products) + Matrix<double>.Build.DenseIdentity(Zones) * Caution * steps)
            .Solve(withSteps);
        double whole = gains * Vector<double>.Build.Dense(_shareSums) / steps, explained = gains * withSteps / steps;
        return (
            [.. Enumerable.Range(0, Signature.Bins).Select(at => gains[at / BinsPerZone] - whole)], explained,
            _stepSquares / steps - explained);
    }

    private void MeasureShares(in HeardFrame frame)
    {
        Array.Clear(_shares);
        for (int bin = bins[0], zone = 0; bin <= bins[^1]; bin++)
        {
            zone += zone + 1 < Zones && bin == bins[(zone + 1) * BinsPerZone] ? 1 : 0;
            float value = Signature.Blend(frame.Left.Re[bin], frame.Right.Re[bin]);
            _shares[zone] += value * value;
        }
        double whole = _shares.Sum() + double.Epsilon;
        for (int zone = 0; zone < Zones; zone++)
            _shares[zone] /= whole;
    }
}

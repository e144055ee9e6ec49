namespace Ussr.Evaluation.Demo;

/// <summary>A two-pole state-variable filter, integrated by the trapezium rule.</summary>
internal sealed class Filter(double hertz, double q = 0.707)
{
    private readonly double _gain = double.TanPi(hertz / Track.SampleRate);
    private double _bandState, _lowState;

    public double Low(double sample) => Step(sample).Low;

    public double Band(double sample) => Step(sample).Band / q;

    public double High(double sample) => Step(sample).High;

    private (double Low, double Band, double High) Step(double sample)
    {
        double high = (sample - (1 / q + _gain) * _bandState - _lowState) / (1 + _gain * (1 / q + _gain));
        double band = _gain * high + _bandState, low = _gain * band + _lowState;
        (_bandState, _lowState) = (_gain * high + band, _gain * band + low);
        return (low, band, high);
    }
}

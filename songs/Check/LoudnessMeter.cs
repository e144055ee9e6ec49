namespace Ussr.Songs.Check;

/// <summary>Measures the integrated loudness of a stereo stream (ITU-R BS.1770-4, annex 1).</summary>
internal sealed class LoudnessMeter(int sampleRate)
{
    /// <summary>A block lasts 400 ms, and the next starts a quarter of that later.</summary>
    private const int StepsPerSecond = 10, StepsPerBlock = 4;

    private const double OffsetDb = -0.691, AbsoluteGateLufs = -70, RelativeGateDb = -10;

    private readonly int _stepSamples = (int)Math.Round((double)sampleRate / StepsPerSecond);
    private readonly KWeighting _weighting = new(sampleRate);
    private readonly List<double> _stepPowers = [];
    private double _energy;
    private int _intoStep;

    /// <summary>Minus infinity for silence, and for less than one block.</summary>
    public double Lufs
    {
        get
        {
            double[] audible = [.. Enumerable.Range(0, Math.Max(0, _stepPowers.Count - StepsPerBlock + 1))
                .Select(first => _stepPowers.GetRange(first, StepsPerBlock).Average())
                .Where(power => InLufs(power) > AbsoluteGateLufs)];
            double gate = InLufs(audible.DefaultIfEmpty().Average()) + RelativeGateDb;
            return InLufs(audible.Where(power => InLufs(power) > gate).DefaultIfEmpty().Average());
        }
    }

    public void Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int done = 0, count; done < left.Length; done += count)
        {
            count = Math.Min(left.Length - done, _stepSamples - _intoStep);
            _energy += _weighting.Energy(left.Slice(done, count), right.Slice(done, count));
            _intoStep += count;
            if (_intoStep < _stepSamples)
                continue;
            _stepPowers.Add(_energy / _stepSamples);
            (_energy, _intoStep) = (0, 0);
        }
    }

    private static double InLufs(double power) => OffsetDb + 10 * Math.Log10(power);
}

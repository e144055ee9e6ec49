using Ussr.Dsp.Description;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match;

/// <summary>Adds up each object's power, and the match's estimated error in it, over a whole pass.</summary>
/// <remarks>
/// Where a master is cut off, the model rings on. That is a large misfit and no error in any object, so the estimates
/// of the first and the last frames with sound are left out, as an SDR leaves out those samples.
/// </remarks>
internal sealed class MatchTally
{
    private const int EdgeFrames = 6;

    private readonly double[] _powers = new double[MaxObjects], _errors = new double[MaxObjects];
    private readonly double[] _waiting = new double[EdgeFrames * MaxObjects];
    private long _frames;

    public void Reset()
    {
        Array.Clear(_powers);
        Array.Clear(_errors);
        Array.Clear(_waiting);
        _frames = 0;
    }

    public void Add(Scene scene)
    {
        if (scene.Mix.Power == 0)
            return;
        Span<double> waiting = _waiting.AsSpan((int)(_frames++ % EdgeFrames) * MaxObjects, MaxObjects);
        for (int index = 0; index < MaxObjects; index++)
        {
            _powers[index] += scene.Powers[index];
            _errors[index] += _frames > 2 * EdgeFrames ? waiting[index] : 0;
            waiting[index] = scene.MatchErrors[index];
        }
    }

    /// <summary>Infinite for an exact stem, and NaN for a silent one.</summary>
    public double MatchDb(int index)
    {
        double error = _errors[index];
        for (int frame = 0; frame < EdgeFrames && _frames <= 2 * EdgeFrames; frame++)
            error += _waiting[frame * MaxObjects + index];
        return 10 * Math.Log10(_powers[index] / error);
    }
}

using Ussr.Dsp;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Sidecars;

namespace Ussr.Songs.Harm;

/// <summary>Something that was done to a whole mix after its data was made.</summary>
/// <param name="Cause">As a noun phrase.</param>
/// <param name="WorstObject">The one that it has harmed most.</param>
/// <param name="LeftDb">An estimate of the quality that this object has left.</param>
internal sealed record Processing(string Cause, NamedObject WorstObject, double LeftDb);

/// <summary>
/// Estimates what processing since the encoding has cost the objects, from a whole song's signatures. The beams follow
/// a filter or a gain, but the residual was made for the old audio, so the change falls on all that the beams miss.
/// Added noise passes the beams as the music does.
/// </summary>
internal sealed class HarmMeter
{
    /// <summary>A release gives about this, so processing that leaves less is what a listener meets.</summary>
    private const double SpoiltDb = 30;

    /// <summary>Noise is expected of a lossy copy, and is named only once it is worse than at 128 kbit/s.</summary>
    private const double NoisyDb = 12;

    /// <summary>A lossy coder moves the level too, but its noise then does at least this much more harm.</summary>
    private const double CoderStepsDb = 9;

    /// <summary>A filter of minimum phase changes levels about as much as it turns phases.</summary>
    private const double TurnWeight = 2;

    /// <summary>The mean square of the level's steps that a lossy coder's losses can make look like an EQ's.</summary>
    private const double LeastEqSteps = 5e-4;

    private readonly double[] _hertz;
    private readonly WaveformDrift _waveform;
    private readonly LevelDrift _level;
    private readonly ObjectSpectra _objects = new();

    public HarmMeter(int sampleRate)
    {
        int[] bins = Signature.BinsAt(sampleRate);
        _hertz = [.. bins.Select(bin => (bin + 0.5) * sampleRate / Format.FrameSamples)];
        _waveform = new WaveformDrift(bins);
        _level = new LevelDrift(bins);
    }

    public void Add(in HeardFrame frame)
    {
        _waveform.Add(frame);
        _level.Add(frame);
        _objects.Add(frame.Model);
    }

    /// <summary>The processing that has spoilt the objects, if any has.</summary>
    public Processing? Find(IReadOnlyList<NamedObject> objects)
    {
        (double[] gains, double explained, double left) = _level.Fit();
        bool isEqualised = explained > Math.Max(LeastEqSteps, left / 2);
        double Filtered(double hertz) =>
            TurnWeight * Turned(hertz) + (isEqualised ? Math.Pow(gains[At(hertz)], 2) : 0);
        (double, double) Noisy(double hertz) => (_waveform.Noise(At(hertz)), 0);

        double steps = left + (isEqualised ? 0 : explained);
        Processing? filter = Worst(objects, "EQ or a filter", hertz => (0, Filtered(hertz)));
        Processing? dynamics = Worst(objects, "compression or limiting", _ => (0, steps));
        Processing? noise = Worst(objects, "coarse lossy coding, or noise", Noisy);
        return filter?.LeftDb < SpoiltDb ? filter
            : dynamics is { LeftDb: < SpoiltDb, WorstObject.Index: int index }
                && dynamics.LeftDb < _objects.SdrDb(index, Noisy) + CoderStepsDb ? dynamics
            : noise?.LeftDb < NoisyDb ? noise
            : null;
    }

    private Processing? Worst(
        IReadOnlyList<NamedObject> objects, string cause, Func<double, (double OfEnergy, double OfMissed)> errors) =>
        objects.Select(one => new Processing(cause, one, _objects.SdrDb(one.Index, errors)))
            .Where(harm => !double.IsNaN(harm.LeftDb)).MinBy(harm => harm.LeftDb);

    private int At(double hertz) => Enumerable.Range(0, Signature.Bins).MinBy(at => Math.Abs(_hertz[at] - hertz));

    /// <summary>The error of a turned bin. Under the signature's lowest, a low cut turns them ever further.</summary>
    private double Turned(double hertz) =>
        2 - 2 * Math.Cos(Math.Min(_waveform.Turn(At(hertz)) * Math.Max(1, _hertz[0] / hertz), 1));
}

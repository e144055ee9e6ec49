using Ussr.Dsp;
using Ussr.Songs.Decode;

namespace Ussr.Songs.Check;

/// <summary>Splits a written file as a listener will, and scores what comes out.</summary>
/// <param name="truth">What went in.</param>
/// <param name="stems">Their names, and how well they were matched to the master.</param>
/// <param name="work">Gets the progress.</param>
internal sealed class ObjectCheck(TrueObjects truth, IReadOnlyList<StemReport> stems, Work work)
{
    /// <summary>In a second with less than this share of its mean power, an object is at rest.</summary>
    private const double RestingShare = 0.01;

    /// <summary>The sketches are in single precision, and cannot tell a smaller error from none.</summary>
    private const double BestDb = 120;

    public IReadOnlyList<ObjectQuality> Of(Mix written)
    {
        double[][] errors = truth.ErrorsOf(sketcher => Decode(written, sketcher));
        return [.. stems.Select((stem, index) =>
            Score(stem, truth.Energies[index], errors[index], truth.MatchErrors[index]))];
    }

    private static ObjectQuality Score(StemReport stem, double[] energies, double[] errors, double[] matchErrors)
    {
        double energy = energies.Sum(), error = errors.Sum();
        if (energy == 0)
            return new ObjectQuality { Name = stem.Name };

        // The match's own figure is the one that was fitted to known masters. Its seconds only share that out.
        double missed = stem.MatchDb is { } matchDb ? energy * Math.Pow(10, -matchDb / 10) : 0;
        double scale = matchErrors.Sum() is > 0 and double sum ? missed / sum : 0;
        double?[] seconds = [.. energies.Select((own, second) => own < RestingShare * energy / energies.Length
            ? (double?)null
            : Db(own, errors[second] + scale * matchErrors[second]))];
        return new ObjectQuality
        {
            Name = stem.Name,
            QualityDb = Db(energy, error + missed),
            CodingDb = Db(energy, error),
            WorstDb = seconds.Min(),
            WorstAtSeconds = Array.IndexOf(seconds, seconds.Min()),
            SecondsDb = seconds,
        };
    }

    private static double Db(double energy, double error) => Math.Min(10 * Math.Log10(energy / error), BestDb);

    /// <summary>A file without data gives silent objects, which score 0 dB.</summary>
    private void Decode(Mix written, Sketcher sketcher)
    {
        var mix = MixFile.Open(written, work.WithoutWarnings());
        if (MixScan.TryOpening(mix) is not { } opening)
            return;
        var job = new DecodeJob(mix, opening, Separator.Pcmv) { WantsObjects = true, ExpectsOneSong = true };
        job.Run(Stage.Scoring, (block, part, _) => sketcher.Add(block.Buses, part));
    }
}

using Ussr.Dsp.Description;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Notes the stems whose pan or width changes within a pass. A fader that moves is followed, but those are not.
/// </summary>
internal sealed class MoveWatch
{
    /// <summary>
    /// The energy of a change that counts, as a share of the stem's: where the stems' places are known exactly, and
    /// behind a chain, which can make a stem seem to move by half of that.
    /// </summary>
    private const double ExactShare = 0.015, LearntShare = 0.06;

    /// <summary>A frame shows where a stem sits if the stem is within 25 dB of the mix, and that is audible.</summary>
    private const double TellingShare = 3e-3, TellingPower = 1e-5;

    /// <summary>Until a stem has sounded for so long, a learnt place is only the first guess being put right.</summary>
    private const int SettlingHops = 8 * StemPlacer.HopsPerRevision;

    private readonly Placement[] _first = new Placement[MaxStems];
    private readonly int[] _hopsSounded = new int[MaxStems];

    public ObjectSet Moved { get; private set; }

    public void Reset()
    {
        Array.Clear(_first);
        Moved = default;
    }

    /// <summary>Takes a scene, its stems as they came, and where they now sit.</summary>
    public void Follow(Scene scene, ReadOnlySpan<StereoImage> images, ReadOnlySpan<Placement> placements, bool isExact)
    {
        double mixPower = scene.Mix.Power;
        for (int stem = 0; stem < MaxStems && mixPower > TellingPower; stem++)
        {
            if (!(scene.Powers[stem] > TellingShare * mixPower))
                continue;
            _hopsSounded[stem] = Math.Min(_hopsSounded[stem] + 1, SettlingHops);
            if (!isExact && _hopsSounded[stem] < SettlingHops)
                continue;
            (StereoImage image, Placement now) = (images[stem], placements[stem]);
            Placement first = _first[stem] = _first[stem] == default ? now : _first[stem];
            double alike = Math.Pow(image.Product(first, now), 2);
            double both = image.Product(first, first) * image.Product(now, now);
            if (alike < (1 - (isExact ? ExactShare : LearntShare)) * both)
                Moved = Moved.With(stem);
        }
    }
}

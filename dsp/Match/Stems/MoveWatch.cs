using Ussr.Dsp.Description;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Mixing;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Notes the stems whose pan or width changes within a pass. A fader that moves is followed, but those are not.
/// </summary>
internal sealed class MoveWatch
{
    /// <summary>Until a stem has sounded for so long, a learnt place is only the first guess being put right.</summary>
    private const int SettlingHops = 8 * MixEstimator.HopsPerRevision;

    private readonly MixMatrix[] _first = new MixMatrix[MaxStems];
    private readonly int[] _hopsSounded = new int[MaxStems];

    public ObjectSet Moved { get; private set; }

    public void Reset()
    {
        Array.Clear(_first);
        Moved = default;
    }

    /// <summary>Takes a scene, its stems as they came, and where they now sit.</summary>
    public void Follow(Scene scene, ReadOnlySpan<StereoImage> images, ReadOnlySpan<MixMatrix> matrices, bool isExact)
    {
        double mixPower = scene.Mix.Power;
        for (int stem = 0; stem < MaxStems && mixPower > TellingPower; stem++)
        {
            if (!(scene.Powers[stem] > TellingShare * mixPower))
                continue;
            _hopsSounded[stem] = Math.Min(_hopsSounded[stem] + 1, SettlingHops);
            if (!isExact && _hopsSounded[stem] < SettlingHops)
                continue;
            (StereoImage image, MixMatrix now) = (images[stem], matrices[stem]);
            MixMatrix first = _first[stem] = _first[stem] == default ? now : _first[stem];
            double alike = Math.Pow(image.Product(first, now), 2);
            double both = image.Product(first, first) * image.Product(now, now);
            if (alike < (1 - (isExact ? ExactMoveShare : LearntMoveShare)) * both)
                Moved = Moved.With(stem);
        }
    }
}

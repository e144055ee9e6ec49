using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Notes;
using Ussr.Dsp.Residual;

namespace Ussr.Dsp.Frames;

/// <summary>Describes each scene for one delivery, as finely as the frame has room for.</summary>
internal sealed class FrameDescriber(int sampleRate, Resolution[] ladder)
{
    /// <summary>
    /// A description that takes more of a frame than this is made coarser, to leave bits for the residual.
    /// </summary>
    private const double DescriptionShare = 0.25;

    /// <summary>Subdivided bands have been asked for, and are kept for longer.</summary>
    private const double SubdividedShare = 0.6;

    /// <summary>With no residual to make up for caution, only the rounding of the angles is guarded against.</summary>
    private const double DescriptionOnlyNoiseDb = 55;

    /// <summary>From this resolution down, a worse description would cost more than the residual could mend.</summary>
    private const int LastResortRung = Resolution.Coarsest + 2;

    /// <summary>Two points closer than this are told apart only by amplifying the mix's noise.</summary>
    private const int ApartAngle = 9 * Angles.PerDegree;

    private readonly Describer _describer = new(sampleRate);
    private readonly StepPolicy _steps = new(sampleRate);
    private readonly NameCarousel _carousel = new(sampleRate);
    private readonly NotesCarousel _notes = new(sampleRate);
    private readonly CoderStorage _storage = new();

    public void Reset()
    {
        _describer.Reset();
        _steps.Reset();
        _carousel.Reset();
        _notes.Reset();
    }

    public void Describe(Scene scene, ObjectNames names, EncoderSettings settings, FrameBudget budget, FramePlan plan)
    {
        FrameHeader header = plan.Header;
        _describer.Follow(scene);
        _steps.Choose(scene, header.Residual);
        _carousel.Offer(names, header, isSilent: scene.Sounding.Count == 0);
        _notes.Offer(settings.Notes, header, budget.Bytes, isSilent: scene.Sounding.Count == 0);
        Describe(scene, settings, budget, Resolution.ForSubdivision(settings.Subdivision), plan);

        // A stem can be held back no further than the description leaves it in doubt.
        while (plan.Fits && header.Description.Resolution.Index is > Resolution.Coarsest and int rung
            && GivesAway(plan, settings.Quality))
        {
            Describe(scene, settings, budget, rung - 1, plan);
        }
        if (plan.Fits)
        {
            _carousel.Sent(header);
            _notes.Sent(header);
        }
    }

    /// <summary>Whether the beams alone give a stem that is held back more than its figure.</summary>
    private static bool GivesAway(FramePlan plan, QualityTarget quality)
    {
        foreach (int index in plan.Model.Sounding)
        {
            if (!quality.HoldsBack(index) || quality.DbOf(index) is not double decibels)
                continue;
            double energy = ErrorMeter.EnergyOf(plan.Model, index), missed = energy;
            for (int band = 0; band < plan.Model.Bands.Count; band++)
                missed -= plan.Beams.RecoveredPower(band, index) * plan.Model.Bands.Width(band);
            if (missed < energy * Exact.PowerRatio(-decibels))
                return true;
        }
        return false;
    }

    private void Describe(Scene scene, EncoderSettings settings, FrameBudget budget, int finestRung, FramePlan plan)
    {
        plan.Fits = DescribeToFit(scene, settings, budget.Bytes, finestRung, plan.Header);
        FrameDescription description = plan.Header.Description;
        bool isDetermined = IsDetermined(description);
        plan.WantsResidual = settings.Residual && !isDetermined;
        description.NoiseFloor = isDetermined
            ? FrameDescription.Noiseless
            : FrameDescription.NoiseFloorAt(settings.Residual ? budget.NoiseDb : DescriptionOnlyNoiseDb);
        plan.Model.Build(description);
        plan.Beams.Steer(plan.Model);
    }

    /// <summary>
    /// Whether the mix can be inverted as it stands: one object, or two points apart (the USSR paper's equations 32
    /// and 33).
    /// </summary>
    private static bool IsDetermined(FrameDescription frame)
    {
        ObjectDescription? other = null;
        foreach (int index in frame.Sounding)
        {
            ObjectDescription one = frame.Objects[index];
            if (other is not null)
            {
                return frame.Sounding.Count == 2 && one.IsMono && other.IsMono
                    && Math.Abs(Angles.Turn(one.MonoAngle, other.MonoAngle)) >= ApartAngle;
            }
            other = one;
        }
        return true;
    }

    /// <summary>Steps down the resolutions, and at last leaves the name out, until the description has room.</summary>
    private bool DescribeToFit(Scene scene, EncoderSettings settings, int maxBytes, int finestRung, FrameHeader header)
    {
        header.HasResidual = false;

        // A piece of the notes is paid for by the whole frame, and not out of the description's share alone.
        int notesBytes = header.Slot == NotesPiece.Slot ? header.Name.Length : 0;
        for (int rung = finestRung; rung >= Resolution.Coarsest; rung--)
        {
            _describer.Describe(scene, ladder[rung], header.Description);
            bool leavesRoom = settings.Residual && rung > LastResortRung && !IsDetermined(header.Description);
            double share = !leavesRoom ? 1 : rung > Resolution.ForSubdivision(1) ? SubdividedShare : DescriptionShare;
            if (BytesOf(header) - notesBytes <= (maxBytes - notesBytes) * share)
                return true;
        }
        header.Carry(FrameHeader.NoName, []);
        return BytesOf(header) <= maxBytes;
    }

    private int BytesOf(FrameHeader header)
    {
        var writer = new RangeWriter(_storage);
        header.Code(ref writer);
        return writer.Bytes;
    }
}

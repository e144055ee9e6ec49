using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Sidecars;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Format1.WatermarkFormat;

namespace Ussr.Dsp.Decoding;

/// <summary>
/// Tells a cut from other damage. After a fade or a lost frame the music goes on, and the last description serves.
/// After a cut it describes other music, and would let a muted object through. So the objects are withheld for as long
/// as it can take to find the new place.
/// </summary>
internal sealed class CutWatch(Resolution[] ladder, IMixSpectra mix, SidecarFollower follower)
{
    /// <summary>The frames that a cut costs at most. A sidecar's search has to hear several.</summary>
    private const int WatermarkFrames = 3, SidecarFrames = 10;

    /// <summary>The share of the pilots' energy that a fade leaves in their pattern. Chance gives a sixth.</summary>
    private const double LeastPilotMatch = 0.8;

    /// <summary>How far a lossy copy's bands lie from their own description, as a standard deviation.</summary>
    private const double MostSpreadDb = 1.8;

    /// <summary>Lossy coding keeps the level up to here.</summary>
    private const double HighestHertz = 8000;

    private readonly FrameWork _due = new(ladder, readsResidual: false);
    private int _missedFrames;

    /// <summary>From where the objects are withheld, or <see cref="FrameScheduler.Never"/>.</summary>
    public long Position { get; private set; } = FrameScheduler.Never;

    /// <summary>The description in hand is fresh, or there is none.</summary>
    public void Reset() => (_missedFrames, Position) = (0, FrameScheduler.Never);

    /// <summary>A frame is damaged, and would be separated by the last description.</summary>
    public void Missed(long start)
    {
        bool hasSidecar = follower.Sidecar is not null;
        if (++_missedFrames > (hasSidecar ? SidecarFrames : WatermarkFrames))
        {
            Position = FrameScheduler.Never;
        }
        else if (Position == FrameScheduler.Never && !(hasSidecar ? FitsItsRecord(start) : HasPilots(start)))
        {
            // A watermark's intact frame vouches for the hop that it shares with this one. A signature is too lenient.
            Position = _missedFrames == 1 && !hasSidecar ? start + HopSamples : start;
        }
    }

    private bool HasPilots(long start)
    {
        Spectrum frame = mix.At(start);
        double along = 0, energy = 0;
        for (int i = 0; i < PilotBins.Length; i++)
        {
            double side = frame.Left.Re[PilotBins[i]] - frame.Right.Re[PilotBins[i]];
            along += side * PilotSigns[i];
            energy += side * side;
        }
        return along * along > LeastPilotMatch * PilotBins.Length * energy;
    }

    private bool FitsItsRecord(long start)
    {
        // A record that cannot be read says nothing against the audio.
        ReadOnlySpan<byte> payload = follower.PayloadAt(start).Span;
        if (payload.IsEmpty || _due.Parse(payload) != FrameFault.None)
            return true;
        return SpreadDb(_due.Frame.Model, mix.At(start)) < MostSpreadDb;
    }

    private static double SpreadDb(SourceModel model, Spectrum frame)
    {
        double sum = 0, squares = 0;
        int band = 0;
        for (; band < model.Bands.Count && model.Bands.CentreHertz(band) < HighestHertz; band++)
        {
            double heard = Describer.Measure(frame, model.Bands.Start(band), model.Bands.End(band)).Trace;
            double errorDb = 10 * Math.Log10(heard / model.Mix(band).Trace);
            sum += errorDb;
            squares += errorDb * errorDb;
        }
        return Math.Sqrt(Math.Max(squares - sum * sum / band, 0) / band);
    }
}

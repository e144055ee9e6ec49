using Ussr.Dsp.Format1;
using Ussr.Dsp.Rendering;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Decoding;

/// <summary>How the audio of one frame is heard, against the mix that was encoded.</summary>
/// <param name="Start">Where the frame starts.</param>
/// <param name="Gain">What the audio has been multiplied by.</param>
/// <param name="IsSwapped">Whether left and right have changed places.</param>
internal readonly record struct Hearing(long Start, float Gain, bool IsSwapped);

/// <summary>
/// One frame on its way from bytes to windowed objects. It needs no other frame, so it can be worked on ahead and on
/// any thread. A step that has been done is not done again.
/// </summary>
internal sealed class FrameWork(Resolution[] ladder, bool readsResidual = true)
{
    /// <summary>
    /// The most power that the objects may have together, against the mix's, whatever the data says. A kick and a bass
    /// can all but cancel for a frame, so more is allowed as long as that is not loud: a tone at -6 dBFS.
    /// </summary>
    private const double MostPower = 16, MostCancelledPower = 1000, LoudPower = 0.25;

    private readonly FrameParser _parser = new(ladder, readsResidual);
    private Hearing? _rendered;

    public ParsedFrame Frame { get; } = new(ladder);

    public FrameRenderer Renderer { get; } = new(ladder[0].Bands);

    /// <summary>What the beams have been steered for, if they have.</summary>
    public Separator? Separator { get; private set; }

    public FrameFault Parse(ReadOnlySpan<byte> payload)
    {
        Separator = null;
        _rendered = null;
        return Versions.ParseFrame(_parser, payload, Frame);
    }

    public void Steer(Separator separator)
    {
        if (Separator is null)
            Renderer.Steer(Frame, separator);
        Separator ??= separator;
    }

    public void Render(Hearing hearing, IMixSpectra mix)
    {
        if (hearing != _rendered)
        {
            Spectrum frame = mix.At(hearing.Start);
            double mostPower = Math.Clamp(LoudPower / frame.Power, MostPower, MostCancelledPower);
            Renderer.Render(frame, hearing.Gain, hearing.IsSwapped, mostPower);
        }
        _rendered = hearing;
    }
}

using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using Ussr.Dsp.Watermark;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Frames;

/// <summary>
/// What an encoder's stages hand on about one frame. Each stage keeps its own state to itself and shares only this, so
/// the stages can work on different hops at once.
/// </summary>
internal sealed class EncoderHop
{
    private EncoderHop(FramePlan forWatermark, FramePlan forSidecar)
    {
        ForWatermark = forWatermark;
        ForSidecar = forSidecar;
        Due = this;
    }

    /// <summary>The hop before. Its residual depends on this one's beams, so it is packed and marked now.</summary>
    public EncoderHop Due { get; private set; }

    /// <summary>Where the frame starts.</summary>
    public long Start { get; private set; } = -FrameSamples;

    /// <summary>Fixed for the hop, so that all its stages agree.</summary>
    public EncoderSettings Settings { get; private set; }

    /// <summary>
    /// Beside a watermark, a sidecar is the full version: it keeps to its own rate, and to no quality.
    /// </summary>
    public EncoderSettings SidecarSettings => ForWatermark.IsWanted ? Settings with { Quality = default } : Settings;

    /// <summary>The frame of the mix, as it came.</summary>
    public StereoBuffer<double> Mix { get; } = new(FrameSamples);

    /// <summary>The same, made safe to analyse.</summary>
    public StereoBuffer<float> TamedMix { get; } = new(FrameSamples);

    public Scene Scene { get; } = new();

    public FramePlan ForWatermark { get; }

    public DepthMap Depths { get; } = new();

    /// <summary>
    /// The root mean square of each channel's watermark at the depths first planned. Later stages only lower those.
    /// </summary>
    public double[] MostNoise { get; } = new double[2];

    public FramePlan ForSidecar { get; }

    public Signature Signature { get; set; }

    /// <summary>What the sidecar's rate allows this frame, before savings and overhead.</summary>
    public double AllowanceBytes { get; set; }

    /// <summary>The size of its record in the sidecar.</summary>
    public int RecordBytes { get; set; }

    /// <summary>The frame that a listener gets now.</summary>
    public FramePlan Delivered => ForWatermark.IsWanted ? Due.ForWatermark : Due.ForSidecar;

    /// <summary>Hops that each have the one before as <see cref="Due"/>, to be used in turn.</summary>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="atOnce">How many are in the stages at once. One more is kept as the oldest one's due.</param>
    /// <param name="mayMark">Whether a watermark may ever be wanted.</param>
    /// <param name="mayRecord">And a sidecar. Plans are large, so those that are never wanted are all one.</param>
    public static EncoderHop[] Ring(int sampleRate, int atOnce, bool mayMark = true, bool mayRecord = true)
    {
        Resolution[] ladder = Resolution.Ladder(sampleRate);
        FramePlan? unwanted = null;
        FramePlan Plan(bool mayBeWanted) => mayBeWanted ? new FramePlan(ladder) : unwanted ??= new FramePlan(ladder);
        EncoderHop[] ring =
            [.. Enumerable.Range(0, atOnce + 1).Select(_ => new EncoderHop(Plan(mayMark), Plan(mayRecord)))];
        for (int i = 0; i < ring.Length; i++)
            ring[(i + 1) % ring.Length].Due = ring[i];
        return ring;
    }

    public void Begin(long start, EncoderSettings settings, bool isMarked, bool isRecorded)
    {
        Start = start;
        Settings = settings;
        ForWatermark.Begin(isMarked);
        ForSidecar.Begin(isRecorded);
        Depths.Format = null;
        Array.Clear(MostNoise);
        Signature = default;
        AllowanceBytes = RecordBytes = 0;
    }

    /// <summary>Makes it a frame of silence that nothing is made of.</summary>
    public void Clear()
    {
        Begin(start: -FrameSamples, Settings, isMarked: false, isRecorded: false);
        Scene.Present = default;
        Mix.Clear();
        TamedMix.Clear();
    }
}

using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Match;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Monitoring;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Sidecars;
using Ussr.Dsp.Transforms;
using Ussr.Dsp.Watermark;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp;

/// <summary>
/// Hides in a mix what is needed to separate its stems, as a stream. Once it is constructed it never allocates, locks
/// or waits, and its output does not depend on the block sizes. Use it from one thread at a time.
/// </summary>
/// <remarks>stems, master → match → describe → separate → residual → frame → watermark or sidecar</remarks>
public sealed class Encoder
{
    /// <summary>How much earlier than the mix the stems may arrive.</summary>
    public const int MaxStemLeadSamples = SharedDelayFinder.MaxLeadSamples;

    /// <summary>How far the hop that is marked lies behind the input. It comes before the newest scene.</summary>
    internal const int MarkLagSamples = MasterMatcher.LagSamples + HopSamples;

    private readonly History<double> _input = new(MasterMatcher.HistorySamples);
    private readonly MixHistory _mix = new(MasterMatcher.HistorySamples);
    private readonly StemHistory _stems = new();
    private readonly MasterMatcher _matcher;
    private readonly DepthPlanner _depths = new();
    private readonly FrameEncoder _watermarkFrames, _sidecarFrames;
    private readonly RecordMaker _records;
    private readonly Watermarker _marker;
    private readonly EncoderMeter _meter;
    private readonly EncoderOutput _output;
    private readonly EncoderClock _clock;

    /// <summary>Makes an encoder with every buffer that it will need.</summary>
    public Encoder(int sampleRate)
        : this(sampleRate, MaxStems)
    {
    }

    /// <summary>Makes one that is never given more than so many stems. Each one's filters take a megabyte.</summary>
    internal Encoder(int sampleRate, int mostStems)
    {
        Tables.Build();
        Resolution[] ladder = Resolution.Ladder(Checked(sampleRate));
        _matcher = new MasterMatcher(sampleRate, _mix.Tamed, _stems, mostStems);
        _watermarkFrames = new FrameEncoder(sampleRate, ladder);
        _sidecarFrames = new FrameEncoder(sampleRate, ladder);
        _records = new RecordMaker(sampleRate);
        _marker = new Watermarker(sampleRate);
        _meter = new EncoderMeter(sampleRate);
        _output = new EncoderOutput(ladder, _input, _mix.Tamed, _marker);
        _clock = new EncoderClock(this, sampleRate);
        Reset();
    }

    /// <summary>The delay at every sample rate and setting.</summary>
    public static int LatencySamples => MarkLagSamples + HopSamples;

    /// <summary>They may change at any time, and take hold at the next hop.</summary>
    public EncoderSettings Settings { get; set; } = new();

    /// <summary>The stems' names. A stem is listed in the stream once it has a name or has had signal.</summary>
    public ObjectNames Names { get; } = new();

    /// <summary>While one is set, it gets a record for every hop, whatever the delivery.</summary>
    public ISidecarSink? Sidecar { get; set; }

    /// <inheritdoc cref="RecordMaker.Budget"/>
    internal SongBudget? Budget { get => _records.Budget; set => _records.Budget = value; }

    /// <summary>
    /// How much earlier than the mix the stems arrive, as last found. Restore it to be aligned at once.
    /// </summary>
    public int StemLeadSamples { get => _matcher.LeadSamples; set => _matcher.LeadSamples = value; }

    /// <summary>An object to put out as it will be decoded, in place of the mix; -1 for none.</summary>
    public int AuditionObject { get; set; } = -1;

    /// <summary>Whether to put out the mix as it will be with that object muted, and not the object.</summary>
    internal bool AuditionLeavesOut { get; set; }

    /// <summary>Whether to put out the watermark alone, in place of the mix.</summary>
    public bool AuditionWatermark { get; set; }

    /// <summary>What the delivery has been able to carry.</summary>
    public EncoderStatus Status => Delivered with
    {
        StemsLateSamples = IsAligning(_clock.Hop.Settings) ? _matcher.SharedDelay.LateSamples : 0,
        Match = _matcher.State,
    };

    /// <summary>The part of <see cref="Status"/> that <see cref="Mark"/> keeps.</summary>
    internal EncoderStatus Delivered => _meter.Status;

    /// <summary>One stem, or Rest, as it is heard.</summary>
    public StemStatus Stem(int index) => new()
    {
        Present = _clock.Hop.Scene.Present.Contains(index),
        IsMissing = _clock.Hop.Settings.MixSource == MixSource.MainInput && _matcher.IsMissing(index),
        HasMoved = _matcher.Moved.Contains(index),
        Peak = _matcher.Peaks[index],
        QualityDb = _meter.QualityDb(index),
        MutedDb = _meter.MutedDb(index),
    };

    /// <inheritdoc cref="EncoderMeter.TakeTally"/>
    internal ObjectTally TakeTally(int index) => _meter.TakeTally(index);

    /// <summary>How one stem has been fitted to the master.</summary>
    public StemFit Fit(int stem) => _matcher.Fit(stem);

    /// <summary>Copies out what has been learnt of the stems and the mastering chain. It does not allocate.</summary>
    public void Remember(MatchMemory memory) => MatchRecord.Save(_matcher, memory);

    /// <summary>
    /// Replaces what has been learnt. A memory that is empty, or of another sample rate, makes it start afresh.
    /// </summary>
    public void Recall(MatchMemory memory) => MatchRecord.Load(memory, _matcher);

    /// <summary>Takes the stems' next places in the mix for their first, as at the start of a pass.</summary>
    public void ForgetMoves() => _matcher.ForgetMoves();

    /// <summary>Forgets the audio. Settings, names, the stems' lead and the learnt chain are kept.</summary>
    public void Reset()
    {
        _input.Clear();
        _mix.Clear();
        _stems.Clear();
        _matcher.Reset();
        _depths.Reset();
        _marker.Reset();
        _meter.Reset();
        _output.Reset();
        _clock.Reset();
    }

    /// <summary>Replaces a block of the mix with the marked mix, <see cref="LatencySamples"/> later.</summary>
    /// <param name="left">The left channel, in and out.</param>
    /// <param name="right">The right channel, equally long.</param>
    /// <param name="stems">Up to 16 stems, at least as long. A mono stem is given as two channels.</param>
    public void Process(Span<double> left, Span<double> right, BusBlock stems)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stems.BusCount, MaxStems);
        ArgumentOutOfRangeException.ThrowIfLessThan(stems.CapacitySamples, left.Length);
        _clock.Process(left, right, stems);
    }

    // The signal path, in order. Hearing and matching, describing and finding residuals, packing and recording,
    // and marking share nothing but the hop, so for a file each of the four gets a thread.

    internal void Hear(EncoderHop hop, long position, Span<double> left, Span<double> right, BusBlock stems, int offset)
    {
        for (int channel = 0; channel < 2; channel++)
        {
            Span<double> run = channel == 0 ? left : right;
            Samples.KeepFinite(run);
            _input.Write(channel, position, run);
            _stems.Write(channel, position, stems, offset, run.Length);
            if (hop.Settings.MixSource == MixSource.SumOfStems)
                stems.Sum(channel, offset, run);
            _mix.Write(channel, position, run);
        }
    }

    /// <summary>Does one of the matcher's stages. Everything before <paramref name="now"/> has been heard.</summary>
    internal void Match(EncoderHop hop, long now, int stage)
    {
        if (stage == 0)
            Begin(hop, now - MasterMatcher.LagSamples);
        bool isAligning = IsAligning(hop.Settings);
        var task = new MatchTask(
            IsOwnSum: hop.Settings.MixSource == MixSource.SumOfStems, FindsLead: isAligning, MovesStems: isAligning,
            MakesObjects: true);
        _matcher.RunStage(stage, now, task, hop.Scene);
        if (stage == 0)
            _matcher.List(hop.Scene, Names);
    }

    internal void Describe(EncoderHop hop)
    {
        (Scene scene, EncoderHop due) = (hop.Scene, hop.Due);
        _watermarkFrames.Describe(scene, Names, hop.Settings, _depths.Plan(hop), hop.ForWatermark, due.ForWatermark);
        _sidecarFrames.Describe(scene, Names, hop.SidecarSettings, _records.Plan(hop), hop.ForSidecar, due.ForSidecar);
    }

    internal void FindResiduals(EncoderHop hop)
    {
        _watermarkFrames.FindResiduals(hop.Scene, hop.ForWatermark, hop.Due.ForWatermark);
        _sidecarFrames.FindResiduals(hop.Scene, hop.ForSidecar, hop.Due.ForSidecar);
    }

    internal void BeginPacking(EncoderHop hop)
    {
        EncoderHop due = hop.Due;
        _watermarkFrames.BeginPacking(
            hop.ForWatermark, due.ForWatermark, due.Depths.PayloadBytes, Watermarker.FinestCoarseness,
            hop.Settings.Quality);
        _watermarkFrames.FitInto(due.Depths);
        (int maxBytes, int finestCoarseness) = _records.Limits(due);
        _sidecarFrames.BeginPacking(
            hop.ForSidecar, due.ForSidecar, maxBytes, finestCoarseness, hop.SidecarSettings.Quality);
    }

    internal void ImprovePacking()
    {
        _watermarkFrames.ImprovePacking();
        _sidecarFrames.ImprovePacking();
    }

    internal void Record(EncoderHop hop)
    {
        _watermarkFrames.EndPacking();
        _sidecarFrames.EndPacking();
        if (!hop.ForSidecar.IsWanted)
            return;
        ReadOnlySpan<byte> record = _records.Record(hop.Due, _sidecarFrames);

        // The first frame that holds any audio starts one hop before it.
        if (hop.Start >= 0)
            Sidecar?.Write(record);
    }

    /// <summary>Gives the marked mix over the first hop of the frame that is due.</summary>
    internal void Mark(EncoderHop hop, StereoBuffer<double> marked)
    {
        int capacityBytes = hop.Due.Depths.CapacityBits / 8;
        _marker.Mark(hop, marked);
        _meter.Measure(hop, capacityBytes, _marker);
    }

    internal void SelectOutput(EncoderHop hop, StereoBuffer<double> marked)
    {
        int? audition = (uint)AuditionObject < MaxObjects ? AuditionObject : null;
        var listening = new Listening(hop.Settings.Bypass, AuditionWatermark, audition, AuditionLeavesOut);
        _output.Select(listening, hop.Start - HopSamples, hop.Delivered.Payload, marked);
    }

    private static bool IsAligning(EncoderSettings settings) =>
        settings is { AlignStems: true, MixSource: MixSource.MainInput };

    private void Begin(EncoderHop hop, long start)
    {
        EncoderSettings settings = Settings;
        bool isMarked = settings.Delivery != Delivery.SidecarOnly;
        hop.Begin(start, settings, isMarked, isRecorded: !isMarked || Sidecar is not null);
        _mix.Precise.Read(start, hop.Mix);
        _mix.Tamed.Read(start, hop.TamedMix);
    }
}

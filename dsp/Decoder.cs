using Ussr.Dsp.Decoding;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Remix;
using Ussr.Dsp.Resampling;
using Ussr.Dsp.Sidecars;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp;

/// <summary>
/// Separates a mix into its objects and remixes them, as a stream. Once it is constructed it never allocates, locks
/// or waits, and its output does not depend on the block sizes. Use it from one thread at a time.
/// </summary>
/// <remarks>mix → lock → parse → beams on the mix's STFT, plus the residual → overlap → objects → remix</remarks>
public sealed class Decoder
{
    /// <summary>The delay at a song's own rate: a frame's first sample comes out as its last goes in.</summary>
    public const int LatencySamples = FrameSamples - 1;

    private readonly MixHistory _mix;
    private readonly SidecarFollower _follower;
    private readonly LockTracker _lock;
    private readonly FrameScheduler _frames;
    private readonly DecoderClock _clock;
    private readonly ObjectFeed _feed;
    private readonly RateBridge? _bridge;
    private readonly bool _makesSound;

    /// <summary>Makes a decoder with every buffer that it will need.</summary>
    public Decoder(int sampleRate) : this(sampleRate, looksAhead: false)
    {
    }

    /// <summary>Makes a decoder that may trade delay for whole edges, as suits a file.</summary>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="looksAhead">
    /// Whether to separate what comes before the first readable frame by that frame. See <see cref="DelaySamples"/>.
    /// </param>
    public Decoder(int sampleRate, bool looksAhead)
        : this(sampleRate, sampleRate, looksAhead, makesSound: true, workers: null)
    {
    }

    /// <summary>
    /// Makes a decoder for a copy of a song that has been resampled. It needs a <see cref="Sidecar"/>.
    /// </summary>
    /// <param name="sampleRate">That of the copy, and so of the input and the output.</param>
    /// <param name="songSampleRate">That of the sidecar. If it differs, see <see cref="DelaySamples"/>.</param>
    public Decoder(int sampleRate, int songSampleRate)
        : this(sampleRate, songSampleRate, looksAhead: false, makesSound: true, workers: null)
    {
    }

    private Decoder(int sampleRate, int songRate, bool looksAhead, bool makesSound, IWorkers? workers)
    {
        Tables.Build();
        int aheadSamples = looksAhead ? Scout.ReachSamples : 0;
        if (Checked(sampleRate) != Checked(songRate))
            _bridge = new RateBridge(sampleRate, songRate, LatencySamples + aheadSamples);
        SongSampleRate = songRate;
        _makesSound = makesSound;
        _mix = new MixHistory((looksAhead ? 32 : 8) * HopSamples);
        Resolution[] ladder = Resolution.Ladder(songRate);
        var spectra = new MixSpectra(_mix.Tamed);
        var frames = new FrameDecoder(ladder, spectra, makesSound);
        var receiver = new FrameReceiver(songRate, _mix, frames, workers, _bridge?.Grid);
        _follower = receiver.Follower;
        _lock = new LockTracker(songRate, _bridge?.Grid);
        _feed = new ObjectFeed(frames.Hops);
        Remix = new Remixer(sampleRate);
        Notes = new ReceivedNotes(songRate);
        var cuts = new CutWatch(ladder, spectra, _follower);
        _frames = new FrameScheduler(_mix, receiver, _lock, frames, _feed, Remix, Names, Notes, cuts, looksAhead);
        _clock = new DecoderClock(_frames, aheadSamples);
        Reset();
    }

    /// <summary>
    /// This decoder's exact delay: <see cref="LatencySamples"/>, and more if it looks ahead or has to resample.
    /// </summary>
    public int DelaySamples => _bridge?.DelaySamples ?? LatencySamples + _clock.AheadSamples;

    /// <summary>The rate that the data must have been made at.</summary>
    public int SongSampleRate { get; }

    /// <summary>The filter that takes the objects out of the mix.</summary>
    public Separator Separator { get => _frames.Separator; set => _frames.Separator = value; }

    /// <summary>The objects' gains, pans, mutes and solos.</summary>
    public Remixer Remix { get; }

    /// <summary>The song's names as far as they have arrived: all of them, within a second.</summary>
    public ObjectNames Names { get; } = new();

    /// <summary>The song's presets, colours and terms, once they have arrived.</summary>
    public ReceivedNotes Notes { get; }

    /// <summary>What is known of the audio now.</summary>
    public DecoderStatus Status => _lock.Status;

    /// <summary>Hears of every frame.</summary>
    public IFrameObserver? Observer
    {
        get => _lock.Observer;
        set => (_lock.Observer, _follower.Witness) = (value, value as ISidecarWitness);
    }

    /// <summary>While one is set, it is read instead of a watermark.</summary>
    public Sidecar? Sidecar
    {
        get => _follower.Sidecar;
        set
        {
            if (value == _follower.Sidecar)
                return;
            _follower.Sidecar = value;
            _frames.ForgetData();
        }
    }

    /// <summary>
    /// Where the sidecar was last found to start on the timeline, in samples at the song's rate. Restore it to lock at
    /// once.
    /// </summary>
    public long SidecarOffsetSamples { get => _follower.OffsetSamples; set => _follower.OffsetSamples = value; }

    /// <summary>In a resampled copy, the part of a sample by which it starts later still. Restore this too.</summary>
    public double SidecarPhaseSamples
    {
        get => (double)(_bridge?.Grid.Phase ?? 0) / SongGrid.StepsPerSample;
        set => _bridge?.Grid.Phase = (int)Math.Round(value * SongGrid.StepsPerSample);
    }

    /// <summary>
    /// Whether this audio has shown data. If so, a muted object is kept out even before the lock, by a moment's
    /// silence. Restore it to have that from the first sample.
    /// </summary>
    public bool ExpectsData { get => _lock.ExpectsData; set => _lock.ExpectsData = value; }

    /// <inheritdoc cref="SidecarFollower.Orientation"/>
    internal (bool IsInverted, bool IsSwapped) SidecarOrientation
    {
        get => _follower.Orientation;
        set => _follower.Orientation = value;
    }

    /// <summary>A decoder that looks ahead, and has frames worked on by other threads. It waits for them.</summary>
    internal static Decoder ForFile(int sampleRate, int songRate, IWorkers? workers) =>
        new(sampleRate, songRate, looksAhead: true, makesSound: true, workers);

    /// <summary>A decoder that looks ahead, and only reports what it finds. It leaves the audio as it is.</summary>
    internal static Decoder ForScan(int sampleRate, int songRate) =>
        new(sampleRate, songRate, looksAhead: true, makesSound: false, workers: null);

    /// <summary>A decoder that only copies a watermark's frames.</summary>
    internal static Decoder ForTranscription(int sampleRate, Transcriber transcriber)
    {
        var decoder = new Decoder(sampleRate, sampleRate, looksAhead: false, makesSound: false, workers: null);
        decoder._frames.Transcriber = transcriber;
        return decoder;
    }

    /// <summary>Where an object was mixed, from -1 (left) to 1 (right).</summary>
    public double OriginalPan(int index) => Remix.OriginalPan(index);

    /// <summary>Forgets the audio, and starts again at a place on the timeline. Settings and names are kept.</summary>
    public void Reset(long timelineSample = 0)
    {
        _clock.Reset();
        _mix.Clear();
        _bridge?.Reset();
        Locate(timelineSample);
        _feed.Snap(isSeparated: false, ExpectsData);
        Remix.Snap();
    }

    /// <summary>
    /// Says that the next input sample does not follow the last. What is in the delay still plays out.
    /// </summary>
    public void Seek(long timelineSample)
    {
        Locate(timelineSample);
        _frames.Seek(_bridge?.Grid.ToSong(_bridge.Heard) ?? _clock.Input);
    }

    /// <summary>Replaces a block of the mix with the remix, <see cref="DelaySamples"/> later.</summary>
    /// <param name="left">The left channel, in and out.</param>
    /// <param name="right">The right channel, equally long.</param>
    /// <param name="objects">If given, 17 buses for the objects before gain and pan. They add up to the mix.</param>
    public void Process(Span<double> left, Span<double> right, BusBlock? objects)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        if (objects is not null)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(objects.BusCount, MaxObjects);
            ArgumentOutOfRangeException.ThrowIfLessThan(objects.CapacitySamples, left.Length);
        }
        if (_bridge is null)
            Separate(left, right, objects);
        else
            SeparateResampled(_bridge, left, right, objects);
    }

    private void Locate(long timelineSample) =>
        _follower.Locate(0, _bridge?.Grid.Locate(timelineSample - _bridge.Heard) ?? timelineSample - _clock.Input);

    /// <summary>Takes the mix at the song's rate.</summary>
    private void Separate(Span<double> left, Span<double> right, BusBlock? objects)
    {
        for (int done = 0, count; done < left.Length; done += count)
        {
            count = _clock.RunSamples(left.Length - done);
            _mix.Write(0, _clock.Input, left.Slice(done, count));
            _mix.Write(1, _clock.Input, right.Slice(done, count));
            count = _clock.DecodeDueFrame(count);
            _feed.Take(_clock.OutputInHop, count, _clock.IsSeparated, _lock.IsAwaiting);
            if (_makesSound && _bridge is null)
            {
                _mix.Precise.Read(0, _clock.Output, left.Slice(done, count));
                _mix.Precise.Read(1, _clock.Output, right.Slice(done, count));
                Play(_feed.Block, left.Slice(done, count), right.Slice(done, count), objects, done);
            }
            _bridge?.Keep(_clock.Output, _feed.Block, count);
            _clock.Advance(count);
        }
    }

    private void SeparateResampled(RateBridge bridge, Span<double> left, Span<double> right, BusBlock? objects)
    {
        for (int done = 0, count; done < left.Length; done += count)
        {
            count = bridge.RunSamples(left.Length - done, _clock.SamplesBeforeFrame);
            Span<double> runLeft = left.Slice(done, count), runRight = right.Slice(done, count);
            bridge.Hear(runLeft, runRight, out Span<double> songLeft, out Span<double> songRight);
            Separate(songLeft, songRight, objects: null);
            if (!_makesSound)
                continue;
            bridge.Give(runLeft, runRight);
            Play(bridge.Block, runLeft, runRight, objects, done);
        }
    }

    private void Play(ObjectBlock block, Span<double> left, Span<double> right, BusBlock? objects, int offset)
    {
        if (objects is not null)
        {
            block.CopyTo(objects, offset, 0, left);
            block.CopyTo(objects, offset, 1, right);
        }
        Remix.Apply(block, left, right);
    }
}

using Ussr.Dsp;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sidecars;

/// <summary>
/// Decides which audio goes into the sidecar, since a host need not say that it is rendering. Once armed, a pass starts
/// when the transport rolls at or after zero, and ends when it stops or jumps. A pass that held only silence, such as
/// a host's warm-up, is thrown away and leaves the switch armed. A jump forwards out of silence is taken for a host
/// that had suspended the plugin, and the pass goes on. One that ends before the music does is kept, but is not called
/// whole. Audio thread, unless said otherwise.
/// </summary>
/// <param name="recorder">Where the records go.</param>
/// <param name="onSpent">Called when a pass has used up the arming.</param>
internal sealed class SidecarPass(SidecarRecorder recorder, Action onSpent)
{
    private const int FlushSamples = AudioBlock.MaxSamples;

    /// <summary>What the worker encodes in one turn: a step of the encoder's clock.</summary>
    private const int TurnSamples = 128;

    // No song pauses for longer.
    private const int LongestSuspensionSeconds = 3600;

    /// <summary>With this much silence in the encoder, some hop of it can be told to lie between two records.</summary>
    private const int SeamSamples = 3 * Format.HopSamples;

    // Each waits less than the encoder's latency, and there is a seam between any two, so this never grows.
    private readonly Queue<(long DueAt, int Frames)> _gaps = new((Encoder.LatencySamples / SeamSamples) + 1);
    private readonly double[] _flushed = new double[2 * FlushSamples];
    private readonly BusBlock _noStems = new(0, FlushSamples);
    private readonly Loan _loan = new();
    private Encoder? _encoder;
    private int _sampleRate;
    private Phase _phase;
    private bool _hasHeardSound, _wasAudible, _isSpoilt;
    private int _tailLeft;
    private long _encodedSamples;
    private SongEnd _songEnd;
    private long _silentSamples = long.MaxValue / 2;

    private enum Phase { Idle, Recording, Tail }

    public bool IsArmed { get; set; }

    public bool IsRecording => _phase != Phase.Idle;

    /// <summary>How long the last input takes to work through the encoder into records.</summary>
    private static int TailSamples => Encoder.LatencySamples + Format.FrameSamples;

    public void Prepare(Encoder encoder, int sampleRate) => (_encoder, _sampleRate) = (encoder, sampleRate);

    /// <summary>Call before the encoder is given the block, with the largest sample on any of its inputs.</summary>
    public void Follow(AudioBlock block, double peak)
    {
        Transport transport = block.Transport;
        bool hasResumed = _phase == Phase.Recording && WasSuspended(transport);
        if (hasResumed) SkipSilence(transport.SkippedSamples);
        bool hasEnded = !IsArmed || !transport.IsRolling || (transport.HasJumped && !hasResumed);
        if (_phase == Phase.Recording && hasEnded) EndInput();
        if (_phase == Phase.Tail && _tailLeft <= 0) Finish();
        if (_phase == Phase.Idle && IsAtStart(transport)) StartGrid();
        if (_phase == Phase.Idle && IsArmed && transport is { IsRolling: true, Position: >= 0 }) Start();

        _wasAudible = Levels.IsAudible(peak);
        _silentSamples = _wasAudible ? 0 : _silentSamples + block.Length;
        _hasHeardSound |= _wasAudible;
        if (_phase == Phase.Recording) _songEnd.Hear(MixPeak(block, peak), block.Length);
        if (_phase == Phase.Tail) _tailLeft -= block.Length;
        BeforeEncoding(block.Length);
    }

    /// <summary>
    /// No more audio may come. Pushing the tail out takes many blocks' time, and hosts stop on the audio thread. So the
    /// worker gets the encoder, which must not be touched again before <see cref="TryResume"/> or <see cref="Settle"/>.
    /// </summary>
    public void Stop()
    {
        if (_loan.TryRecall())
        {
            if (_phase == Phase.Recording) EndInput();
            if (_phase == Phase.Idle) return;
        }
        _loan.Offer();
    }

    /// <summary>Worker thread. Ends a pass that <see cref="Stop"/> has left, unless the host resumes first.</summary>
    public void Tend()
    {
        while (_loan.TryBeginTurn())
        {
            bool hasMore = false;
            try
            {
                hasMore = PushTailOut(TurnSamples);
            }
            catch
            {
                Close(MessageKind.Abort);
                throw;
            }
            finally
            {
                _loan.EndTurn(hasMore);
            }
        }
    }

    /// <summary>
    /// Takes the encoder back after a stop; false if the worker is in the middle of a turn. If the pass is then still
    /// recording, the encoder holds its tail, which the next blocks push out.
    /// </summary>
    public bool TryResume()
    {
        if (!_loan.TryRecall()) return false;
        _silentSamples = IsRecording ? 0 : long.MaxValue / 2;
        return true;
    }

    /// <summary>Where time does not matter. Takes the encoder back after a stop, and ends the pass at once.</summary>
    public void Settle()
    {
        _loan.Recall();
        PushTailOut(TailSamples);
    }

    /// <summary>A stem is wrong. The file is still written, but is not called good.</summary>
    public void Spoil() => _isSpoilt |= IsRecording && _hasHeardSound;

    /// <summary>The encoder has failed, and the pass with it.</summary>
    public void Abort()
    {
        if (_loan.TryRecall() && _phase != Phase.Idle) Close(MessageKind.Abort);
    }

    private static bool IsAtStart(Transport transport) =>
        transport is { IsRolling: true, SkippedSamples: 0 } && (transport.HasJumped || transport.Position == 0);

    // Tracks may play on behind a master that has been faded out.
    private double MixPeak(AudioBlock block, double peak) => _encoder?.Settings.MixSource == MixSource.SumOfStems
        ? peak
        : Levels.Peak(block.Left, block.Right, block.Length);

    /// <summary>
    /// With nothing in the delay a reset cannot be heard. It puts the first frame where the pass begins, so that two
    /// bounces of a song are alike, with a sidecar or without.
    /// </summary>
    private void StartGrid()
    {
        if (_silentSamples >= Encoder.LatencySamples + Encoder.MaxStemLeadSamples) _encoder?.Reset();
    }

    private void Start()
    {
        if (_encoder is null || recorder.FilePath.Length == 0) return;

        StartGrid();
        recorder.Start(_sampleRate);
        _encoder.Sidecar = recorder;
        (_phase, _hasHeardSound) = (Phase.Recording, false);
        (_isSpoilt, _songEnd) = (false, default);
    }

    private bool WasSuspended(Transport transport) => _hasHeardSound && !_wasAudible
        && transport.SkippedSamples > 0 && transport.SkippedSamples <= (long)LongestSuspensionSeconds * _sampleRate;

    /// <summary>
    /// Encoding the whole gap now would be a dropout. The encoder gets only a seam, and what keeps its grid. The rest
    /// goes into the file when the records have come to that seam.
    /// </summary>
    private void SkipSilence(long samples)
    {
        long frames = Math.Max(samples - Math.Max(SeamSamples - _silentSamples, 0), 0) / Format.HopSamples;
        long encoded = samples - frames * Format.HopSamples;
        Flush(encoded);
        _silentSamples += encoded;
        if (frames > 0) _gaps.Enqueue((_encodedSamples + Encoder.LatencySamples - SeamSamples, (int)frames));
    }

    private void BeforeEncoding(int samples)
    {
        if (_gaps.Count > 0 && _gaps.Peek().DueAt <= _encodedSamples) recorder.WriteSilence(_gaps.Dequeue().Frames);
        _encodedSamples += samples;
    }

    private void Flush(long samples)
    {
        for (; samples > 0; samples -= FlushSamples)
        {
            int count = (int)Math.Min(samples, FlushSamples);
            Array.Clear(_flushed);
            BeforeEncoding(count);
            _encoder?.Process(_flushed.AsSpan(0, count), _flushed.AsSpan(FlushSamples, count), _noStems);
        }
    }

    // Returns whether some is left.
    private bool PushTailOut(int mostSamples)
    {
        if (_phase != Phase.Tail) return false;
        Flush(Math.Min(_tailLeft, mostSamples));
        _tailLeft -= mostSamples;
        if (_tailLeft <= 0) Finish();
        return _tailLeft > 0;
    }

    private void EndInput()
    {
        if (!_hasHeardSound)
        {
            Close(MessageKind.Discard);
            return;
        }

        _tailLeft = TailSamples;
        (_phase, IsArmed) = (Phase.Tail, false);
        onSpent();
    }

    private void Finish() => Close(
        _isSpoilt ? MessageKind.FinishFlawed : _songEnd.HasCome ? MessageKind.Finish : MessageKind.FinishEarly);

    private void Close(MessageKind ending)
    {
        _encoder?.Sidecar = null;
        _gaps.Clear();
        recorder.End(ending);
        _phase = Phase.Idle;
    }
}

namespace Ussr.Plugin.Framework;

/// <summary>What a host says of its timeline at the start of a block.</summary>
internal readonly record struct PlayHead(long Sample, bool IsPlaying);

/// <summary>Where on the host's timeline the input comes from. Audio thread.</summary>
internal sealed class Transport
{
    /// <summary>
    /// Hosts that keep time in beats or seconds round it differently from block to block. Nobody seeks so little.
    /// </summary>
    public const int JitterSamples = 16;

    private const long FarthestSample = 1L << 48;

    private long _lastReported;
    private bool _wasPlaying;
    private bool _isFresh = true;

    /// <summary>The position of the next input sample. It keeps counting while the host stands still.</summary>
    public long Position { get; private set; }

    /// <summary>Whether the host is playing or rendering, as far as it says.</summary>
    public bool IsRolling { get; private set; }

    public bool IsOffline { get; private set; }

    /// <summary>Whether the host is known never to render one track ahead of another.</summary>
    public bool KeepsTracksInStep { get; set; }

    /// <summary>Whether the next input sample begins a run: after a reset, a start, a seek or a loop.</summary>
    public bool HasJumped { get; private set; }

    /// <summary>If that jump went forwards while the host played on, how far; otherwise 0.</summary>
    public long SkippedSamples { get; private set; }

    /// <summary>Whether that jump begins a pass. One forwards may be a host that had suspended the plugin.</summary>
    public bool HasStarted => HasJumped && SkippedSamples == 0;

    public void Reset() => _isFresh = true;

    /// <param name="playHead">For the block about to be processed; null if the host has no transport.</param>
    /// <param name="isOffline">Whether the host says that it is rendering.</param>
    /// <param name="inputLeadSamples">How far the input is ahead of the position that the host reports.</param>
    public void Follow(PlayHead? playHead, bool isOffline, int inputLeadSamples)
    {
        bool isPlaying = playHead is { IsPlaying: true };
        long reported = playHead is { Sample: long sample }
            ? Math.Clamp(sample, -FarthestSample, FarthestSample) + inputLeadSamples
            : 0;

        // A host that splits a block may give every part the same position.
        bool hasMoved = reported != _lastReported && Math.Abs(reported - Position) > JitterSamples;
        HasJumped = _isFresh || (isPlaying && (hasMoved || !_wasPlaying));
        SkippedSamples = HasJumped && !_isFresh && _wasPlaying ? Math.Max(reported - Position, 0) : 0;
        if (HasJumped) Position = reported;

        // A simple host has no transport at all. One that has is believed, even while it renders.
        IsOffline = isOffline;
        IsRolling = isPlaying || playHead is null || (IsOffline && !_wasPlaying && (IsRolling || _isFresh));
        (_lastReported, _wasPlaying, _isFresh) = (reported, isPlaying, false);
    }

    public void Advance(int samples)
    {
        Position += samples;
        HasJumped = false;
        SkippedSamples = 0;
    }
}

namespace Ussr.Plugin.Engine;

/// <summary>
/// All instances share one heap, and a collection stops all their audio threads for many blocks. So NativeModule.props
/// lets 3 GiB be allocated before the runtime collects, which is some fifty encoders, and this class collects while
/// nothing plays, which renews that allowance. A no-GC region would do the same, but commits all of it in advance.
/// </summary>
internal static class Heap
{
    /// <summary>Less garbage than this is not worth a collection.</summary>
    private const long RenewalBytes = 64 << 20;

    /// <summary>A dead codec's pinned buffers hold the memory around them until their finalizers have run.</summary>
    private const int CollectionsToFree = 2;

    private static readonly Lock Gate = new();
    private static readonly HashSet<Activity> Guarded = [];
    private static long _allocatedAtRenewal;
    private static int _collectionsDue;

    /// <summary>UI thread, before an instance can play.</summary>
    public static void Guard(Activity instance)
    {
        lock (Gate) Guarded.Add(instance);
        Tend();
    }

    /// <summary>Not for the audio thread. All that the instance held is about to be garbage.</summary>
    public static void Forget(Activity instance)
    {
        lock (Gate)
            if (Guarded.Remove(instance)) _collectionsDue = CollectionsToFree;
    }

    /// <summary>Call once a closed instance is out of reach. After the last one, no worker is left to tend.</summary>
    public static void TendIfDeserted()
    {
        lock (Gate)
            if (Guarded.Count == 0) Tend();
    }

    /// <summary>Not for the audio thread.</summary>
    public static void Tend()
    {
        lock (Gate)
        {
            if (GC.GetTotalAllocatedBytes() - _allocatedAtRenewal > RenewalBytes) _collectionsDue = CollectionsToFree;
            for (; IsIdle() && _collectionsDue > 0; _collectionsDue--)
            {
                // Only an aggressive collection gives the memory back.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                GC.WaitForPendingFinalizers();
                _allocatedAtRenewal = GC.GetTotalAllocatedBytes();
            }
        }
    }

    private static bool IsIdle()
    {
        bool isIdle = true;
        foreach (Activity instance in Guarded) isIdle &= !instance.IsPlaying();
        return isIdle;
    }
}

/// <summary>Whether a stall of one instance would be heard.</summary>
internal sealed class Activity
{
    /// <summary>Longer than any block, so that the time between two is not taken for a stop.</summary>
    private const int IdleMilliseconds = 1000;

    private volatile bool _hasPlayed, _isStopped = true;
    private long _lastPlayed;

    /// <summary>Audio thread.</summary>
    public void Played() => (_hasPlayed, _isStopped) = (true, false);

    /// <summary>Any thread, between blocks.</summary>
    public void Stopped() => _isStopped = true;

    /// <summary>One thread at a time, and not the audio thread.</summary>
    public bool IsPlaying()
    {
        long now = Environment.TickCount64;
        if (_hasPlayed) (_hasPlayed, _lastPlayed) = (false, now);
        return !_isStopped && now - _lastPlayed <= IdleMilliseconds;
    }
}

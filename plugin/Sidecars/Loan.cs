namespace Ussr.Plugin.Sidecars;

/// <summary>
/// Lets the worker use what is the audio thread's, a short turn at a time, while the host is not processing. Each side
/// sets its own flag before it reads the other's, so they cannot both go ahead, and neither waits.
/// </summary>
internal sealed class Loan
{
    private int _isOffered, _isInUse;

    /// <summary>The owner's.</summary>
    public void Offer() => Volatile.Write(ref _isOffered, 1);

    /// <summary>The owner's. False while a turn is running, which will be the last.</summary>
    public bool TryRecall()
    {
        Interlocked.Exchange(ref _isOffered, 0);
        return Volatile.Read(ref _isInUse) == 0;
    }

    /// <summary>The owner's, where it may wait.</summary>
    public void Recall()
    {
        while (!TryRecall()) Thread.Yield();
    }

    /// <summary>The worker's. After true, it must call <see cref="EndTurn"/>.</summary>
    public bool TryBeginTurn()
    {
        if (Volatile.Read(ref _isOffered) == 0) return false;
        Interlocked.Exchange(ref _isInUse, 1);
        if (Volatile.Read(ref _isOffered) != 0) return true;
        EndTurn(wantsMore: true);
        return false;
    }

    public void EndTurn(bool wantsMore)
    {
        if (!wantsMore) Volatile.Write(ref _isOffered, 0);
        Volatile.Write(ref _isInUse, 0);
    }
}

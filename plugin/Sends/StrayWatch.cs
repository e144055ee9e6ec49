namespace Ussr.Plugin.Sends;

/// <summary>
/// Looks for sends in another process, but only while an encoder plays without some of its stems. What it finds holds
/// for the run of the mix in which it was found, and no later pass.
/// </summary>
internal sealed class StrayWatch(int sampleRate)
{
    private volatile bool _isWanted;
    private long _passRun, _foundInRun = -1;
    private (long Run, DateTime LitAt) _lastLook = (-1, default);

    /// <summary>The encoder's audio thread writes its main input here.</summary>
    public SendRing Mix { get; } = new(sampleRate);

    /// <summary>Audio thread.</summary>
    public void BeginPass() => _passRun = Mix.NewestRun;

    /// <summary>Audio thread. Returns whether such sends explain the lack.</summary>
    public bool Follow(bool lacksStems, bool isAudible)
    {
        _isWanted = lacksStems && isAudible;
        return lacksStems && Volatile.Read(ref _foundInRun) >= _passRun;
    }

    /// <summary>Worker thread. Only a beacon that was lit during this run is of a send that is playing now.</summary>
    public void Tend()
    {
        if (!_isWanted || _foundInRun == Mix.NewestRun) return;
        (long run, DateTime litAt) = (Mix.NewestRun, Beacon.LitAt);
        if (run == _lastLook.Run && litAt != _lastLook.LitAt && Beacon.IsIn(Mix)) Volatile.Write(ref _foundInRun, run);
        _lastLook = (run, litAt);
    }
}

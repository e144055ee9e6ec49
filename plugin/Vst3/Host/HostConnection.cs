using Ussr.Plugin.Engine;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>
/// An instance's way to its host. For the UI thread, unless a member says otherwise. Titles and the latency may change
/// on any thread, but a host may be told only on that one, so a timer there looks for changes.
/// </summary>
internal sealed class HostConnection : IHost
{
    private const int TimerMilliseconds = 100, NotAsked = -1;

    private RunningEffect? _running;
    private ComponentHandler _handler;
    private IDisposable? _timer;
    private int _uiThreadId;
    private volatile int _announcedTitles;
    private volatile int _knownLatency = NotAsked;

    public HostQuirks Quirks { get; private set; }

    public bool IsOffline { get; set; }

    /// <summary>Any thread.</summary>
    public bool HasNews => HasNewTitles || HasNewLatency;

    private static Uid ApplicationId => new(0x58E595CC, 0xDB2D4969, 0x8B6AAF8C, 0x36A664E5);

    private bool HasNewTitles => _running is not null && _running.Effect.TitleRevision != _announcedTitles;

    private bool HasNewLatency => _knownLatency != NotAsked && _running?.Effect.LatencySamples != _knownLatency;

    /// <summary>Any thread. Answers the host, which need not be told of that latency again.</summary>
    public int GiveLatency() => _knownLatency = _running?.Effect.LatencySamples ?? 0;

    public void Watch(RunningEffect running) => _running = running;

    public void Connect(HostObject context, HostObject factoryRunLoop)
    {
        Quirks = HostQuirks.Of(NameOf(context));
        _uiThreadId = Environment.CurrentManagedThreadId;
        if (OperatingSystem.IsWindows()) _timer ??= new WindowsTimer(TimerMilliseconds, Announce);
        StartTimerOn(context);
        StartTimerOn(factoryRunLoop);
    }

    public void Disconnect()
    {
        _timer?.Dispose();
        _timer = null;
        SetHandler(default);
    }

    public bool SetHandler(HostObject handler)
    {
        HostObject previous = _handler.Target;
        _handler = new ComponentHandler(handler.AddRef());
        previous.Release();
        StartTimerOn(handler);
        return true;
    }

    public void BeginEdit(uint id) => _handler.BeginEdit(id);

    public void PerformEdit(uint id, double normalized)
    {
        if (double.IsNaN(normalized) || _running?.Parameters.Find(id) is not { IsReadOnly: false } parameter) return;
        parameter.Normalized = normalized;
        _handler.PerformEdit(id, parameter.Normalized);
    }

    public void EndEdit(uint id) => _handler.EndEdit(id);

    public void MarkDirty() => _handler.MarkDirty();

    public void Announce()
    {
        if (_handler.Target.IsNull) return;
        if (!Quirks.TakesLatencyInProcess) AnnounceLatency();
        if (!HasNewTitles) return;
        _announcedTitles = _running!.Effect.TitleRevision;
        _handler.AnnounceTitles();
    }

    /// <summary>Any thread, but never inside <c>process</c>.</summary>
    public void AnnounceIfOnUiThread()
    {
        if (Environment.CurrentManagedThreadId == _uiThreadId) Announce();
    }

    /// <summary>Audio thread.</summary>
    public void AnnounceInProcess()
    {
        if (Quirks.TakesLatencyInProcess) AnnounceLatency();
    }

    private static unsafe string NameOf(HostObject context)
    {
        HostObject application = context.Query(ApplicationId);
        if (application.IsNull) return "";
        char* name = stackalloc char[NativeText.Capacity];
        int result = ((delegate* unmanaged<nint, char*, int>)application[3])(application.Pointer, name);
        application.Release();
        return result == Result.Ok ? NativeText.Read(name) : "";
    }

    private void AnnounceLatency()
    {
        if (!HasNewLatency) return;
        GiveLatency();
        _handler.AnnounceLatency();
    }

    // Linux has no event loop of its own. Hosts offer theirs in different places, and some only to an open editor.
    private void StartTimerOn(HostObject source) => _timer ??= RunLoopTimer.Start(source, TimerMilliseconds, Announce);
}

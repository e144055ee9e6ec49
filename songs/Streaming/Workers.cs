using System.Runtime.ExceptionServices;
using Ussr.Dsp.Decoding;

namespace Ussr.Songs.Streaming;

/// <summary>
/// A thread for each core but one, which the caller makes up: while it waits for a job, it runs others. Idle threads
/// sleep at once, where the runtime's own pool spins.
/// </summary>
internal sealed class Workers : IWorkers, IDisposable
{
    /// <summary>Beyond this, the caller's own part of the work is the limit.</summary>
    private const int MostThreads = 10;

    private readonly object _gate = new();
    private readonly Queue<IJob> _waiting = new();
    private readonly HashSet<IJob> _unfinished = [];
    private readonly Thread[] _threads;
    private ExceptionDispatchInfo? _failure;
    private bool _isClosed;

    public Workers()
    {
        _threads = [.. Enumerable.Range(1, Count - 1).Select(_ => new Thread(() => WorkUntil(() => _isClosed)))];
        Array.ForEach(_threads, thread => thread.Start());
    }

    public int Count { get; } = Math.Min(Environment.ProcessorCount, MostThreads);

    public void Start(IJob job)
    {
        lock (_gate)
        {
            _waiting.Enqueue(job);
            _unfinished.Add(job);
            Monitor.Pulse(_gate);
        }
    }

    public void Finish(IJob job)
    {
        WorkUntil(() => !_unfinished.Contains(job));
        _failure?.Throw();
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.PulseAll(_gate);
        }
        Array.ForEach(_threads, thread => thread.Join());
    }

    private void WorkUntil(Func<bool> isDone)
    {
        while (Next(isDone) is { } job)
        {
            try
            {
                job.Run();
            }
            catch (Exception error)
            {
                _failure ??= ExceptionDispatchInfo.Capture(error);
            }
            lock (_gate)
            {
                _unfinished.Remove(job);
                Monitor.PulseAll(_gate);
            }
        }
    }

    private IJob? Next(Func<bool> isDone)
    {
        lock (_gate)
        {
            while (!isDone() && _waiting.Count == 0)
                Monitor.Wait(_gate);
            return isDone() ? null : _waiting.Dequeue();
        }
    }
}

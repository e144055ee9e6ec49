using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Engine;

/// <summary>A thread for what the audio thread may not do. It polls, because waking it would take a lock.</summary>
internal sealed class Worker : IDisposable
{
    private const int IntervalMilliseconds = 40;

    private readonly ManualResetEventSlim _ending = new(false, spinCount: 0);
    private readonly Action _work;
    private readonly Thread _thread;
    private bool _hasFailed;

    public Worker(Action work)
    {
        _work = work;
        _thread = new Thread(Run) { IsBackground = true, Name = "Plugin worker" };
        _thread.Start();
    }

    /// <summary>Does the work one last time, and waits for that.</summary>
    public void Dispose()
    {
        _ending.Set();
        _thread.Join();
        _ending.Dispose();
    }

    private void Run()
    {
        for (bool last = false; !last;)
        {
            try
            {
                last = _ending.Wait(IntervalMilliseconds);
                _work();
            }
            catch (Exception error)
            {
                if (!_hasFailed) Log.Write(error);
                _hasFailed = true;
            }
        }
    }
}

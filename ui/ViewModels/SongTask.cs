using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Ui.ViewModels;

/// <summary>Work on a whole song, on a thread of its own. An editor polls it, and no exception gets out.</summary>
internal sealed class SongTask<T> : IProgress<SongProgress> where T : class
{
    private readonly CancellationTokenSource _cancellation;
    private volatile SongProgress? _progress;
    private volatile bool _isRunning = true;

    private SongTask(CancellationTokenSource cancellation) => _cancellation = cancellation;

    public bool IsRunning => _isRunning;

    public Stage Stage => _progress?.Stage ?? Stage.Opening;

    /// <summary>How far that stage has come, from 0 to 1.</summary>
    public double Fraction => _progress is { TotalSeconds: double total } now ? now.Seconds / total : 0;

    /// <summary>Null while it runs, and if it failed or was cancelled.</summary>
    public T? Result { get; private set; }

    /// <summary>Why it failed; null if it has not.</summary>
    public string? Failure { get; private set; }

    public static SongTask<T> Start(Func<IProgress<SongProgress>, CancellationToken, T> work)
    {
        var task = new SongTask<T>(new CancellationTokenSource());
        new Thread(() => task.Run(work)) { IsBackground = true, Name = "ussr-song" }.Start();
        return task;
    }

    public void Cancel() => _cancellation.Cancel();

    void IProgress<SongProgress>.Report(SongProgress value) => _progress = value;

    private void Run(Func<IProgress<SongProgress>, CancellationToken, T> work)
    {
        try
        {
            Result = work(this, _cancellation.Token);
        }
        catch (OperationCanceledException)
        {
            // Neither a result nor a failure.
        }
        catch (Exception error)
        {
            Failure = error is InputException or IOException or UnauthorizedAccessException
                ? error.Message
                : $"This is a fault in USSR: {error.GetType().Name}, {error.Message}";
        }
        _isRunning = false;
    }
}

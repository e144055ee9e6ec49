using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Songs;

namespace Ussr.Studio.Shell;

/// <summary>Work that the user has asked for, with its progress and a way to cancel it.</summary>
internal sealed partial class Activity(string title, CancellationTokenSource cancellation) : ObservableObject
{
    public string Title => title;

    [ObservableProperty]
    public partial double Fraction { get; set; }

    [ObservableProperty]
    public partial string Detail { get; set; } = "";

    /// <summary>Whether it writes nothing, and so can be stopped without a word.</summary>
    public bool IsReading { get; init; }

    public Task Ended { get; set; } = Task.CompletedTask;

    public void Cancel()
    {
        if (!Ended.IsCompleted) cancellation.Cancel();
    }

    public void Show(SongProgress progress) =>
        (Fraction, Detail) = (progress.Seconds / progress.TotalSeconds ?? 0, Words.For(progress.Stage));
}

/// <summary>All such work. Each runs on another thread, and reports on the window's.</summary>
internal sealed class Activities : ObservableCollection<Activity>
{
    /// <param name="title">What the user is told of it.</param>
    /// <param name="work">It must touch nothing of the window's.</param>
    /// <param name="show">Turns its progress into the bar's; by default, that of the present pass.</param>
    /// <param name="stop">Given for work that only reads, and may cease to be wanted.</param>
    public async Task<T> Run<T>(
        string title, Func<IProgress<SongProgress>, CancellationToken, T> work,
        Action<Activity, SongProgress>? show = null, CancellationToken? stop = null)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop ?? default);
        var activity = new Activity(title, cancellation) { IsReading = stop is not null };
        var progress = new Progress<SongProgress>(show is null ? activity.Show : now => show(activity, now));
        Task<T> running = Task.Factory.StartNew(
            () => work(progress, cancellation.Token), cancellation.Token, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        activity.Ended = Task.WhenAny(running);
        Add(activity);
        try
        {
            return await running;
        }
        finally
        {
            Remove(activity);
        }
    }

    /// <summary>Returns once each has removed what it had half written.</summary>
    public async Task AskToStop(Messages messages)
    {
        if (this.FirstOrDefault(activity => !activity.IsReading) is { } writing)
        {
            await messages.Ask(
                "Stop the work?", $"{writing.Title} has not ended. Finished files stay, and none is left half written.",
                "Stop it");
        }
        foreach (Activity activity in this.ToArray()) activity.Cancel();
        await Task.WhenAll(this.Select(activity => activity.Ended));
    }
}
